//! What an extraction says of the records that are not exact, and of calls that would not run.

use super::keys::Keys;
use crate::graph::Graph;
use crate::recognise::{Deviation, Explanation, Found, Standing, Verdicts};
use crate::report::{Code, Finding};
use crate::store::InstanceId;
use plcs_base::wording::counted;

/// For a full extraction.
pub(super) fn of_all(graph: &Graph, explanation: &Explanation) -> Vec<Finding> {
    let mut findings = explanation.limits(graph);
    for (verdicts, records) in explanation.by_template(graph) {
        let standing = |wanted: Standing| {
            records
                .clone()
                .filter(move |record| record.standing == wanted)
                .map(|record| &record.found)
        };
        findings.extend(verdicts.ambiguous(standing(Standing::Call)));
        findings.extend(verdicts.undetermined(standing(Standing::Call)));
        findings.extend(verdicts.twins(records.clone()));
        let in_pieces = format!(
            "so that nothing is lost, such a record is written as smaller calls and entity lines; `--template {}` gives it as one call",
            verdicts.pattern.template.name
        );
        for (deviation, warning) in verdicts.deviations(records.clone().map(|record| &record.found))
        {
            findings
                .push(warning.with_help(
                    (deviation != Deviation::UnsetAttribute).then(|| in_pieces.clone()),
                ));
        }
        if let Some(first) = standing(Standing::Entangled).next() {
            let what =
                "an instance is shared with another record, where each call would make its own";
            let warning = verdicts.warning(
                Code::NotExtracted,
                standing(Standing::Entangled).count(),
                first.instance(),
                what,
            );
            findings.push(warning.with_help(in_pieces));
        }
    }
    findings
}

/// For the occurrences of one template.
pub(super) fn of_one(
    verdicts: &Verdicts,
    all: &[Found],
    explanation: &Explanation,
) -> Vec<Finding> {
    let mut findings: Vec<Finding> =
        verdicts.deviations(all.iter()).into_iter().map(|(_, warning)| warning).collect();
    findings.extend(verdicts.ambiguous(all.iter()));
    findings.extend(verdicts.undetermined(all.iter()));
    let template = verdicts.pattern.template;
    for (own, records) in explanation.by_template(verdicts.graph) {
        let concern_it = records.filter(|record| {
            own.pattern.template.is(template) || record.twin.is_some_and(|twin| twin.is(template))
        });
        findings.extend(own.twins(concern_it));
    }
    findings
}

pub(super) fn repeats(graph: &Graph, keys: &Keys) -> Option<Finding> {
    let &first = keys.originals.keys().min()?;
    let message = format!(
        "{} and {} repeat a class, an organization or the like that the file has already; calls make each only once",
        graph.describe(first),
        counted(keys.originals.len() - 1, "other instance"),
    );
    Some(graph.locate(first, Finding::warning(Code::Uniqueness, message)))
}

/// `broken` has the rules that the instances break, and `entities` those that are written as entity lines.
pub(super) fn refusal(
    graph: &Graph,
    mut broken: Vec<Finding>,
    entities: &[InstanceId],
) -> Option<Finding> {
    for &instance in entities {
        let mut values = graph.shape(instance).slots.iter().zip(graph.store.row(instance));
        if let Some((slot, _)) = values.find(|(slot, value)| slot.is_mandatory() && !value.is_set())
        {
            let message = format!(
                "{}: `{}` is mandatory, but has no value",
                graph.describe(instance),
                slot.name
            );
            broken.push(graph.locate(instance, Finding::error(Code::MissingValue, message)));
        }
    }
    let more = broken.len().checked_sub(1)?;
    let rest = if more == 0 {
        String::new()
    } else {
        format!(", and for {}", counted(more, "more fault"))
    };
    let first = broken.swap_remove(0).with_severity(crate::report::Severity::Warning);
    Some(first.with_help(format!("`plcs expand` will refuse these calls for it{rest}")))
}
