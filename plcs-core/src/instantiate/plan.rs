//! A template's pattern as a list of things to do in one data set.
//!
//! The literals and defaults are stored once, in rows with holes for what each call brings. Nested
//! calls leave no trace, unless they have a constraint: those look their key up first.

use super::aggregate::{Aggregate, Member};
use super::registry::{EntryId, Registries, RegistryId};
use crate::graph::{Graph, blank};
use crate::schema::{Sort, TypeId};
use crate::store::{Cell, Kind, Store, append};
use crate::template::pattern::{Call, CallId, Fill, Node, NodeId, Part, Pattern, Term};
use crate::template::{ParameterId, ParameterSet, Variable};
use crate::validate::LocalRules;
use crate::value::{Fixed, wrap};
use std::ops::Range;

pub(super) struct Plan {
    /// One for each parameter.
    pub defaults: Vec<Cell>,
    pub ops: Vec<Op>,
}

pub(super) struct Op {
    /// The optional arguments without which it is passed over.
    pub needs: ParameterSet,
    pub action: Action,
}

pub(super) enum Action {
    Make(Make),
    /// Sets the aggregates of an instance, once the steps that push to them have run.
    Complete(NodeId, Vec<Aggregate>),
    /// Runs so many ops once for each member of a list. They make these nodes.
    Repeat {
        list: ParameterId,
        len: usize,
        nodes: Vec<NodeId>,
    },
    /// Starts a call with a constraint. If its key has been seen, so many ops are skipped.
    Enter {
        call: KeyedCall,
        skip: usize,
        last_found: EntryId,
    },
    /// Ends such a call, whose key is new.
    Leave(KeyedCall),
}

pub(super) struct Make {
    pub node: NodeId,
    pub kind: Kind,
    pub row: Recipe,
    pub aggregates: Vec<Aggregate>,
    /// Whether a later op completes it.
    pub is_unfinished: bool,
    pub rules: LocalRules,
}

#[derive(Clone)]
pub(super) struct KeyedCall {
    pub registry: RegistryId,
    pub arguments: Recipe,
    pub nodes: Range<usize>,
}

/// The attributes of an instance or the arguments of a call.
#[derive(Clone, Default)]
pub(super) struct Recipe {
    /// What is the same in every call, and what stands where a hole's value is absent.
    fixed: Vec<Cell>,
    holes: Vec<Hole>,
}

#[derive(Clone, Copy)]
struct Hole {
    position: usize,
    from: Variable,
    form: Form,
}

#[derive(Clone, Copy)]
enum Form {
    Plain,
    /// Inside the name of this type.
    Wrapped(TypeId),
    /// As the only member of an aggregate.
    OneInstance,
}

struct Planner<'a, 'r> {
    pattern: &'a Pattern,
    graph: &'a mut Graph,
    registries: &'a mut Registries<'r>,
    ops: Vec<Op>,
}

impl Plan {
    pub fn new(pattern: &Pattern, graph: &mut Graph, registries: &mut Registries) -> Self {
        let defaults = pattern.template.default_cells(graph);
        let mut planner = Planner { pattern, graph, registries, ops: Vec::new() };
        planner.call(CallId::OUTERMOST);
        Self { defaults, ops: planner.ops }
    }
}

impl Recipe {
    /// Replaces `out` with the row for a call whose variables have `values`.
    #[inline(always)]
    pub fn fill(&self, out: &mut Vec<Cell>, values: &[Cell], store: &mut Store) {
        out.clear();
        append(out, &self.fixed);
        for hole in &self.holes {
            let value = values[hole.from];
            if value.is_set() {
                out[hole.position] = match hole.form {
                    Form::Plain => value,
                    Form::OneInstance => value.as_only_member(),
                    Form::Wrapped(ty) => wrap(store, value, ty),
                };
            }
        }
    }
}

impl Planner<'_, '_> {
    /// Recurses no deeper than the template's own calls.
    fn call(&mut self, id: CallId) {
        let call = &self.pattern.calls[id];
        let Some(needs) = call.guard else { return };
        if call.template.keys().is_empty() {
            return self.steps(call);
        }
        let (keyed, start) = (self.keyed(call), self.ops.len());
        self.steps(call);
        self.ops.push(Op { needs, action: Action::Leave(keyed.clone()) });
        let skip = self.ops.len() - start;
        let action = Action::Enter { call: keyed, skip, last_found: EntryId(0) };
        self.ops.insert(start, Op { needs, action });
    }

