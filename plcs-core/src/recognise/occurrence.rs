//! The occurrences of a template, with typed arguments and references.

use super::matcher::{Found, Matcher};
use crate::argument::Given;
use crate::data::{Graph, RawRef};
use crate::schema::{self, Sort};
use crate::template::pattern::{Pattern, bits};
use crate::{DataSet, Parameter, Template};
use hashbrown::HashMap;

/// One place in a data set that a template explains. A template's `find` gives them.
#[derive(Clone, Debug)]
pub struct Occurrence<A, R> {
    arguments: A,
    references: R,
    template: &'static Template,
    ambiguous: u128,
    undetermined: u128,
}

impl<A, R> Occurrence<A, R> {
    /// The arguments of a call that would make these instances.
    pub fn arguments(&self) -> &A {
        &self.arguments
    }

    /// The arguments, to keep.
    pub fn into_arguments(self) -> A {
        self.arguments
    }

    /// The references that such a call would hand back.
    pub fn references(&self) -> &R {
        &self.references
    }

    /// Parameters for which the file can be read otherwise, so that its order settled their values.
    pub fn ambiguous(&self) -> impl Iterator<Item = &'static Parameter> {
        bits(self.ambiguous).map(|at| &self.template.parameters[at])
    }

    /// Parameters whose values no instance shows, because only a block that is absent uses them.
    /// Their arguments are stand-ins.
    pub fn undetermined(&self) -> impl Iterator<Item = &'static Parameter> {
        bits(self.undetermined).map(|at| &self.template.parameters[at])
    }
}

/// The body of every template's `find`.
pub fn find<A, R>(
    template: &'static Template,
    data: &DataSet,
    arguments: fn(&mut [Given<'_>]) -> A,
    references: fn(&[RawRef]) -> R,
) -> Vec<Occurrence<A, R>> {
    let (pattern, graph) = (Pattern::new(template), &data.graph);
    let mut values = Values::new(graph);
    let all = Matcher::new(&pattern, graph, graph.users(), &data.reference_data)
        .doubting(usize::MAX)
        .all();
    let typed = |found: Found| {
        let handed_back = pattern.calls[0]
            .references
            .iter()
            .map(|&node| graph.reference(found.nodes[node].payload()));
        Occurrence {
            arguments: arguments(&mut values.of(&pattern, &found)),
            references: references(&handed_back.collect::<Vec<_>>()),
            template,
            ambiguous: found.ambiguous,
            undetermined: found.undetermined(&pattern),
        }
    };
    all.into_iter().map(typed).collect()
}

/// Reads the arguments of occurrences, and finds stand-ins for those that are undetermined.
pub(super) struct Values<'a> {
    graph: &'a Graph,
    /// The first instance of each type that a stand-in was needed for.
    first: HashMap<schema::TypeId, Option<u32>>,
}

impl<'a> Values<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self { graph, first: HashMap::new() }
    }

    pub fn of(&mut self, pattern: &Pattern, found: &Found) -> Vec<Given<'a>> {
        let undetermined = found.undetermined(pattern);
        let value = |(at, parameter): (usize, &Parameter)| match parameter.default {
            _ if undetermined >> at & 1 == 1 => self.stand_in(parameter),
            Some(default) if !found.arguments[at].is_set() => default.given(),
            _ => self.graph.given(found.arguments[at], parameter.ty),
        };
        pattern.template.parameters.iter().enumerate().map(value).collect()
    }

    fn stand_in(&mut self, parameter: &Parameter) -> Given<'a> {
        let (graph, ty) = (self.graph, parameter.ty);
        match schema::sort(ty) {
            Sort::Text => {
                Given::Text(parameter.classes.first().copied().unwrap_or("unknown").into())
            }
            Sort::Integer => Given::Integer(1),
            Sort::Real | Sort::Typed => Given::Real(1.0),
            Sort::Instance => {
                let first = self.first.entry(ty).or_insert_with(|| {
                    (0..graph.store.len() as u32).find(|&index| graph.shape(index).is(ty))
                });
                first.map_or(Given::Absent, |index| Given::Instance(graph.reference(index)))
            }
            _ => schema::values(ty).first().map_or(Given::Absent, |name| Given::Enumeration(name)),
        }
    }
}
