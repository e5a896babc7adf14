//! Holds instances against the schema: first their types, then the rules.

mod population;
mod portability;
mod rules;
#[cfg(test)]
mod tests;
mod types;
mod wording;

pub(crate) use portability::{later_edition, long_strings};
pub(crate) use rules::{LocalRules, all_rules, out_of_range};
pub(crate) use types::{amendments, not_admitted, types_of_file};

use crate::graph::Graph;
use crate::report::Finding;
use crate::schema::Schema;
use crate::store::InstanceId;

pub(crate) fn everything(graph: &Graph, schema: Schema) -> Vec<Finding> {
    let all_types = || types::types(graph, graph.store.instances());
    let (mut findings, rules) =
        crate::system::parallel::join(graph.store.len(), all_types, || all_rules(graph, true));
    findings.extend(rules);
    findings.extend(long_strings(graph));
    if schema == Schema::Iso {
        findings.extend(amendments(graph));
    }
    findings
}

/// What is wrong with a new instance, leaving aside the rules that later instances may yet satisfy.
pub(crate) fn on_its_own(graph: &Graph, index: InstanceId) -> Vec<Finding> {
    let mut findings = types::types(graph, [index]);
    findings.extend(rules::values_of(graph, index));
    findings.extend(LocalRules::of(graph.shape(index)).broken(graph, index));
    findings
}
