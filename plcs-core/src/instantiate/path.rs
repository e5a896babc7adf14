//! What a template's compiled path calls to make an instance or to call another template.

use super::Instantiation;
use super::plan::{Action, Aggregate, Fill, Member, Plan, StepPlan};
use super::registry::{Lookup, Registry};
use crate::argument::wrap;
use crate::data::Graph;
use crate::store::{Cell, Store, Users, append};
use crate::{Finding, ReferenceData, validate};

/// One call in progress. A fault does not stop the path: the caller rolls everything back at the end.
pub struct Path<'a> {
    graph: &'a mut Graph,
    classes: &'a ReferenceData,
    plans: &'a [Plan],
    registries: &'a mut [Registry],
    base_users: Option<&'a Users>,
    stack: &'a mut Vec<Cell>,
    trace: &'a mut Vec<Cell>,
    row: &'a mut Vec<Cell>,
    frame: Frame<'a>,
    faults: Vec<Finding>,
    /// The plans whose registries have gained an entry, in order.
    registered: Vec<usize>,
}

/// The template whose path is running.
#[derive(Clone, Copy, Default)]
struct Frame<'a> {
    steps: &'a [StepPlan],
    /// Where its arguments start on the stack, and its nodes in the trace.
    arguments: usize,
    nodes: usize,
}

#[doc(hidden)]
impl<'a> Path<'a> {
    #[inline]
    pub fn arguments<const N: usize>(&self) -> [Cell; N] {
        self.stack[self.frame.arguments..].first_chunk().copied().unwrap_or([Cell::UNSET; N])
    }

    /// Whether an optional block runs.
    #[inline]
    pub fn all_given(&self, arguments: &[Cell]) -> bool {
        arguments.iter().all(|cell| cell.is_set())
    }

    pub fn make(&mut self, step: usize, values: &[Cell]) -> Cell {
        let step = &self.frame.steps[step];
        let Action::Make { kind, aggregates, rules } = &step.action else { return Cell::UNSET };
        let store = &mut self.graph.store;
        self.row.clear();
        fill(self.row, store, step, values);
        for aggregate in aggregates {
            gather(self.row, store, aggregate, values);
        }
        let index = store.push(*kind, self.row);
        if !store.overflowed {
            if !aggregates.is_empty() {
                self.faults.extend(validate::on_its_own(self.graph, index));
            } else if !rules.is_empty() {
                self.faults.extend(rules.broken(self.graph, index));
            }
        }
        self.trace[self.frame.nodes + step.offset] = Cell::instance(index);
        Cell::instance(index)
    }

    /// Returns the references that the step takes.
    #[inline]
    pub fn call<const N: usize>(&mut self, step: usize, values: &[Cell]) -> [Cell; N] {
        let mut taken = [Cell::UNSET; N];
        self.call_into(step, values, &mut taken);
        taken
    }

    #[inline]
    pub fn hand_back(&mut self, references: &[Cell]) {
        append(self.stack, references);
    }

    pub(super) fn new(
        graph: &'a mut Graph,
        classes: &'a ReferenceData,
        state: &'a mut Instantiation,
    ) -> Self {
        let Instantiation { plans, registries, base_users, stack, trace, row, .. } = state;
        let (base_users, frame) = (base_users.as_ref(), Frame::default());
        Self {
            graph,
            classes,
            plans,
            registries,
            base_users,
            stack,
            trace,
            row,
            frame,
            faults: Vec::new(),
            registered: Vec::new(),
        }
    }

    /// The arguments are on the stack.
    pub(super) fn run_outermost(&mut self, plan: usize) {
        self.trace.clear();
        self.trace.resize(self.plans[plan].size, Cell::UNSET);
        self.run(plan, 0, 0);
    }

    pub(super) fn outcome(self) -> (Vec<Finding>, Vec<usize>) {
        (self.faults, self.registered)
    }

    fn call_into(&mut self, step: usize, values: &[Cell], taken: &mut [Cell]) {
        let step = &self.frame.steps[step];
        let Action::Call { plan, takes } = &step.action else { return };
        let start = self.stack.len();
        fill(self.stack, &mut self.graph.store, step, values);
        let references = self.stack.len();
        self.run(*plan, start, self.frame.nodes + step.offset);
        for (cell, take) in taken.iter_mut().zip(takes) {
            *cell = self.stack[references + take];
        }
        self.stack.truncate(start);
    }

    /// Runs a template on the arguments at the top of the stack, and leaves its references after them.
    #[inline]
    fn run(&mut self, at: usize, arguments: usize, nodes: usize) {
        let plan = &self.plans[at];
        let keyed = !plan.template.constraints.is_empty();
        if keyed && self.reuse(at, arguments, nodes) {
            return;
        }
        let caller =
            std::mem::replace(&mut self.frame, Frame { steps: &plan.steps, arguments, nodes });
        (plan.template.run)(self);
        self.frame = caller;
        if keyed {
            self.registries[at]
                .push(&self.stack[arguments..], &self.trace[nodes..nodes + plan.size]);
            self.registered.push(at);
        }
    }

    /// Whether the key has been seen, in which case the earlier references are handed back.
    #[inline]
    fn reuse(&mut self, at: usize, arguments: usize, nodes: usize) -> bool {
        let (registry, given) = (&self.registries[at], &self.stack[arguments..]);
        let confirmed;
        let (references, trace) = match registry.look_up(given) {
            Lookup::New => return false,
            Lookup::Same(entry) => registry.results(entry),
            Lookup::Different(clashes) => {
                confirmed = self.base_users.and_then(|users| {
                    registry.confirm(&clashes, given, self.graph, users, self.classes)
                });
                match (&confirmed, registry.conflict(&clashes, given, self.graph)) {
                    (Some((references, trace)), _) => (&references[..], &trace[..]),
                    (None, None) => return false,
                    (None, Some((entry, conflict))) => {
                        self.faults.push(conflict);
                        registry.results(entry)
                    }
                }
            }
        };
        append(self.stack, references);
        match (&mut self.trace[nodes..nodes + trace.len()], trace) {
            // A class and its library are by far the commonest.
            ([a, b], &[library, class]) => (*a, *b) = (library, class),
            (nodes, _) => nodes.copy_from_slice(trace),
        }
        true
    }
}

/// Appends a step's row to `out`. An absent value leaves what the row has: a default, or nothing.
#[inline]
fn fill(out: &mut Vec<Cell>, store: &mut Store, step: &StepPlan, values: &[Cell]) {
    let start = out.len();
    append(out, &step.row);
    let row = &mut out[start..];
    for (hole, &value) in step.holes.iter().zip(values).filter(|(_, value)| value.is_set()) {
        row[hole.position] = match hole.fill {
            Fill::Plain => value,
            Fill::Single => store.list(&[value]),
            Fill::Wrapped(ty) => wrap(store, value, ty),
            Fill::Member => continue,
        };
    }
}

fn gather(row: &mut [Cell], store: &mut Store, aggregate: &Aggregate, values: &[Cell]) {
    let mut members = Vec::new();
    for member in &aggregate.members {
        let cell = match *member {
            Member::Fixed(cell) => cell,
            Member::Hole(at) => values[at],
        };
        if cell.is_set() && !(aggregate.is_set && members.contains(&cell)) {
            members.push(cell);
        }
    }
    if !members.is_empty() {
        row[aggregate.position] = store.list(&members);
    }
}
