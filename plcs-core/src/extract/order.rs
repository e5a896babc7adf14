//! Decides which call hands back each instance that others name, and an order in which the calls can run.

use super::{Call, Extraction, PatternId, RecordId};
use crate::recognise::Spot;
use crate::schema;
use crate::store::InstanceId;
use crate::template::ParameterId;
use crate::template::pattern::{CallId, NodeId, Pattern, Term};
use crate::value::{Fixed, Given};
use hashbrown::HashMap;

/// For each instance, the call and the node that make it.
pub(super) struct Makers {
    makers: Vec<(RecordId, u32)>,
    /// The round, for the few instances that a loop makes.
    rounds: HashMap<InstanceId, u32>,
    /// The nested calls that have been written out as calls of their own, each with the round that it is in.
    lifted: HashMap<(RecordId, (CallId, Option<u32>)), RecordId>,
}

const NONE: (RecordId, u32) = (RecordId(u32::MAX), 0);

impl Makers {
    pub fn get(&self, instance: InstanceId) -> Option<(RecordId, Spot)> {
        let (call, node) = Some(self.makers[instance]).filter(|&maker| maker != NONE)?;
        let round = if self.rounds.is_empty() { None } else { self.rounds.get(&instance).copied() };
        Some((call, Spot { node: NodeId(node as usize), round }))
    }

    #[inline]
    fn set(&mut self, instance: InstanceId, call: RecordId, spot: Spot) {
        self.makers[instance] = (call, spot.node.index() as u32);
        match spot.round {
            Some(round) => _ = self.rounds.insert(instance, round),
            None if !self.rounds.is_empty() => _ = self.rounds.remove(&instance),
            None => {}
        }
    }
}

impl Extraction<'_> {
    /// The call and the node by which to name a node of a call.
    ///
    /// A shared instance is named through a call of its own template, which needs nothing that it makes.
    pub(super) fn handle(
        &mut self,
        call: RecordId,
        spot: Spot,
        makers: &mut Makers,
    ) -> (RecordId, Spot) {
        let (pattern, outer) = (self.patterns[self.calls[call].pattern], &self.calls[call]);
        let mut scope = pattern.nodes[spot].scope;
        // The core of a shared constraint is no template that a call could name.
        while pattern.calls[scope].template.core.is_some() {
            scope = pattern.calls[scope].outer;
        }
        if scope == CallId::OUTERMOST
            || pattern.references().contains(&spot.node) && outer.needs(self.graph).is_empty()
        {
            return (call, spot);
        }
        let nested = &pattern.calls[scope];
        let (found, inner) = outer.found.nested(pattern, nested, spot);
        let scope = (scope, spot.round.filter(|_| inner.round.is_none()));
        if let Some(&lifted) = makers.lifted.get(&(call, scope)) {
            return (lifted, inner);
        }
        let fixed = ParameterId::each(&nested.arguments[..nested.template.declared])
            .filter(|&(at, _)| found.argument(nested.template, self.graph, at) == Given::Absent)
            .filter_map(|(at, term)| match (*term)? {
                Term::Fixed(literal) | Term::Parameter { default: Some(literal), .. } => {
                    Some((at, literal.given()))
                }
                Term::Parameter { at: own, .. } => outer
                    .fixed
                    .iter()
                    .find(|(other, _)| *other == own)
                    .map(|(_, given)| (at, given.clone())),
                Term::Node(_) => None,
            });
        let fixed = fixed.collect();
        let template = nested.template;
        let pattern = self
            .patterns
            .iter()
            .position(|known| known.template.is(template))
            .map(PatternId::new)
            .unwrap_or_else(|| {
                self.patterns.push(Pattern::of(template));
                PatternId::new(self.patterns.len() - 1)
            });
        makers.lifted.insert((call, scope), RecordId::new(self.calls.len()));
        self.calls.push(Call { pattern, found, fixed, binds: Vec::new() });
        (RecordId::new(self.calls.len() - 1), inner)
    }

    pub(super) fn makers(&self) -> Makers {
        let mut makers = Makers {
            makers: vec![NONE; self.graph.store.len()],
            rounds: HashMap::new(),
            lifted: HashMap::new(),
        };
        // The instances that a call has to itself come first, then those that it hands back.
        for pass in 0..3 {
            for (at, call) in RecordId::each(&self.calls) {
                let pattern = self.patterns[call.pattern];
                let offer = |(spot, instance): (Spot, InstanceId)| {
                    if makers.makers[instance] == NONE {
                        makers.set(instance, at, spot);
                    }
                };
                let handed_back =
                    |&node: &NodeId| Some((node.into(), call.found.nodes()[node].as_instance()?));
                match pass {
                    0 => call
                        .found
                        .instances()
                        .filter(|&(spot, _)| !pattern.nodes[spot].is_shared())
                        .for_each(offer),
                    1 => pattern.references().iter().filter_map(handed_back).for_each(offer),
                    _ => call.found.instances().for_each(offer),
                }
            }
        }
        makers
    }

    pub(super) fn name_all(&mut self, mut named: Vec<InstanceId>, makers: &mut Makers) {
        let mut needs_seen = self.calls.len() - makers.lifted.len();
        named.reverse();
        loop {
            named.extend(self.calls[needs_seen..].iter().flat_map(|call| call.needs(self.graph)));
            needs_seen = self.calls.len();
            let Some(instance) = named.pop() else { return };
            let label = self.label(instance);
            if self.stems.contains_key(&label.number) {
                continue;
            }
            let mut stem =
                self.graph.shape(instance).leaves().next().map_or("instance", schema::name);
            if let Some((call, node)) = makers.get(instance) {
                let (call, node) = self.handle(call, node, makers);
                makers.set(instance, call, node);
                self.calls[call].binds.push((node, label));
                let pattern = self.patterns[self.calls[call].pattern];
                let reference = pattern.references().iter().position(|&other| other == node.node);
                stem = reference.map_or(stem, |at| pattern.template.references[at].name);
            }
            self.stems.insert(label.number, stem.to_lowercase());
        }
    }

    /// Puts each call after those that it needs. Returns, sorted, recognised calls without which there is no circle.
    pub(super) fn sort(&mut self, makers: &Makers) -> Vec<RecordId> {
        #[derive(Clone, Copy, PartialEq)]
        enum State {
            New,
            Open,
            Done,
        }
        let lifted_from: HashMap<RecordId, RecordId> =
            makers.lifted.iter().map(|(&(outer, _), &lifted)| (lifted, outer)).collect();
        let needed = |call: RecordId| -> Vec<RecordId> {
            self.calls[call]
                .needs(self.graph)
                .into_iter()
                .rev()
                .filter_map(|i| Some(makers.get(i)?.0))
                .collect()
        };
        let (mut states, mut order, mut circular) =
            (vec![State::New; self.calls.len()], Vec::new(), Vec::new());
        for start in RecordId::below(self.calls.len()) {
            let mut open = Vec::new();
            let mut next = Some(start);
            while next.is_some() || !open.is_empty() {
                match next.take() {
                    Some(call) if states[call] == State::New => {
                        states[call] = State::Open;
                        open.push((call, needed(call)));
                    }
                    Some(mut call) if states[call] == State::Open => {
                        while let Some(&outer) = lifted_from.get(&call) {
                            call = outer;
                        }
                        circular.push(call);
                    }
                    _ => {}
                }
                let Some((call, waiting)) = open.last_mut() else { continue };
                next = waiting.pop();
                if next.is_none() {
                    states[*call] = State::Done;
                    order.push(*call);
                    open.pop();
                }
            }
        }
        self.order = order;
        circular.sort_unstable();
        circular
    }
}
