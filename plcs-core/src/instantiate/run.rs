//! Carries out a plan for one call. A fault does not stop it: the caller rolls everything back at the end.

use super::plan::{Action, KeyedCall, Make, Plan};
use super::registry::{EntryId, Registries, RegistryId};
use crate::graph::Graph;
use crate::report::Finding;
use crate::store::{Cell, InstanceId};
use crate::template::ParameterSet;
use crate::validate;

pub(super) struct Run<'a> {
    graph: &'a mut Graph,
    registries: Registries<'a>,
    /// The value of each variable of the pattern: first the nodes, then the arguments.
    values: &'a mut [Cell],
    row: &'a mut Vec<Cell>,
    faults: Vec<Finding>,
    /// The last instance that was held to the rules of its entity.
    judged: Option<InstanceId>,
    /// The registries that have gained an entry, in order.
    registered: Vec<RegistryId>,
}

impl<'a> Run<'a> {
    pub fn new(
        graph: &'a mut Graph,
        registries: Registries<'a>,
        values: &'a mut [Cell],
        row: &'a mut Vec<Cell>,
    ) -> Self {
        let (faults, registered) = (Vec::new(), Vec::new());
        Self { graph, registries, values, row, faults, judged: None, registered }
    }

    /// Gives the faults. If one is an error, the data set is left as it was.
    pub fn all_or_nothing(mut self, plan: &mut Plan, given: ParameterSet) -> Vec<Finding> {
        let mark = self.graph.store.mark();
        let mut next = 0;
        while let Some(op) = plan.ops.get_mut(next) {
            next += 1;
            match &mut op.action {
                _ if !given.contains_all(op.needs) => {}
                Action::Make(make) => self.make(make),
                Action::Enter { call, skip, last_found } => {
                    if self.reuse(call, last_found) {
                        next += *skip;
                    }
                }
                Action::Leave(call) => self.register(call),
            }
        }
        self.faults.extend(self.graph.store.overflowed.then(crate::report::limits::overflow));
        if self.faults.iter().any(Finding::is_error) {
            self.registered.iter().rev().for_each(|&registry| self.registries.all[registry].pop());
            self.graph.store.roll_back(mark);
        }
        self.graph.touch();
        self.faults.append(self.registries.warnings);
        self.faults
    }

    #[inline]
    fn make(&mut self, make: &Make) {
        let store = &mut self.graph.store;
        make.row.fill(self.row, self.values, store);
        for aggregate in &make.aggregates {
            aggregate.gather(self.row, self.values, store);
        }
        let made = store.push(make.kind, self.row);
        self.values[make.node] = Cell::instance(made);
        if store.overflowed {
            return;
        }
        if !make.aggregates.is_empty() {
            self.faults.extend(validate::on_its_own(self.graph, made));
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
        call.arguments.fill(self.row, self.values, &mut self.graph.store);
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

    fn register(&mut self, call: &KeyedCall) {
        call.arguments.fill(self.row, self.values, &mut self.graph.store);
        self.registries.all[call.registry].push(self.row, &self.values[call.nodes.clone()]);
        self.registered.push(call.registry);
    }
}
