//! What a template's compiled path calls to make an instance or to call another template.

use super::Instantiation;
use super::plan::{Action, Aggregate, Fill, Member, Plan, StepPlan};
use super::registry::{Lookup, Registry};
use crate::argument::wrap;
use crate::data::Graph;
use crate::store::{Cell, Store, Tag, Users, append};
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
    /// The last instance that was held to the rules of its entity.
    judged: Option<u32>,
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

    #[inline]
    pub fn make(&mut self, step: usize, values: &[Cell]) -> Cell {
        let step = &self.frame.steps[step];
        self.row.clear();
        fill(self.row, step, values);
        self.store_row(step, values)
    }

    /// Returns the references that the step takes.
    #[inline]
    pub fn call<const N: usize>(&mut self, step: usize, values: &[Cell]) -> [Cell; N] {
        let (step, start) = (&self.frame.steps[step], self.stack.len());
        let Action::Call { plan, takes } = &step.action else { return [Cell::UNSET; N] };
        fill(self.stack, step, values);
        if step.wraps {
            convert(&mut self.stack[start..], &mut self.graph.store, step, values);
        }
        let references = self.stack.len();
        self.run(*plan, start, self.frame.nodes + step.offset);
        let taken = std::array::from_fn(|at| self.stack[references + takes[at]]);
        self.stack.truncate(start);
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
            judged: None,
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

    fn store_row(&mut self, step: &StepPlan, values: &[Cell]) -> Cell {
        let Action::Make { kind, aggregates, rules } = &step.action else { return Cell::UNSET };
        let store = &mut self.graph.store;
        if step.wraps {
            convert(self.row, store, step, values);
        }
        for aggregate in aggregates {
            gather(self.row, store, aggregate, values);
        }
        let index = store.push(*kind, self.row);
        if !aggregates.is_empty() && !store.overflowed {
            self.faults.extend(validate::on_its_own(self.graph, index));
        } else if !rules.is_empty() && !store.overflowed {
            // A path often makes one time offset many times over.
            let is_like = |other| store.kind(other) == *kind && store.row(other) == &self.row[..];
            if !self.judged.replace(index).is_some_and(is_like) {
                self.faults.extend(rules.broken(self.graph, index));
            }
        }
        self.trace[self.frame.nodes + step.offset] = Cell::instance(index);
        Cell::instance(index)
    }

    /// Runs a template on the arguments at the top of the stack, and leaves its references after them.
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
///
/// It is inlined into each step, where the number of values is known and the branches are the step's own.
#[inline]
fn fill(out: &mut Vec<Cell>, step: &StepPlan, values: &[Cell]) {
    let start = out.len();
    append(out, &step.row);
    let row = &mut out[start..];
    for (hole, &value) in step.holes[..values.len()].iter().zip(values) {
        match hole.fill {
            Fill::Plain if value.is_set() => row[hole.position] = value,
            Fill::OneInstance if value.is_set() => {
                row[hole.position] = Cell::new(Tag::OneInstance, value.payload())
            }
            _ => {}
        }
    }
}

/// Fills in the values that need the store.
fn convert(row: &mut [Cell], store: &mut Store, step: &StepPlan, values: &[Cell]) {
    for (hole, &value) in step.holes.iter().zip(values).filter(|(_, value)| value.is_set()) {
        if let Fill::Wrapped(ty) = hole.fill {
            row[hole.position] = wrap(store, value, ty);
        }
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
