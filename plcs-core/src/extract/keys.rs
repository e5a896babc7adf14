//! Foresees what the rule of uniqueness will do to the calls that are extracted.
//!
//! Calls that repeat a key become one, and calls that conflict would not run at all.

use crate::graph::Graph;
use crate::recognise::{Constant, Found, Key};
use crate::report::{Code, Finding};
use crate::store::{Cell, InstanceId};
use crate::template::pattern::{Call, CallId, Pattern, Term};
use crate::template::{Literal, ParameterId};
use hashbrown::HashMap;
use std::hash::BuildHasher;

#[derive(Default)]
pub(super) struct Keys {
    /// By the constraint's address and the key: the arguments and the nodes of the first call.
    first: HashMap<(usize, Vec<Key>), usize>,
    calls: Vec<(Vec<Key>, Box<[Cell]>)>,
    /// For each instance, the address of the last template whose key it was entered under.
    entered: HashMap<InstanceId, usize>,
    /// The address of the last template that was entered, and its calls that have a constraint.
    keyed: (usize, Vec<KeyedCall>),
    hasher: hashbrown::DefaultHashBuilder,
    /// For each instance that repeats another, that other.
    pub originals: HashMap<InstanceId, InstanceId>,
}

/// A call in a pattern, with an instance that is known to be entered. Most calls find the same one every time.
struct KeyedCall {
    call: CallId,
    last: Option<InstanceId>,
    /// For each parameter, the value that is the same as leaving it out.
    implied: Vec<Option<Literal>>,
}

impl Keys {
    /// Enters the keyed calls of an occurrence, or says why it cannot be written as a call.
    pub fn enter(
        &mut self,
        graph: &Graph,
        pattern: &Pattern,
        found: &Found,
    ) -> Result<(), Finding> {
        let (address, mut calls) = std::mem::take(&mut self.keyed);
        if address != pattern.template.address() {
            calls = keyed_calls(pattern);
        }
        let entered = found.each_round().try_for_each(|round| {
            self.enter_each(graph, pattern, &mut calls, found, found.values(round))
        });
        self.keyed = (pattern.template.address(), calls);
        entered
    }

    fn enter_each(
        &mut self,
        graph: &Graph,
        pattern: &Pattern,
        calls: &mut [KeyedCall],
        found: &Found,
        values: &[Cell],
    ) -> Result<(), Finding> {
        for KeyedCall { call, last, implied } in calls {
            let call = &pattern.calls[*call];
            let template = call.template;
            let keyed = |constraint: &crate::template::Constraint| {
                call.references[usize::from(constraint.instance)]
            };
            let Some(instance) = values[keyed(&template.keys()[0])].as_instance() else {
                continue;
            };
            let address = template.address();
            if *last == Some(instance) || self.entered.get(&instance) == Some(&address) {
                *last = Some(instance);
                continue;
            }
            let arguments: Vec<Key> = call
                .arguments
                .iter()
                .zip(&*implied)
                .map(|(&term, &implied)| match term.and_then(|term| pattern.list_of(term)) {
                    Some(list) => Key::List(
                        self.hasher.hash_one(
                            found
                                .argument(pattern.template, graph, list)
                                .spelt_members(pattern.keeps_order(list)),
                        ),
                    ),
                    None => self.key(graph, pattern, values, term, implied),
                })
                .collect();
            let nodes = &values[call.nodes.clone()];
            let keys = template.keys().iter().map(|constraint| {
                (
                    constraint,
                    (
                        std::ptr::from_ref(constraint).addr(),
                        constraint.key.iter().map(|&at| arguments[at]).collect(),
                    ),
                )
            });
            let keys: Vec<_> = keys.collect();
            match keys.iter().find_map(|(constraint, key)| {
                Some((*constraint, &self.calls[*self.first.get(key)?]))
            }) {
                None => {
                    self.first.extend(keys.into_iter().map(|(_, key)| (key, self.calls.len())));
                    self.calls.push((arguments, nodes.into()));
                }
                Some((constraint, (earlier, originals))) => {
                    let original = originals[keyed(constraint).index() - call.nodes.start].target();
                    let may_merge = template.status.is_inferred() || original == instance;
                    if *earlier != arguments || !may_merge {
                        let message = format!(
                            "{} has the same key as #{} under the constraint \"{}\" of {}, so it \
                             is written as smaller calls and entity lines",
                            graph.describe(instance),
                            graph.store.number(original),
                            constraint.name,
                            template.name,
                        );
                        return Err(graph.locate(
                            instance,
                            Finding::warning(Code::Uniqueness, message).of_rule(constraint.name),
                        ));
                    }
                    let pairs =
                        nodes.iter().zip(originals).filter(|(copy, original)| copy != original);
                    self.originals.extend(pairs.filter_map(|(copy, original)| {
                        copy.as_instance().zip(original.as_instance())
                    }));
                }
            }
            self.entered.insert(instance, address);
        }
        Ok(())
    }

    pub fn original(&self, instance: InstanceId) -> InstanceId {
        self.originals.get(&instance).copied().unwrap_or(instance)
    }

    fn key(
        &self,
        graph: &Graph,
        pattern: &Pattern,
        values: &[Cell],
        term: Option<Term>,
        implied: Option<Literal>,
    ) -> Key {
        let cell =
            term.and_then(|term| pattern.variable(term)).map_or(Cell::UNSET, |var| values[var]);
        match term.and_then(Term::literal).or(implied).filter(|_| !cell.is_set()) {
            Some(Literal::Real(value)) => Key::Number(value.to_bits()),
            Some(literal) => {
                Key::new(graph, Constant::new(&graph.store, literal).cell.unwrap_or(Cell::UNSET))
            }
            None => Key::new(
                graph,
                cell.as_instance().map_or(cell, |index| Cell::instance(self.original(index))),
            ),
        }
    }
}

/// The calls of a pattern that have a constraint, callees first.
fn keyed_calls(pattern: &Pattern) -> Vec<KeyedCall> {
    let mut calls: Vec<(CallId, &Call)> =
        CallId::each(&pattern.calls).filter(|(_, call)| !call.template.keys().is_empty()).collect();
    calls.sort_by_key(|&(id, call)| (call.nodes.end, std::cmp::Reverse(id)));
    let keyed = |(id, call): (CallId, &Call)| {
        let own = Pattern::of(call.template);
        KeyedCall {
            call: id,
            last: None,
            implied: ParameterId::below(call.arguments.len())
                .map(|at| own.implied_default(at))
                .collect(),
        }
    };
    calls.into_iter().map(keyed).collect()
}
