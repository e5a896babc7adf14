//! Runs a template on a data set, under the rules of instantiation.
//!
//! A call goes through three stages. Its arguments are stored as cells; `checks` holds them against
//! the whole pattern; and `run` carries out the `plan`, asking a `registry` whether each key is new.

mod checks;
mod plan;
mod registry;
mod run;
#[cfg(test)]
mod tests;

use crate::classes::ReferenceData;
use crate::graph::Graph;
use crate::report::{Code, Finding};
use crate::store::Cell;
use crate::template::pattern::Pattern;
use crate::template::{ParameterId, ParameterSet, Template};
use crate::value::Given;
use checks::{Checks, SettledClasses};
use hashbrown::HashMap;
use plan::Plan;
use plcs_base::wording::listed_as_code;
use registry::Seen;
use run::Run;
use std::sync::Arc;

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
}

/// The arguments of a call, one for each parameter.
#[derive(Clone, Copy)]
pub(crate) struct Arguments<'a> {
    pub values: &'a [Given<'a>],
    /// If the caller has found a fault, the arguments that it could not read.
    /// The others are still checked, but the call fails.
    pub refused: Option<ParameterSet>,
}

/// What a call made or found again.
pub(crate) struct Made<'a> {
    pub pattern: &'a Arc<Pattern>,
    /// Unset for the nodes of blocks that did not run.
    pub nodes: &'a [Cell],
    pub warnings: Vec<Finding>,
}

struct Prepared {
    pattern: Arc<Pattern>,
    plan: Plan,
    /// Made anew when the reference data changes.
    checks: Option<Checks>,
}

impl Instantiation {
    pub fn forget_classes(&mut self) {
        self.prepared.values_mut().for_each(|prepared| prepared.checks = None);
        self.settled = SettledClasses::default();
    }

    /// A finding about an argument has its name as attribute.
    pub fn call(
        &mut self,
        graph: &mut Graph,
        classes: &ReferenceData,
        template: &'static Template,
        arguments: Arguments,
    ) -> Result<Made<'_>, Vec<Finding>> {
        let Self { prepared, seen, settled, values, row } = self;
        let mut registries = seen.registries(classes);
        let Prepared { pattern, plan, checks } =
            prepared.entry(template.address()).or_insert_with(|| {
                let pattern = Arc::new(Pattern::new(template));
                Prepared {
                    plan: Plan::new(&pattern, graph, &mut registries),
                    pattern,
                    checks: None,
                }
            });

        values.clear();
        values.resize(pattern.nodes.len(), Cell::UNSET);
        let mut findings = Vec::new();
        let unusable = store(template, arguments, &plan.defaults, graph, values, &mut findings);
        let cells = &values[pattern.nodes.len()..];
        let given = ParameterSet::matching(cells, |cell| cell.is_set()) | unusable;
        let checks = checks.get_or_insert_with(|| Checks::new(pattern, graph, classes));
        let new_classes = checks.run(graph, classes, cells, given, settled, &mut findings);
        if arguments.refused.is_some() || findings.iter().any(Finding::is_error) {
            return Err(findings);
        }

        findings.extend(Run::new(graph, registries, values, row).all_or_nothing(plan, given));
        if findings.iter().any(Finding::is_error) {
            return Err(findings);
        }
        settled.extend(new_classes);
        Ok(Made { nodes: &values[..pattern.nodes.len()], pattern, warnings: findings })
    }
}

/// Appends each argument or its default to `cells`. Returns those that are wrong or missing.
fn store(
    template: &Template,
    arguments: Arguments,
    defaults: &[Cell],
    graph: &mut Graph,
    cells: &mut Vec<Cell>,
    findings: &mut Vec<Finding>,
) -> ParameterSet {
    let (mut refused, mut missing) = (arguments.refused.unwrap_or_default(), ParameterSet::EMPTY);
    for (at, (parameter, value)) in
        ParameterId::each(template.parameters.iter().zip(arguments.values))
    {
        let mut cell = graph.intern(value, parameter.ty).unwrap_or_else(|fault| {
            findings.push(fault.about(parameter.name));
            refused.insert(at);
            Cell::UNSET
        });
        if !cell.is_set() && !refused.contains(at) {
            cell = defaults[at];
            if parameter.is_mandatory() {
                missing.insert(at);
            }
        }
        cells.push(cell);
    }
    findings.extend(lacking(template, missing));
    refused | missing
}

fn lacking(template: &Template, missing: ParameterSet) -> Option<Finding> {
    let first = template.names(missing).next()?;
    let names = listed_as_code(template.names(missing), "and");
    let plural = if missing.len() == 1 { "" } else { "s" };
    let message = format!("{} is missing the mandatory argument{plural} {names}", template.name);
    Some(Finding::error(Code::MissingArgument, message).on_attribute(first))
}
