//! Decides which call hands back each instance that others name, and an order in which the calls can run.

use super::super::matcher::Found;
use super::keys::Keys;
use super::{Call, Extraction};
use crate::schema;
use crate::store::Cell;
use crate::template::pattern::{Pattern, Term};
use crate::{Code, Finding};
use hashbrown::HashMap;

/// For each instance, the call and the node that make it.
pub(super) struct Makers {
    makers: Vec<(u32, u32)>,
    /// The nested calls that have been written out as calls of their own.
    lifted: HashMap<(usize, usize), usize>,
}

const NONE: (u32, u32) = (u32::MAX, 0);

impl Makers {
    pub fn get(&self, instance: u32) -> Option<(usize, usize)> {
        Some(self.makers[instance as usize])
            .filter(|&maker| maker != NONE)
            .map(|(call, node)| (call as usize, node as usize))
    }
}

impl Extraction<'_> {
    pub(super) fn arrange(&mut self, keys: &Keys) {
        let graph = self.graph;
        self.calls.sort_by_key(|call| call.found.nodes[call.found.root]);
        loop {
            let recognised = self.calls.len();
            let mut makers = self.makers();
            self.entities = (0..graph.store.len() as u32)
                .filter(|&index| makers.get(index).is_none())
                .collect();
            let warnings = self.find_residue(&mut makers, keys);
            let mut named: Vec<u32> =
                self.calls.iter().flat_map(|call| call.needs(graph)).collect();
            let unexplained = self.entities.iter().flat_map(|&index| graph.store.row(index));
            for &cell in unexplained.chain(self.amendments.iter().map(|amendment| &amendment.value))
            {
                graph.store.each_reference(cell, &mut |target| named.push(target));
            }
            self.name_all(named, &mut makers);
            let circular = self.sort(&makers);
            if circular.is_empty() {
                self.findings.extend(warnings);
                return;
            }
            // Calls that need each other cannot run. One of each circle becomes entity lines.
            self.calls.truncate(recognised);
            let mut position = 0..;
            self.calls
                .retain(|_| position.next().is_some_and(|at| circular.binary_search(&at).is_err()));
            self.calls.iter_mut().for_each(|call| call.binds.clear());
            self.stems.clear();
        }
    }

    /// The call and the node by which to name a node of a call.
    ///
    /// A shared instance is named through a call of its own template, which needs nothing that it makes.
    pub(super) fn handle(
        &mut self,
        call: usize,
        node: usize,
        makers: &mut Makers,
    ) -> (usize, usize) {
        let (pattern, outer) = (&self.patterns[self.calls[call].pattern], &self.calls[call]);
        let scope = pattern.nodes[node].scope;
        if scope == 0 || pattern.hands_back(node) && outer.needs(self.graph).is_empty() {
            return (call, node);
        }
        let nested = &pattern.calls[scope];
        let inner = node - nested.nodes.start;
        if let Some(&lifted) = makers.lifted.get(&(call, scope)) {
            return (lifted, inner);
        }
        let value = |term: &Option<Term>| {
            term.and_then(|term| pattern.var(term))
                .map_or(Cell::UNSET, |var| outer.found.value(var))
        };
        let arguments: Box<[Cell]> = nested.arguments.iter().map(value).collect();
        let fixed = nested
            .arguments
            .iter()
            .enumerate()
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
        let found = Found {
            arguments,
            nodes: outer.found.nodes[nested.nodes.clone()].into(),
            given: 0,
            ambiguous: 0,
            root: inner,
            merged: outer.found.merged,
        };
        let template = nested.template;
        let pattern =
            self.patterns.iter().position(|known| known.template.is(template)).unwrap_or_else(
                || {
                    self.patterns.push(Pattern::new(template));
                    self.patterns.len() - 1
                },
            );
        makers.lifted.insert((call, scope), self.calls.len());
        self.calls.push(Call { pattern, found, fixed, binds: Vec::new() });
        (self.calls.len() - 1, inner)
    }

    fn makers(&self) -> Makers {
        let mut makers = vec![NONE; self.graph.store.len()];
        // The instances that a call has to itself come first, then those that it hands back.
        for pass in 0..3 {
            for (at, call) in self.calls.iter().enumerate() {
                let pattern = &self.patterns[call.pattern];
                let mut offer = |node: usize| {
                    if let Some(instance) =
                        call.found.nodes[node].as_instance().filter(|&i| makers[i as usize] == NONE)
                    {
                        makers[instance as usize] = (at as u32, node as u32);
                    }
                };
                match pass {
                    0 => (0..pattern.nodes.len())
                        .filter(|&node| pattern.nodes[node].scope == 0)
                        .for_each(offer),
                    1 => pattern.calls[0].references.iter().for_each(|&node| offer(node)),
                    _ => (0..pattern.nodes.len()).for_each(offer),
                }
            }
        }
        Makers { makers, lifted: HashMap::new() }
    }

    fn name_all(&mut self, mut named: Vec<u32>, makers: &mut Makers) {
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
                makers.makers[instance as usize] = (call as u32, node as u32);
                self.calls[call].binds.push((node, label));
                let pattern = &self.patterns[self.calls[call].pattern];
                let reference = pattern.calls[0].references.iter().position(|&other| other == node);
                stem = reference.map_or(stem, |at| pattern.template.references[at].name);
            }
            self.stems.insert(label.number, stem.to_lowercase());
        }
    }

    /// Puts each call after those that it needs. Returns, sorted, recognised calls without which there is no circle.
    fn sort(&mut self, makers: &Makers) -> Vec<usize> {
        #[derive(Clone, Copy, PartialEq)]
        enum State {
            New,
            Open,
            Done,
        }
        let lifted_from: HashMap<usize, usize> =
            makers.lifted.iter().map(|(&(outer, _), &lifted)| (lifted, outer)).collect();
        let needed = |call: usize| -> Vec<usize> {
            self.calls[call]
                .needs(self.graph)
                .into_iter()
                .rev()
                .filter_map(|i| Some(makers.get(i)?.0))
                .collect()
        };
        let (mut states, mut order, mut circular) =
            (vec![State::New; self.calls.len()], Vec::new(), Vec::new());
        for start in 0..self.calls.len() {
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

    /// Takes out what entity lines cannot hold, and says so.
    pub(super) fn sift_entities(&mut self) -> Vec<Finding> {
        let (graph, mut findings) = (self.graph, Vec::new());
        self.entities.retain(|&index| {
            let shape = graph.shape(index);
            let repeats = |at: usize| shape.slot(shape.slots[at].name) != Some(at);
            let (held, what) = match shape.entity {
                _ if shape.entities.is_empty() => {
                    (false, "is a user-defined record, which calls cannot hold; it is left out")
                }
                _ if (0..shape.slots.len()).any(repeats) => (
                    false,
                    "has two attributes of one name, which calls cannot hold; it is left out",
                ),
                None => (
                    true,
                    "is a complex instance, which DEXlib's notation cannot hold; it is written as \
                     `Entity+Entity`, which only plcs reads",
                ),
                Some(_) => return true,
            };
            let message = format!("{} {what}", graph.describe(index));
            findings.push(graph.locate(index, Finding::warning(Code::NotExtracted, message)));
            held
        });
        findings
    }
}
