//! Runs a template on a data set, under the rules of instantiation.
//!
//! A call goes through three stages. Its arguments are stored as cells; `checks` holds them against
//! the whole pattern; and `run` carries out the `plan`, asking a `registry` whether each key is new.

mod aggregate;
mod checks;
mod lists;
mod plan;
mod registry;
mod run;
#[cfg(test)]
mod tests;
mod values;

pub(crate) use values::Arguments;

use crate::classes::ReferenceData;
use crate::graph::Graph;
use crate::report::Finding;
use crate::store::Cell;
use crate::template::pattern::{NodeId, Pattern};
use crate::template::{ParameterSet, Template};
use checks::{Checks, SettledClasses};
use hashbrown::HashMap;
use plan::Plan;
use registry::Seen;
use run::Run;
use std::collections::BTreeSet;

/// What a data set remembers of the templates that have run on it.
#[derive(Default)]
pub(crate) struct Instantiation {
    /// By the template's address.
    prepared: HashMap<usize, Prepared>,
    seen: Seen,
    settled: SettledClasses,
    /// The value of each variable of the last call's pattern.
    values: Vec<Cell>,
    row: Vec<Cell>,
    rounds: Vec<(NodeId, Cell)>,
}

/// What a call made or found again.
pub(crate) struct Made<'a> {
    pub pattern: &'static Pattern,
    /// Unset for the nodes of blocks that did not run.
    pub nodes: &'a [Cell],
    /// The instance of each node of a loop, in each round.
    pub rounds: &'a [(NodeId, Cell)],
    pub warnings: Vec<Finding>,
}

struct Prepared {
    pattern: &'static Pattern,
    plan: Plan,
    /// Made anew when the reference data changes.
    checks: Option<Checks>,
}

impl Instantiation {
    pub fn forget_classes(&mut self) {
        self.prepared.values_mut().for_each(|prepared| prepared.checks = None);
        self.settled = SettledClasses::default();
    }

    /// The libraries of the classes that calls have given and that could not be looked up.
    pub fn unchecked_libraries(&self, graph: &Graph, classes: &ReferenceData) -> Vec<String> {
        let unchecked = |&(class, library): &(Cell, Cell)| {
            let (class, library) = graph.store.as_text(class).zip(graph.store.as_text(library))?;
            (!classes.holds(library) && !classes.knows(library, class)).then_some(library)
        };
        let libraries: BTreeSet<&str> = self.settled.all.iter().filter_map(unchecked).collect();
        libraries.into_iter().map(str::to_owned).collect()
    }

    /// A finding about an argument has its name as attribute.
    pub fn call(
        &mut self,
        graph: &mut Graph,
        classes: &ReferenceData,
        template: &'static Template,
        arguments: Arguments,
    ) -> Result<Made<'_>, Vec<Finding>> {
        let Self { prepared, seen, settled, values, row, rounds } = self;
        let mut registries = seen.registries(classes);
        let Prepared { pattern, plan, checks } =
            prepared.entry(template.address()).or_insert_with(|| {
                let pattern = Pattern::of(template);
                Prepared { plan: Plan::new(pattern, graph, &mut registries), pattern, checks: None }
            });

        values.clear();
        values.resize(pattern.nodes.len() + template.parameters.len(), Cell::UNSET);
        rounds.clear();
        let (mut findings, mut new_classes, cells) =
            (Vec::new(), Vec::new(), &mut values[pattern.nodes.len()..]);
        let unusable =
            values::store(template, arguments, &plan.defaults, graph, cells, &mut findings);
        let checks = checks.get_or_insert_with(|| Checks::new(pattern, graph, classes));
        // The checks see one member of each list at a time.
        let longest =
            template.lists().map(|(list, _)| graph.store.members(cells[list]).len()).max();
        let mut given = ParameterSet::EMPTY;
        for position in 0..longest.unwrap_or(1).max(1) {
            template
                .lists()
                .for_each(|(list, _)| values::open(template, list, position, graph, cells));
            given = ParameterSet::matching(&*cells, |cell| cell.is_set()) | unusable;
            new_classes.extend(checks.run(graph, classes, cells, given, settled, &mut findings));
        }
        if arguments.refused.is_some() || findings.iter().any(Finding::is_error) {
            return Err(findings);
        }

        findings.extend(
            Run::new(template, graph, registries, values, row, rounds).all_or_nothing(plan, given),
        );
        if findings.iter().any(Finding::is_error) {
            return Err(findings);
        }
        settled.all.extend(new_classes);
        Ok(Made { nodes: &values[..pattern.nodes.len()], pattern, rounds, warnings: findings })
    }
}
