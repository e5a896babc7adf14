//! Carries out a plan for one call. A fault does not stop it: the caller rolls everything back at the end.

use super::aggregate::Aggregate;
use super::plan::{Action, KeyedCall, Make, Op, Plan};
use super::registry::{EntryId, Registries, RegistryId};
use super::values;
use crate::graph::Graph;
use crate::report::Finding;
use crate::store::{Cell, InstanceId};
use crate::template::pattern::NodeId;
use crate::template::{ParameterId, ParameterSet, Template};
use crate::validate;

pub(super) struct Run<'a> {
    template: &'static Template,
    graph: &'a mut Graph,
    registries: Registries<'a>,
    /// The value of each variable of the pattern: first the nodes, then the arguments.
    values: &'a mut [Cell],
    row: &'a mut Vec<Cell>,
    /// The instance of each node of a loop, in each round so far.
    rounds: &'a mut Vec<(NodeId, Cell)>,
    faults: Vec<Finding>,
    /// The last instance that was held to the rules of its entity.
    judged: Option<InstanceId>,
    /// The registries that have gained an entry, in order.
    registered: Vec<RegistryId>,
}

impl<'a> Run<'a> {
    pub fn new(
        template: &'static Template,
        graph: &'a mut Graph,
        registries: Registries<'a>,
        values: &'a mut [Cell],
        row: &'a mut Vec<Cell>,
        rounds: &'a mut Vec<(NodeId, Cell)>,
    ) -> Self {
        let (faults, registered) = (Vec::new(), Vec::new());
        Self { template, graph, registries, values, row, rounds, faults, judged: None, registered }
    }

    /// Gives the faults. If one is an error, the data set is left as it was.
    pub fn all_or_nothing(mut self, plan: &mut Plan, given: ParameterSet) -> Vec<Finding> {
        let mark = self.graph.store.mark();
        self.ops(&mut plan.ops, given);
        self.faults.extend(self.graph.store.overflowed.then(crate::report::limits::overflow));
        if self.faults.iter().any(Finding::is_error) {
            self.registered.iter().rev().for_each(|&registry| self.registries.all[registry].pop());
            self.graph.store.roll_back(mark);
        }
        self.graph.touch();
        self.faults.append(self.registries.warnings);
        self.faults
    }

    /// Recurses once, for a loop.
    fn ops(&mut self, mut ops: &mut [Op], given: ParameterSet) {
        while let [op, rest @ ..] = ops {
            let skipped = match &mut op.action {
                _ if !given.contains_all(op.needs) => 0,
                Action::Make(make) => {
                    self.make(make);
                    0
                }
                Action::Complete(node, aggregates) => {
                    self.complete(self.values[*node].target(), aggregates);
                    0
                }
                Action::Repeat { list, len, nodes } => {
                    self.repeat(*list, nodes, &mut rest[..*len], given);
                    *len
                }
                Action::Enter { call, skip, last_found } => {
                    if self.reuse(call, last_found) {
                        *skip
                    } else {
                        0
                    }
                }
                Action::Leave(call) => {
                    self.register(call);
                    0
                }
            };
            ops = &mut rest[skipped..];
        }
    }

    fn repeat(&mut self, list: ParameterId, nodes: &[NodeId], ops: &mut [Op], given: ParameterSet) {
        let (first, family) =
            (self.values.len() - self.template.parameters.len(), self.template.family(list));
        for position in 0..self.graph.store.members(self.values[first + list.index()]).len() {
            let cells = &mut self.values[first..];
            values::open(self.template, list, position, self.graph, cells);
            let own = ParameterSet::matching(&*cells, |cell| cell.is_set()) & family;
            self.ops(ops, (given - family) | own);
            self.rounds.extend(
                nodes
                    .iter()
                    .map(|&node| (node, std::mem::replace(&mut self.values[node], Cell::UNSET))),
            );
        }
    }

    /// Sets the aggregates of an instance, and holds it to its entity.
    fn complete(&mut self, made: InstanceId, aggregates: &[Aggregate]) {
        let store = &mut self.graph.store;
        if store.overflowed {
            return;
        }
        let (mut row, known) = (store.row(made).to_vec(), self.faults.len());
        self.faults.extend(aggregates.iter().filter_map(|aggregate| {
            aggregate.gather(&mut row, self.values, self.rounds, store).err()
        }));
        store.row_mut(made).copy_from_slice(&row);
        if self.faults.len() == known && !store.overflowed {
            self.faults.extend(validate::on_its_own(self.graph, made));
        }
    }

    #[inline]
    fn make(&mut self, make: &Make) {
        let store = &mut self.graph.store;
        make.row.fill(self.row, self.values, store);
        let made = store.push(make.kind, self.row);
        self.values[make.node] = Cell::instance(made);
        if store.overflowed || make.is_unfinished {
            return;
        }
        if !make.aggregates.is_empty() {
            self.complete(made, &make.aggregates);
        } else if !make.rules.is_empty() {
            // A path often makes one time offset many times over.
            let is_like =
                |other| store.kind(other) == make.kind && store.row(other) == &self.row[..];
            if !self.judged.replace(made).is_some_and(is_like) {
                self.faults.extend(make.rules.broken(self.graph, made));
            }
        }
    }

    /// Whether the call's key has been seen, in which case its nodes are those of the earlier call.
    #[inline]
    fn reuse(&mut self, call: &KeyedCall, last_found: &mut EntryId) -> bool {
        self.fill_arguments(call);
        let nodes = &mut self.values[call.nodes.clone()];
        // One step mostly asks for the same class or organization in every call.
        if let Some(earlier) = self.registries.all[call.registry].nodes_if(*last_found, self.row) {
            match (nodes, earlier) {
                ([a, b], &[library, class]) => (*a, *b) = (library, class),
                (nodes, _) => nodes.copy_from_slice(earlier),
            }
            return true;
        }
        let earlier = match self.registries.earlier(call.registry, self.row, self.graph) {
            Ok(earlier) => earlier,
            Err(doubt) => {
                self.faults.extend(doubt);
                return false;
            }
        };
        nodes.copy_from_slice(&earlier.nodes);
        *last_found = earlier.entry.unwrap_or(*last_found);
        self.faults.extend(earlier.conflict);
        true
    }

    #[inline]
    fn fill_arguments(&mut self, call: &KeyedCall) {
        call.arguments.fill(self.row, self.values, &mut self.graph.store);
        let lists = &mut self.registries.all[call.registry].lists;
        if !lists.parameters.is_empty() {
            lists.enter(self.row, &self.graph.store);
        }
    }

    fn register(&mut self, call: &KeyedCall) {
        self.fill_arguments(call);
        self.registries.all[call.registry].push(self.row, &self.values[call.nodes.clone()]);
        self.registered.push(call.registry);
    }
}
