//! The occurrences of a template, with typed arguments and references.

use super::evidence::Deviation;
use super::found::Found;
use super::search::Search;
use crate::graph::{Graph, RawRef};
use crate::schema::{self, Sort};
use crate::store::InstanceId;
use crate::template::pattern::Pattern;
use crate::template::{Parameter, ParameterId, ParameterSet, Template};
use crate::value::{Fixed, Given};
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

/// What a template's `find` and `of` give.
pub(crate) fn typed<A, R>(
    search: &Search,
    graph: &Graph,
    all: Vec<Found>,
    arguments: fn(&mut [Given<'_>]) -> A,
    references: fn(&[RawRef]) -> R,
) -> Vec<Occurrence<A, R>> {
    let (pattern, template, mut values) =
        (search.pattern, search.pattern.template, Values::new(graph));
    let typed = |found: Found| {
        let handed_back = pattern.references().iter().map(|&node| {
            found.nodes()[node]
                .as_instance()
                .map_or(RawRef::NOWHERE, |instance| graph.reference(instance))
        });
        let ambiguous = template.owners(found.doubt.parameters);
        let spelt = |at| {
            found
                .candidates(template, graph, at)
                .iter()
                .map(|value| value.spelt().into_owned())
                .collect()
        };
        Occurrence {
            arguments: arguments(&mut values.of(pattern, &found)),
            references: references(&handed_back.collect::<Vec<_>>()),
            template,
            ambiguous,
            candidates: ambiguous.iter().map(spelt).collect(),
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
        let value = |(at, parameter): (ParameterId, &Parameter)| match found.argument(
            pattern.template,
            self.graph,
            at,
        ) {
            _ if undetermined.contains(at) => self.stand_in(parameter),
            Given::Absent => parameter.default.map_or(Given::Absent, Fixed::given),
            value => value,
        };
        ParameterId::each(pattern.template.parameters()).map(value).collect()
    }

    fn stand_in(&mut self, parameter: &Parameter) -> Given<'a> {
        let (graph, ty) = (self.graph, parameter.ty);
        match schema::sort(ty) {
            _ if ty == schema::id::DATE => Given::Text("1970-01-01".into()),
            _ if ty == schema::id::TIMESTAMP => Given::Text("1970-01-01T00:00Z".into()),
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
