//! The occurrences of a template, with typed arguments and references.

use super::Population;
use super::evidence::Deviation;
use super::found::Found;
use super::search::Search;
use super::solve::Others;
use crate::graph::{Graph, RawRef};
use crate::schema::{self, Sort};
use crate::store::InstanceId;
use crate::template::pattern::Pattern;
use crate::template::{Parameter, ParameterId, ParameterSet, Template};
use crate::value::Given;
use hashbrown::HashMap;

/// One place in a data set that a template explains. A template's `find` gives them.
#[derive(Clone, Debug)]
pub struct Occurrence<A, R> {
    arguments: A,
    references: R,
    template: &'static Template,
    ambiguous: ParameterSet,
    undetermined: ParameterSet,
    /// For each parameter that is ambiguous.
    candidates: Vec<Vec<String>>,
    deviations: Vec<Deviation>,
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

    /// The ways in which the file has these facts in another form than a call would give them.
    pub fn deviations(&self) -> &[Deviation] {
        &self.deviations
    }

    /// Values that an [ambiguous](Self::ambiguous) parameter may have, its own first. They are spelt as
    /// a call would give them, so an absent one is empty. Where there are many, these are some of them.
    pub fn candidates(&self, parameter: &str) -> &[String] {
        let wanted = self.template.parameter_named(parameter);
        let mut all = self.ambiguous.iter().zip(&self.candidates);
        all.find(|&(at, _)| Some(at) == wanted).map_or(&[], |(_, values)| values)
    }

    /// Parameters that all the evidence leaves open, so that the order of the file settled their values.
    pub fn ambiguous(&self) -> impl Iterator<Item = &'static Parameter> {
        self.ambiguous.iter().map(|at| &self.template.parameters[at])
    }

    /// Parameters whose values no instance shows, because only a block that is absent uses them.
    /// Their arguments are stand-ins.
    pub fn undetermined(&self) -> impl Iterator<Item = &'static Parameter> {
        self.undetermined.iter().map(|at| &self.template.parameters[at])
    }
}

/// The body of every template's `find`.
pub(crate) fn find<A, R>(
    template: &'static Template,
    population: Population,
    arguments: fn(&mut [Given<'_>]) -> A,
    references: fn(&[RawRef]) -> R,
) -> Vec<Occurrence<A, R>> {
    let (search, graph) = (Search::new(Pattern::new(template), population.graph), population.graph);
    let (pattern, mut values) = (&search.pattern, Values::new(graph));
    let all = search.all(population, Others::Ties).found;
    let typed = |found: Found| {
        let handed_back =
            pattern.references().iter().map(|&node| graph.reference(found.nodes()[node].target()));
        Occurrence {
            arguments: arguments(&mut values.of(pattern, &found)),
            references: references(&handed_back.collect::<Vec<_>>()),
            template,
            ambiguous: found.doubt.parameters,
            candidates: found
                .doubt
                .parameters
                .iter()
                .map(|at| {
                    let spelt =
                        |value| graph.given(value, template.parameters[at].ty).spelt().into_owned();
                    found.candidates(at).into_iter().map(spelt).collect()
                })
                .collect(),
            deviations: found.deviations.iter().map(|&(deviation, _)| deviation).collect(),
            undetermined: found.undetermined(pattern),
        }
    };
    all.into_iter().map(typed).collect()
}

/// Reads the arguments of occurrences, and finds stand-ins for those that are undetermined.
pub(crate) struct Values<'a> {
    graph: &'a Graph,
    /// The first instance of each type that a stand-in was needed for.
    first: HashMap<schema::TypeId, Option<InstanceId>>,
}

impl<'a> Values<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self { graph, first: HashMap::new() }
    }

    pub fn of(&mut self, pattern: &Pattern, found: &Found) -> Vec<Given<'a>> {
        let undetermined = found.undetermined(pattern);
        let value = |(at, parameter): (ParameterId, &Parameter)| match parameter.default {
            _ if undetermined.contains(at) => self.stand_in(parameter),
            Some(default) if !found.arguments()[at].is_set() => default.given(),
            _ => self.graph.given(found.arguments()[at], parameter.ty),
        };
        ParameterId::each(pattern.template.parameters).map(value).collect()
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
                    graph.store.instances().find(|&index| graph.shape(index).is(ty))
                });
                first.map_or(Given::Absent, |index| Given::Instance(graph.reference(index)))
            }
            _ => schema::values(ty).first().map_or(Given::Absent, |name| Given::Enumeration(name)),
        }
    }
}
