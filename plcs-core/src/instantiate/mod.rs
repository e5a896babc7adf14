//! Runs a template on a data set, under the rules of instantiation.

mod checks;
mod path;
mod plan;
mod registry;

pub use path::Path;

use crate::argument::Given;
use crate::data::RawRef;
use crate::store::{Cell, Users};
use crate::template::pattern::{Pattern, bits};
use crate::{Code, DataSet, Error, Finding, Template, limits};
use checks::{Checks, SettledClasses};
use hashbrown::HashMap;
use plan::Plan;
use plcs_base::wording::listed;
use registry::Registry;
use std::sync::Arc;

/// What a data set remembers of the templates that have run on it.
#[derive(Default)]
pub(crate) struct Instantiation {
    /// From a template's address to its position in the three lists below.
    positions: HashMap<usize, usize>,
    plans: Vec<Plan>,
    registries: Vec<Registry>,
    /// Only for the templates that were called from outside.
    checks: Vec<Option<Checks>>,
    settled: SettledClasses,
    /// The uses among the instances that were read, once a constraint has needed them.
    base_users: Option<Users>,
    /// The arguments and references of the calls that are running.
    stack: Vec<Cell>,
    /// For each node of the last call's pattern, its instance, if it ran.
    trace: Vec<Cell>,
    row: Vec<Cell>,
}

/// What a call made or found again.
pub(crate) struct Made<'a> {
    pub pattern: &'a Arc<Pattern>,
    pub nodes: &'a [Cell],
}

impl Instantiation {
    pub fn forget_classes(&mut self) {
        self.checks.fill_with(|| None);
        self.settled = SettledClasses::default();
    }
}

impl DataSet {
    /// Calls `template` with one value for each of its parameters.
    ///
    /// `refused` has a bit for each argument that the caller could not read. The others are
    /// still checked, but the call fails. A finding about an argument has its name as attribute.
    pub(crate) fn call(
        &mut self,
        template: &'static Template,
        given: &[Given],
        refused: Option<u128>,
    ) -> Result<Made<'_>, Vec<Finding>> {
        let Self { graph, instantiation: state, reference_data, warnings, .. } = self;
        let (may_run, mut refused) = (refused.is_none(), refused.unwrap_or_default());
        let at = state.prepare(template, graph, reference_data);
        let (mut findings, mut missing) = (Vec::new(), 0u128);
        state.stack.clear();
        for (position, (parameter, value)) in template.parameters.iter().zip(given).enumerate() {
            let mut cell = graph.intern(value, parameter.ty).unwrap_or_else(|fault| {
                findings.push(fault.about(parameter.name));
                refused |= 1 << position;
                Cell::UNSET
            });
            if !cell.is_set() && refused >> position & 1 == 0 {
                cell = state.plans[at].defaults[position];
                missing |= u128::from(parameter.is_mandatory()) << position;
            }
            state.stack.push(cell);
        }
        if missing != 0 {
            findings.push(lacking(template, missing));
        }
        let checks =
            state.checks[at].get_or_insert_with(|| Checks::new(template, graph, reference_data));
        let classes = checks.run(
            graph,
            reference_data,
            &state.stack,
            refused | missing,
            &state.settled,
            &mut findings,
        );
        if !may_run || findings.iter().any(Finding::is_error) {
            return Err(findings);
        }

        let mark = graph.store.mark();
        let mut path = Path::new(graph, reference_data, state);
        path.run_outermost(at);
        let (faults, registered) = path.outcome();
        findings.extend(faults);
        findings.extend(graph.store.overflowed.then(limits::overflow));
        if findings.iter().any(Finding::is_error) {
            registered.iter().rev().for_each(|&plan| state.registries[plan].pop());
            graph.store.roll_back(mark);
            return Err(findings);
        }
        graph.touch();
        state.settled.extend(classes);
        warnings.append(&mut findings);
        let checks = state.checks[at].as_ref().ok_or_else(Vec::new)?;
        Ok(Made { pattern: &checks.pattern, nodes: &state.trace })
    }
}

/// The end of every instantiation function.
pub(crate) fn instantiate(
    template: &'static Template,
    given: &[Given],
    data: &mut DataSet,
    references: &mut [RawRef],
) -> Result<(), Error> {
    let made = data.call(template, given, None).map_err(Error::invalid)?;
    for (reference, &node) in references.iter_mut().zip(&made.pattern.calls[0].references) {
        reference.number = made.nodes[node].payload().into();
    }
    for reference in references {
        *reference = data.graph.reference(reference.number as u32);
    }
    Ok(())
}

fn lacking(template: &Template, missing: u128) -> Finding {
    let names =
        listed(bits(missing).map(|at| format!("`{}`", template.parameters[at].name)), "and");
    let plural = if missing.count_ones() == 1 { "" } else { "s" };
    let finding = Finding::error(
        Code::MissingArgument,
        format!("{} is missing the mandatory argument{plural} {names}", template.name),
    );
    finding.on_attribute(template.parameters[missing.trailing_zeros() as usize].name)
}