    fn steps(&mut self, call: &Call) {
        let pattern = self.pattern;
        let loop_of = |part: &Part| {
            let guard = match *part {
                Part::Node(id) => pattern.nodes[id].guard,
                Part::Call(id) => pattern.calls[id].guard,
            };
            pattern.template.loop_of(guard? - call.guard?)
        };
        let mut completions = Vec::new();
        for parts in call.parts.chunk_by(|a, b| loop_of(a) == loop_of(b)) {
            let Some(list) = loop_of(&parts[0]) else {
                completions.extend(self.parts(parts));
                continue;
            };
            let start = self.ops.len();
            let own = self.parts(parts);
            self.ops.extend(own);
            let nodes = parts.iter().flat_map(|part| match *part {
                Part::Node(id) => id.index()..id.index() + 1,
                Part::Call(id) => pattern.calls[id].nodes.clone(),
            });
            let action = Action::Repeat {
                list,
                len: self.ops.len() - start,
                nodes: nodes.map(NodeId::new).collect(),
            };
            self.ops.insert(start, Op { needs: ParameterSet::EMPTY, action });
        }
        self.ops.extend(completions);
    }

    /// Returns the ops that complete their instances.
    fn parts(&mut self, parts: &[Part]) -> Vec<Op> {
        let mut completions = Vec::new();
        for &part in parts {
            match part {
                Part::Call(callee) => self.call(callee),
                Part::Node(id) => {
                    let node = &self.pattern.nodes[id];
                    let Some(needs) = node.guard else { continue };
                    let mut make = self.make(id, node);
                    if make.is_unfinished {
                        completions.push(Op {
                            needs,
                            action: Action::Complete(id, std::mem::take(&mut make.aggregates)),
                        });
                    }
                    self.ops.push(Op { needs, action: Action::Make(make) });
                }
            }
        }
        completions
    }

    fn keyed(&mut self, call: &Call) -> KeyedCall {
        let mut arguments = Recipe::default();
        for (at, (&term, parameter)) in
            ParameterId::each(call.arguments.iter().zip(call.template.parameters))
        {
            // A registry has a date in its parts, and a list as a whole.
            let is_in_a_list =
                parameter.outer.is_some() && call.template.parameters[call.template.owner(at)].list;
            match term.filter(|_| !is_in_a_list && parameter.parts().is_empty()) {
                Some(Term::Parameter { at, default, .. }) if parameter.list => self.add(
                    &mut arguments,
                    Term::Parameter { at, default, wrap: None },
                    parameter.ty,
                    Form::Plain,
                ),
                Some(term) => self.add(&mut arguments, term, parameter.ty, Form::Plain),
                None => arguments.fixed.push(Cell::UNSET),
            }
        }
        let registry = self.registries.of(call.template, self.graph);
        // A key is the same with a callee's default as without it, since the instances are.
        let implied = arguments.fixed.iter_mut().zip(&self.registries.all[registry].implied);
        implied.filter(|(fixed, _)| !fixed.is_set()).for_each(|(fixed, &implied)| *fixed = implied);
        KeyedCall { registry, arguments, nodes: call.nodes.clone() }
    }

    fn make(&mut self, id: NodeId, node: &Node) -> Make {
        let (mut row, mut aggregates) = (Recipe::default(), Vec::new());
        for (position, Fill { slot, terms }) in node.slots.iter().enumerate() {
            let ty = slot.domain.base;
            match (&terms[..], slot.domain.bounds) {
                (&[term], None) => self.add(&mut row, term, ty, Form::Plain),
                (&[term], Some(_))
                    if slot.sort == Sort::Instance
                        && self.pattern.list_of(term).is_none()
                        && !is_later(id, term) =>
                {
                    self.add(&mut row, term, ty, Form::OneInstance);
                    row.fixed[position] = blank(slot);
                }
                ([_, ..], Some(_)) => {
                    let members = terms
                        .iter()
                        .map(|&term| Member::new(self.pattern, node, term, ty, self.graph))
                        .collect();
                    aggregates.push(Aggregate { position, slot: slot.clone(), members });
                    row.fixed.push(blank(slot));
                }
                _ => row.fixed.push(blank(slot)),
            }
        }
        let kind = self.graph.add_kind(node.entity);
        let is_unfinished = node.terms().any(|term| is_later(id, term));
        Make {
            node: id,
            kind,
            row,
            aggregates,
            is_unfinished,
            rules: LocalRules::of(&self.graph.shapes[kind]),
        }
    }

    /// Appends a term of type `ty` to a recipe.
    fn add(&mut self, recipe: &mut Recipe, term: Term, ty: TypeId, form: Form) {
        let form = match term {
            Term::Parameter { wrap: Some(ty), .. } => Form::Wrapped(ty),
            _ => form,
        };
        let position = recipe.fixed.len();
        recipe.holes.extend(self.pattern.variable(term).map(|from| Hole { position, from, form }));
        recipe.fixed.push(term.literal().map_or(Cell::UNSET, |value| value.cell(self.graph, ty)));
    }
}

/// Whether a term is an instance that is not there yet when `holder` is made.
fn is_later(holder: NodeId, term: Term) -> bool {
    matches!(term, Term::Node(member) if member >= holder)
}
