//! The occurrences of one template in the base file, by their arguments.

use crate::calls::labels::Called;
use crate::graph::Graph;
use crate::identity::{Digest, Identity};
use crate::recognise::{Found, Others, Population, Search};
use crate::store::{Cell, InstanceId};
use crate::template::pattern::Pattern;
use crate::template::{Literal, ParameterId, ParameterSet, Template};
use crate::value::{Fixed, Given};
use hashbrown::{HashMap, HashSet};

pub(super) struct Records {
    pattern: &'static Pattern,
    /// For each parameter, the value that is the same as leaving it out.
    implied: Vec<Option<Literal>>,
    pub identity: Identity,
    /// By their arguments, those that no call has repeated yet. Each stands for one call.
    pub open: HashMap<Digest, Vec<Called>>,
    /// What they are known by, if that is an identifier.
    identified: HashSet<Digest>,
}

impl Records {
    pub fn new(template: &'static Template, base: Population) -> Self {
        let (pattern, graph) = (Pattern::of(template), base.graph);
        let (implied, identity) = (pattern.defaults(), Identity::new(pattern));
        let mut records =
            Self { pattern, implied, identity, open: HashMap::new(), identified: HashSet::new() };
        for found in Search::new(pattern, graph).all(base, Others::None).found {
            let values: Vec<Given> = ParameterId::below(template.declared)
                .map(|at| found.argument(template, graph, at))
                .collect();
            records.identified.extend(records.key(graph, &values, |it| it));
            let digest = records.digest(graph, &values, None, |it| it);
            records.open.entry(digest).or_default().push(called(pattern, &found));
        }
        records
    }

    /// Whether a record has the identifier among these arguments.
    pub fn is_rival(
        &self,
        graph: &Graph,
        values: &[Given],
        first: impl Fn(InstanceId) -> InstanceId,
    ) -> bool {
        self.key(graph, values, first).is_some_and(|key| self.identified.contains(&key))
    }

    /// A constraint reports a conflict by itself.
    fn key(
        &self,
        graph: &Graph,
        values: &[Given],
        first: impl Fn(InstanceId) -> InstanceId,
    ) -> Option<Digest> {
        let key = self.identity.keys.first().filter(|_| self.pattern.template.keys().is_empty())?;
        Some(self.digest(graph, values, Some(*key), first))
    }

    /// Of the arguments in `mask`, or of all. `first` gives the instance that one stands for.
    pub fn digest(
        &self,
        graph: &Graph,
        values: &[Given],
        mask: Option<ParameterSet>,
        first: impl Fn(InstanceId) -> InstanceId,
    ) -> Digest {
        let of_argument = |(at, value): (ParameterId, &Given)| {
            let (parameter, implied) =
                (&self.pattern.template.parameters[at], self.implied[at].map(Fixed::given));
            let value = implied.as_ref().filter(|_| *value == Given::Absent).unwrap_or(value);
            let is_ordered = parameter.list && self.pattern.keeps_order(at);
            let of_member = |(position, member): (usize, &Given)| {
                let own = instance(graph, member).map_or_else(
                    || Digest::of_given(member, parameter.ty),
                    |it| first(it).index().into(),
                );
                own.then(at.index()).then(if is_ordered { position } else { 0 })
            };
            value.members().iter().enumerate().map(of_member).sum::<Digest>()
        };
        ParameterId::each(values)
            .filter(|&(at, _)| mask.is_none_or(|mask| mask.contains(at)))
            .map(of_argument)
            .sum()
    }
}

pub(super) fn instance(graph: &Graph, value: &Given) -> Option<InstanceId> {
    if let Given::Instance(reference) = value { graph.resolve(*reference).ok() } else { None }
}

fn called(pattern: &'static Pattern, found: &Found) -> Called {
    let in_loops = found.instances().filter(|(spot, _)| spot.round.is_some());
    let rounds = in_loops.map(|(spot, instance)| (spot.node, Cell::instance(instance)));
    Called { pattern, nodes: found.nodes().to_vec(), rounds: rounds.collect() }
}
