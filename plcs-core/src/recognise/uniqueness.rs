//! Finds instances that break a template's uniqueness constraints.

use super::Population;
use super::matcher::{Matcher, says_nothing};
use crate::report::{Code, Finding, Severity};
use crate::store::Cell;
use crate::template::pattern::Pattern;
use crate::template::{Constraint, Template};
use hashbrown::{HashMap, HashSet};
use std::fmt;

/// Two distinct instances that share the key of a constraint. A template's `validate_uniqueness` gives them.
///
/// Where more than two share a key, each later one is paired with the first.
#[derive(Clone, Debug)]
pub struct Duplicate {
    constraint: &'static Constraint,
    key: Vec<String>,
    instances: (u64, u64),
    finding: Finding,
}

impl Duplicate {
    /// The constraint.
    pub fn constraint(&self) -> &'static Constraint {
        self.constraint
    }

    /// The key's values, spelt as a call would give them, in the order of [`Constraint::key`].
    pub fn key(&self) -> &[String] {
        &self.key
    }

    /// The numbers of the two instances, in the order of the file.
    pub fn instances(&self) -> (u64, u64) {
        self.instances
    }

    /// The duplicate as `plcs check` reports it: a warning if the template is reconstructed or a helper, else an error.
    pub fn finding(&self) -> &Finding {
        &self.finding
    }
}

impl fmt::Display for Duplicate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.finding.message())
    }
}

/// The body of every template's `validate_uniqueness`.
pub(crate) fn duplicates(template: &'static Template, population: Population) -> Vec<Duplicate> {
    if template.constraints.is_empty() {
        return Vec::new();
    }
    let (pattern, graph) = (Pattern::new(template), population.graph);
    let all = Matcher::new(&pattern, population).all();
    let mut duplicates = Vec::new();
    for constraint in template.constraints {
        let node = pattern.references()[usize::from(constraint.instance)];
        let (mut first_with, mut reported) = (HashMap::new(), HashSet::new());
        for found in &all {
            let values = constraint.key.iter().map(|&at| found.arguments[at]);
            if says_nothing(values)
                || constraint.key.iter().any(|&at| found.undetermined(&pattern).contains(at))
            {
                continue;
            }
            let key: Vec<Key> =
                constraint.key.iter().map(|&at| Key::new(graph, found.arguments[at])).collect();
            let instance = found.nodes[node].target();
            let first = *first_with.entry(key).or_insert(instance);
            if first == instance || !reported.insert((first, instance)) {
                continue;
            }
            let message = format!(
                "{} and #{} share the key {}, against the uniqueness constraint \"{}\" of {}",
                graph.describe(instance),
                graph.store.number(first),
                super::key_text(graph, constraint, &found.arguments),
                constraint.name,
                template.name,
            );
            let ours = template.status.is_inferred();
            let finding = Finding::error(Code::Uniqueness, message).with_severity(if ours {
                Severity::Warning
            } else {
                Severity::Error
            });
            let value =
                |(&at, parameter): (&crate::template::ParameterId, &crate::template::Parameter)| {
                    graph.given(found.arguments[at], parameter.ty).spelt().into_owned()
                };
            duplicates.push(Duplicate {
                constraint,
                key: constraint.key.iter().zip(constraint.key()).map(value).collect(),
                instances: (graph.store.number(first), graph.store.number(instance)),
                finding: graph.locate(instance, finding.of_rule(constraint.name)),
            });
        }
    }
    duplicates
}

/// One value of a key. A NUMBER is the same whether it is written as an integer or as a real.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Key {
    Cell(Cell),
    Number(u64),
}

impl Key {
    pub fn new(graph: &crate::graph::Graph, cell: Cell) -> Self {
        let plain = matches!(cell.tag(), crate::store::Tag::Integer | crate::store::Tag::Real);
        graph
            .store
            .as_number(cell)
            .filter(|_| plain)
            .map_or(Self::Cell(cell), |value| Self::Number(value.to_bits()))
    }
}
