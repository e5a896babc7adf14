//! A template's pattern as a list of things to do in one data set.
//!
//! The literals and defaults are stored once, in rows with holes for what each call brings. Nested
//! calls leave no trace, unless they have a constraint: those look their key up first.

use super::registry::{EntryId, Registries, RegistryId};
use crate::graph::{Graph, blank};
use crate::schema::{Collection, Sort, TypeId};
use crate::store::{Cell, Kind, Store, append};
use crate::template::pattern::{Call, CallId, Fill, Node, NodeId, Pattern, Term};
use crate::template::{ParameterSet, Variable};
use crate::validate::LocalRules;
use crate::value::wrap;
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

/// An aggregate other than one of a single instance.
pub(super) struct Aggregate {
    position: usize,
    is_set: bool,
    members: Recipe,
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

impl Aggregate {
    /// Sets the attribute in `row`, unless no member is given.
    pub fn gather(&self, row: &mut [Cell], values: &[Cell], store: &mut Store) {
        let (mut given, mut members) = (Vec::new(), Vec::new());
        self.members.fill(&mut given, values, store);
        for member in given {
            if member.is_set() && !(self.is_set && members.contains(&member)) {
                members.push(member);
            }
        }
        if !members.is_empty() {
            row[self.position] = store.list(&members);
        }
    }
}

impl Planner<'_, '_> {
    /// Recurses no deeper than the template's own calls.
    fn call(&mut self, id: CallId) {
        let call = &self.pattern.calls[id];
        let Some(needs) = call.guard else { return };
        if call.template.constraints.is_empty() {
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
        use crate::template::pattern::Part;
        for &part in &call.parts {
            match part {
                Part::Call(callee) => self.call(callee),
                Part::Node(id) => {
                    let node = &self.pattern.nodes[id];
                    let Some(needs) = node.guard else { continue };
                    let action = Action::Make(self.make(id, node));
                    self.ops.push(Op { needs, action });
                }
            }
        }
    }

    fn keyed(&mut self, call: &Call) -> KeyedCall {
        let mut arguments = Recipe::default();
        for (&term, parameter) in call.arguments.iter().zip(call.template.parameters) {
            match term {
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
                (&[term], Some(_)) if slot.sort == Sort::Instance => {
                    self.add(&mut row, term, ty, Form::OneInstance);
                    row.fixed[position] = blank(slot);
                }
                ([_, ..], Some(bounds)) => {
                    let mut members = Recipe::default();
                    terms.iter().for_each(|&term| self.add(&mut members, term, ty, Form::Plain));
                    let is_set = bounds.collection == Collection::Set;
                    aggregates.push(Aggregate { position, is_set, members });
                    row.fixed.push(blank(slot));
                }
                _ => row.fixed.push(blank(slot)),
            }
        }
        let kind = self.graph.add_kind(node.entity);
        Make { node: id, kind, row, aggregates, rules: LocalRules::of(&self.graph.shapes[kind]) }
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
