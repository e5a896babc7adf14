//! Decides which call hands back each instance that others name, and an order in which the calls can run.

use super::{Call, Extraction, PatternId, RecordId};
use crate::schema;
use crate::store::{Cell, InstanceId};
use crate::template::ParameterId;
use crate::template::pattern::{CallId, NodeId, Pattern, Term};
use hashbrown::HashMap;

/// For each instance, the call and the node that make it.
pub(super) struct Makers {
    makers: Vec<(RecordId, u32)>,
    /// The nested calls that have been written out as calls of their own.
    lifted: HashMap<(RecordId, CallId), RecordId>,
}

const NONE: (RecordId, u32) = (RecordId(u32::MAX), 0);

impl Makers {
    pub fn get(&self, instance: InstanceId) -> Option<(RecordId, NodeId)> {
        Some(self.makers[instance])
            .filter(|&maker| maker != NONE)
            .map(|(call, node)| (call, NodeId(node as usize)))
    }
}

impl Extraction<'_> {
    /// The call and the node by which to name a node of a call.
    ///
    /// A shared instance is named through a call of its own template, which needs nothing that it makes.
    pub(super) fn handle(
        &mut self,
        call: RecordId,
        node: NodeId,
        makers: &mut Makers,
    ) -> (RecordId, NodeId) {
        let (pattern, outer) = (&self.patterns[self.calls[call].pattern], &self.calls[call]);
        let scope = pattern.nodes[node].scope;
        if scope == CallId::OUTERMOST
            || pattern.references().contains(&node) && outer.needs(self.graph).is_empty()
        {
            return (call, node);
        }
        let nested = &pattern.calls[scope];
        let inner = NodeId(node.index() - nested.nodes.start);
        if let Some(&lifted) = makers.lifted.get(&(call, scope)) {
            return (lifted, inner);
        }
        let value = |term: &Option<Term>| {
            term.and_then(|term| pattern.variable(term))
                .map_or(Cell::UNSET, |var| outer.found.value(var))
        };
        let arguments: Box<[Cell]> = nested.arguments.iter().map(value).collect();
        let fixed = ParameterId::each(&nested.arguments)
            .filter(|&(at, _)| !arguments[at].is_set())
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
        let found =
            outer.found.nested(&outer.found.nodes()[nested.nodes.clone()], &arguments, inner);
        let template = nested.template;
        let pattern = self
            .patterns
            .iter()
            .position(|known| known.template.is(template))
            .map(PatternId::new)
            .unwrap_or_else(|| {
                self.patterns.push(Pattern::new(template));
                PatternId::new(self.patterns.len() - 1)
            });
        makers.lifted.insert((call, scope), RecordId::new(self.calls.len()));
        self.calls.push(Call { pattern, found, fixed, binds: Vec::new() });
        (RecordId::new(self.calls.len() - 1), inner)
    }

    pub(super) fn makers(&self) -> Makers {
        let mut makers = vec![NONE; self.graph.store.len()];
        // The instances that a call has to itself come first, then those that it hands back.
        for pass in 0..3 {
            for (at, call) in RecordId::each(&self.calls) {
                let pattern = &self.patterns[call.pattern];
                let mut offer = |node: NodeId| {
                    if let Some(instance) =
                        call.found.nodes()[node].as_instance().filter(|&i| makers[i] == NONE)
                    {
                        makers[instance] = (at, node.index() as u32);
                    }
                };
                match pass {
                    0 => NodeId::below(pattern.nodes.len())
                        .filter(|&node| !pattern.nodes[node].is_shared())
                        .for_each(offer),
                    1 => pattern.references().iter().for_each(|&node| offer(node)),
                    _ => NodeId::below(pattern.nodes.len()).for_each(offer),
                }
            }
        }
        Makers { makers, lifted: HashMap::new() }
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
                makers.makers[instance] = (call, node.index() as u32);
                self.calls[call].binds.push((node, label));
                let pattern = &self.patterns[self.calls[call].pattern];
                let reference = pattern.references().iter().position(|&other| other == node);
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
