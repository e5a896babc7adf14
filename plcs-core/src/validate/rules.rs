//! Evaluates the rules of value types and entities, UNIQUE and INVERSE, and the global rules.

use super::population::Population;
use crate::graph::Graph;
use crate::part21::value_text;
use crate::report::{Code, Finding, Severity};
use crate::schema::{self, Inverse, Shape, TypeId, id};
use crate::store::{Cell, InstanceId};
use hashbrown::HashMap;
use plcs_base::calendar;
use plcs_base::rules::{RULES, Rule};
use plcs_base::wording::{counted, excerpt, listed};

/// The rules of one kind that an instance can be held to as soon as it is made.
pub(crate) struct LocalRules(Vec<&'static Rule>);

/// All that applies to the instances of one kind.
struct Applicable {
    has_ranges: bool,
    /// Whether instances with equal values all get the same verdict.
    by_values_alone: bool,
    rules: Vec<&'static Rule>,
    unique: Vec<(TypeId, &'static str, &'static [&'static str])>,
    inverse: Vec<(TypeId, &'static Inverse)>,
}

/// In a file that is not `whole`, the lack of a user says nothing.
pub(crate) fn all_rules(graph: &Graph, whole: bool) -> Vec<Finding> {
    let population = Population::new(graph);
    let applicable: Vec<Option<Applicable>> = graph.shapes.iter().map(Applicable::to).collect();
    let (mut findings, mut keys) = (Vec::new(), HashMap::new());
    // Dates and offsets come in runs. For such a kind, the last values that passed.
    let mut passed: Vec<Option<&[Cell]>> = vec![None; applicable.len()];
    for (index, &kind) in InstanceId::each(graph.store.kinds()) {
        let Some(applicable) = &applicable[kind] else { continue };
        let row = graph.store.row(index);
        let passed = &mut passed[kind];
        if graph.shape(index).slots.len() != row.len()
            || passed.is_some_and(|passed| row.iter().eq(passed))
        {
            continue;
        }
        let (instance, known) = (population.instance(index), findings.len());
        if applicable.has_ranges {
            findings.extend(values_of(graph, index));
        }
        let users_known = || whole && !population.is_obscured(index);
        let broken = applicable.rules.iter().filter(|rule| {
            (rule.holds)(instance) == Some(false) && (!rule.looks_back || users_known())
        });
        findings.extend(broken.map(|rule| broken_rule(graph, index, rule)));
        for &(entity, label, names) in &applicable.unique {
            let key: Vec<Cell> = names
                .iter()
                .map(|name| graph.attribute(index, entity, name).unwrap_or(Cell::UNSET))
                .collect();
            if key.iter().all(|cell| cell.is_set()) {
                let first = *keys.entry((entity, label, key)).or_insert(index);
                findings.extend(
                    (first != index)
                        .then(|| not_unique(graph, [first, index], entity, label, names)),
                );
            }
        }
        for &(entity, inverse) in &applicable.inverse {
            let count = instance.used_in(inverse.domain.base, inverse.via).count();
            let finding = outside_inverse_bounds(graph, index, entity, inverse, count);
            findings.extend(finding.filter(|_| users_known()));
        }
        *passed = (applicable.by_values_alone && findings.len() == known).then_some(row);
    }
    findings
}

/// Why `value` is not in the range of `ty`, if it is not.
pub(crate) fn out_of_range(ty: TypeId, value: f64) -> Option<Finding> {
    let (least, greatest) = schema::range(ty)?;
    (value < least as f64 || value > greatest as f64).then(|| {
        let name = schema::name(ty);
        let message = format!("{value} is out of range: {name} is from {least} to {greatest}");
        Finding::error(Code::Range, message).of_rule(format!("{name}.WR1"))
    })
}

/// Values outside their ranges, and dates outside the calendar.
pub(super) fn values_of(graph: &Graph, index: InstanceId) -> Vec<Finding> {
    let (store, shape) = (&graph.store, graph.shape(index));
    let ranged = shape.slots.iter().zip(store.row(index)).filter_map(|(slot, &cell)| {
        schema::range(slot.domain.base)?;
        let finding = out_of_range(slot.domain.base, store.as_number(cell)?)?;
        let rule = finding.rule().unwrap_or_default().to_owned();
        Some(finding.about(slot.name).reworded(|message| format!("{message} (rule {rule})")))
    });
    let mut findings: Vec<Finding> = ranged.collect();
    if shape.entity == Some(id::CALENDAR_DATE)
        && let &[year, month, day] = store.row(index)
        && let [Some(year), Some(month), Some(day)] =
            [year, month, day].map(|cell| store.as_integer(cell))
        && calendar::is_impossible(year, month, day)
    {
        // The schema has no such rule, so somebody else's file does not fail for it.
        let severity = if graph.is_of_base(index) { Severity::Warning } else { Severity::Error };
        findings.push(
            Finding::error(Code::Date, calendar::explain(year, month, day)).with_severity(severity),
        );
    }
    let name = |finding: Finding| {
        finding.reworded(|message| format!("{}: {message}", graph.describe(index)))
    };
    findings.into_iter().map(|finding| graph.locate(index, name(finding))).collect()
}

impl LocalRules {
    pub fn of(shape: &Shape) -> Self {
        Self(RULES.iter().filter(|rule| !rule.looks_back && shape.is(rule.entity)).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn broken(&self, graph: &Graph, index: InstanceId) -> Vec<Finding> {
        let population = Population::new(graph);
        let broken =
            self.0.iter().filter(|rule| (rule.holds)(population.instance(index)) == Some(false));
        broken.map(|rule| broken_rule(graph, index, rule)).collect()
    }
}

impl Applicable {
    fn to(shape: &Shape) -> Option<Self> {
        let declared = || shape.entities.iter().filter_map(|&id| Some((id, schema::entity(id)?)));
        let unique = declared()
            .flat_map(|(id, e)| e.unique.iter().map(move |&(label, names)| (id, label, names)));
        let all = Self {
            by_values_alone: matches!(shape.entity, Some(id::CALENDAR_DATE | id::TIME_OFFSET)),
            has_ranges: shape.slots.iter().any(|slot| schema::range(slot.domain.base).is_some()),
            rules: RULES.iter().filter(|rule| shape.is(rule.entity)).collect(),
            unique: unique.collect(),
            inverse: declared()
                .flat_map(|(id, e)| e.inverse.iter().map(move |inverse| (id, inverse)))
                .collect(),
        };
        let any = all.has_ranges || all.rules.len() + all.unique.len() + all.inverse.len() > 0;
        (any && shape.has_layout()).then_some(all)
    }
}

fn broken_rule(graph: &Graph, index: InstanceId, rule: &Rule) -> Finding {
    let (code, name) =
        (if rule.is_global() { Code::GlobalRule } else { Code::EntityRule }, rule.name());
    let message = format!("{} breaks the rule {name}: {}", graph.describe(index), rule.demand);
    graph.locate(index, Finding::error(code, message).of_rule(name))
}

fn not_unique(
    graph: &Graph,
    [first, index]: [InstanceId; 2],
    entity: TypeId,
    label: &str,
    names: &[&str],
) -> Finding {
    let shown = |name: &&str| {
        let cell = graph.attribute(index, entity, name).unwrap_or(Cell::UNSET);
        format!("`{name}` {}", excerpt(&value_text(&graph.store, cell)))
    };
    let (name, key) =
        (format!("{}.{label}", schema::name(entity)), listed(names.iter().map(shown), "and"));
    let message = format!(
        "{} breaks the rule {name}: #{} has {key} too",
        graph.describe(index),
        graph.store.number(first)
    );
    graph.locate(index, Finding::error(Code::UniqueRule, message).of_rule(name))
}

fn outside_inverse_bounds(
    graph: &Graph,
    index: InstanceId,
    entity: TypeId,
    inverse: &Inverse,
    count: usize,
) -> Option<Finding> {
    let bounds = inverse.domain.bounds.filter(|bounds| !bounds.hold(count))?;
    let message = format!(
        "{} is the `{}` of {} of {}, but its inverse attribute `{}` needs {}",
        graph.describe(index),
        inverse.via,
        counted(count, "instance"),
        schema::name(inverse.domain.base),
        inverse.name,
        bounds.describe(),
    );
    let rule = format!("{}.{}", schema::name(entity), inverse.name);
    Some(graph.locate(
        index,
        Finding::error(Code::InverseBound, message).on_attribute(inverse.name).of_rule(rule),
    ))
}
