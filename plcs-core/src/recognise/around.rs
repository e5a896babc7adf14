//! Finds the occurrences that hand back one instance, by walking from it to their roots.

use super::Population;
use super::claims::Claims;
use super::explore::Explorer;
use super::found::Found;
use super::program::Program;
use super::search::{Search, roots, shares};
use super::solve::Others;
use crate::graph::Graph;
use crate::store::{Cell, InstanceId};
use crate::template::pattern::{NodeId, Pattern};
use crate::template::{Template, Variable};
use hashbrown::HashMap;
use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, PoisonError};

/// The searches that have been readied for a data set, by the template's address, each with the size that it had then.
#[derive(Default)]
pub(crate) struct Searches(Mutex<HashMap<usize, (usize, Arc<Search>)>>);

impl Searches {
    pub fn of(&self, template: &'static Template, graph: &Graph) -> Arc<Search> {
        let mut all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, search)) =
            all.get(&template.address()).filter(|(size, _)| *size == graph.store.len())
        {
            return search.clone();
        }
        let search = Arc::new(Search::new(Pattern::of(template), graph));
        all.insert(template.address(), (graph.store.len(), search.clone()));
        search
    }
}

impl Search {
    /// They are read as `all` reads them: together with their rivals for what hangs on an instance that they share.
    pub fn handing_back(&self, population: Population, instance: InstanceId) -> Vec<Found> {
        let (pattern, claims) = (self.pattern, Claims::default());
        let hands_it_back = |found: &Found| {
            pattern.references().iter().any(|&node| found.nodes()[node] == Cell::instance(instance))
        };
        let [program] = &self.programs[..] else {
            return self
                .all(population, Others::Ties)
                .found
                .into_iter()
                .filter(hands_it_back)
                .collect();
        };
        let search = |starts: &[(Variable, InstanceId)]| {
            let mut explorer = Explorer::new(pattern, program, population, &claims);
            let walked: Option<Vec<_>> = starts
                .iter()
                .map(|&(variable, start)| self.walk(program, population, variable, start))
                .collect();
            let roots = match walked {
                Some(walked) => {
                    shares(&explorer, BTreeSet::from_iter(walked.into_iter().flatten()).into_iter())
                        .collect()
                }
                None => roots(&explorer).collect(),
            };
            self.complete(&mut explorer, roots, Others::Ties, &mut Vec::new())
        };
        let fitting = pattern
            .references()
            .iter()
            .filter(|&&node| population.graph.shape(instance).is(pattern.nodes[node].entity));
        let mut starts: Vec<_> = fitting.map(|node| (node.variable(), instance)).collect();
        let (mut all, own) = (search(&starts), starts.len());
        let is_loose =
            |head: NodeId| program.steps[head].parent.is_none() && !pattern.nodes[head].is_shared();
        for branch in program.branches.iter().filter(|branch| is_loose(branch.head)) {
            // Without an anchor, every occurrence is a rival. No walk leads from such a head, which says so.
            let start = |found: &Found| match branch.anchor {
                Some((anchor, _)) => Some((anchor, found.values(None)[anchor].as_instance()?)),
                None => Some((branch.head.variable(), instance)),
            };
            starts.extend(all.iter().filter_map(start));
        }
        if starts.len() > own {
            starts.sort_unstable();
            starts.dedup();
            all = search(&starts);
        }
        all.retain(hands_it_back);
        all
    }

    /// The instances that may be the root, where a variable is `start`. `None` if nothing leads from it to the root.
    fn walk(
        &self,
        program: &Program,
        population: Population,
        mut variable: Variable,
        start: InstanceId,
    ) -> Option<BTreeSet<InstanceId>> {
        let (pattern, Population { graph, users, .. }) = (self.pattern, population);
        let mut here = BTreeSet::from([start]);
        while variable != program.root.variable() {
            let own = Some(NodeId::new(variable.index()))
                .filter(|node| node.index() < pattern.nodes.len());
            let branch =
                own.and_then(|node| program.branches.iter().find(|branch| branch.head == node));
            let mut next = BTreeSet::new();
            if let Some((head, (anchor, slot))) =
                branch.and_then(|branch| Some((branch.head, branch.anchor?)))
            {
                for (row, layout) in
                    here.iter().filter_map(|&instance| program.steps[head].row(graph, instance))
                {
                    graph.store.each_reference(row[layout.slot(slot)], &mut |target| {
                        _ = next.insert(target)
                    });
                }
                variable = anchor;
            } else {
                let uses_it = |&&node: &&NodeId| {
                    pattern.nodes[node].terms().any(|term| pattern.variable(term) == Some(variable))
                };
                let user = match own {
                    Some(node) => program.steps[node].parent?,
                    None => *program.order.iter().find(uses_it)?,
                };
                let all =
                    here.iter().flat_map(|&instance| users.of(instance)).map(|found| found.user());
                next.extend(
                    all.filter(|&instance| graph.shape(instance).is(pattern.nodes[user].entity)),
                );
                variable = user.variable();
            }
            here = next;
        }
        Some(here)
    }
}
