//! Finds instances that break a template's uniqueness constraints.

use super::found::{Found, says_nothing};
use super::program::Constant;
use super::search::Search;
use super::solve::Others;
use super::verdicts::Verdicts;
use super::{Population, key_text};
use crate::graph::Graph;
use crate::report::{Code, Finding, Severity};
use crate::store::{Cell, InstanceId, Tag};
use crate::template::pattern::{Node, Pattern};
use crate::template::{Catalogue, Constraint, ParameterId, ParameterSet, Status, Template};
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

    /// The duplicate as `plcs check` reports it. It is an error, unless the file can also be read so that the
    /// keys differ, or the template is reconstructed or a helper.
    pub fn finding(&self) -> &Finding {
        &self.finding
    }
}

impl fmt::Display for Duplicate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.finding.message())
    }
}

/// The body of every template's `validate_uniqueness`: the duplicates in the reading that `find` gives.
pub(crate) fn duplicates(template: &'static Template, population: Population) -> Vec<Duplicate> {
    survey(template, population, &HashSet::new()).0
}

/// What `plcs check` says: those, the ones that only other readings have, and where the search gave up.
pub(crate) fn uniqueness_findings(
    template: &'static Template,
    population: Population,
    catalogue: &Catalogue,
) -> Vec<Finding> {
    let (mut duplicates, mut doubts) = survey(template, population, &HashSet::new());
    if template.status == Status::Helper && !(duplicates.is_empty() && doubts.is_empty()) {
        (duplicates, doubts) =
            survey(template, population, &made_apart(template, population, catalogue));
    }
    duplicates.into_iter().map(|duplicate| duplicate.finding).chain(doubts).collect()
}

/// The instances of a helper's entities that other templates make for themselves, and so do not share.
fn made_apart(
    helper: &Template,
    population: Population,
    catalogue: &Catalogue,
) -> HashSet<InstanceId> {
    let mut all = HashSet::new();
    for pattern in catalogue.iter().filter(|other| !other.is(helper)).map(Pattern::of) {
        let is_apart = |node: &Node| {
            !node.is_shared()
                && helper
                    .constraints
                    .iter()
                    .any(|constraint| constraint.instance().ty() == node.entity)
        };
        if pattern.nodes.iter().any(is_apart) {
            let search = Search::new(pattern, population.graph);
            for found in
                search.all(population, Others::None).found.iter().filter(|found| found.is_exact())
            {
                all.extend(
                    found
                        .instances()
                        .filter(|&(spot, _)| is_apart(&search.pattern.nodes[spot]))
                        .map(|(_, instance)| instance),
                );
            }
        }
    }
    all
}

fn survey(
    template: &'static Template,
    population: Population,
    exempt: &HashSet<InstanceId>,
) -> (Vec<Duplicate>, Vec<Finding>) {
    if template.constraints.is_empty() {
        return Default::default();
    }
    let (graph, search) = (population.graph, Search::new(Pattern::of(template), population.graph));
    let outcome = search.all(population, Others::Ties);
    let (mut duplicates, mut doubts) = (Vec::new(), Vec::new());
    for constraint in template.constraints {
        let mut keys = Keys::new(graph, search.pattern, constraint);
        let keyed: Vec<(&Found, InstanceId)> = outcome
            .found
            .iter()
            .filter_map(|found| {
                Some((found, keys.instance(found).filter(|instance| !exempt.contains(instance))?))
            })
            .collect();
        for &(found, instance) in &keyed {
            duplicates.extend(keys.enter(found.arguments(), instance, keys.is_certain(found)));
        }
        for &(found, instance) in keyed.iter().filter(|(found, _)| !found.doubt.others.is_empty()) {
            let others = found.doubt.others.iter().map(|other| found.arguments_of(other));
            doubts.extend(
                others
                    .filter_map(|arguments| keys.enter(&arguments, instance, false))
                    .map(|duplicate| duplicate.finding),
            );
        }
    }
    doubts.extend(Verdicts { graph, pattern: search.pattern }.gave_up(&outcome.gave_up));
    (duplicates, doubts)
}

/// The keys that have been seen under one constraint.
struct Keys<'a> {
    graph: &'a Graph,
    pattern: &'a Pattern,
    constraint: &'static Constraint,
    parameters: ParameterSet,
    /// One for each parameter of the key.
    defaults: Vec<Option<Constant>>,
    /// The first instance that may have the key, and the first that is sure to.
    holders: HashMap<Vec<Key>, (InstanceId, Option<InstanceId>)>,
    reported: HashSet<(InstanceId, InstanceId)>,
}

impl<'a> Keys<'a> {
    fn new(graph: &'a Graph, pattern: &'a Pattern, constraint: &'static Constraint) -> Self {
        let defaults = constraint
            .key
            .iter()
            .map(|&at| Some(Constant::new(&graph.store, pattern.template.parameters[at].default?)))
            .collect();
        let parameters = constraint.owners().collect();
        Self {
            graph,
            pattern,
            constraint,
            parameters,
            defaults,
            holders: HashMap::new(),
            reported: HashSet::new(),
        }
    }

    /// The instance that an occurrence's key identifies, if it has a key.
    ///
    /// An instance of a subtype has none. Another template may make it, under keys of its own.
    fn instance(&self, found: &Found) -> Option<InstanceId> {
        let values = self.constraint.key.iter().map(|&at| found.arguments()[at]);
        let has_key = !says_nothing(values)
            && (found.undetermined(self.pattern) & self.parameters).is_empty();
        found.keyed(self.pattern, self.graph, self.constraint).filter(|_| has_key)
    }

    fn is_certain(&self, found: &Found) -> bool {
        (found.doubt.parameters & self.parameters).is_empty()
    }

    fn enter(
        &mut self,
        arguments: &[Cell],
        instance: InstanceId,
        is_certain: bool,
    ) -> Option<Duplicate> {
        // A placeholder that the file leaves out is the default, so the default counts as absent.
        let value = |(&at, default): (&ParameterId, &Option<Constant>)| {
            let is_default =
                default.is_some_and(|default| default.matches(&self.graph.store, arguments[at]));
            Key::new(self.graph, if is_default { Cell::UNSET } else { arguments[at] })
        };
        let key = self.constraint.key.iter().zip(&self.defaults).map(value).collect();
        let (first, sure) = self.holders.entry(key).or_insert((instance, None));
        let sure =
            is_certain.then(|| *sure.get_or_insert(instance)).filter(|&sure| sure != instance);
        let first = sure.unwrap_or(*first);
        let pair = (first.min(instance), first.max(instance));
        (first != instance && self.reported.insert(pair))
            .then(|| self.duplicate(arguments, pair, sure.is_some()))
    }

    fn duplicate(
        &self,
        arguments: &[Cell],
        (first, later): (InstanceId, InstanceId),
        is_certain: bool,
    ) -> Duplicate {
        let Self { graph, constraint, .. } = *self;
        let template = constraint.template;
        let message = format!(
            "{} and #{} {} the key {}, against the uniqueness constraint \"{}\" of {}",
            graph.describe(later),
            graph.store.number(first),
            if is_certain { "share" } else { "may share" },
            key_text(graph, constraint, arguments),
            constraint.name,
            template.name,
        );
        let severity = if is_certain && !template.status.is_inferred() {
            Severity::Error
        } else {
            Severity::Warning
        };
        let finding = Finding::error(Code::Uniqueness, message)
            .with_severity(severity)
            .of_rule(constraint.name);
        let finding = finding.with_help(
            (!is_certain).then(|| "the file can also be read so that their keys differ".to_owned()),
        );
        let value = |at| template.argument(graph, at, arguments).spelt().into_owned();
        Duplicate {
            constraint,
            key: constraint.owners().map(value).collect(),
            instances: (graph.store.number(first), graph.store.number(later)),
            finding: graph.locate(later, finding),
        }
    }
}

/// One value of a key. A NUMBER is the same whether it is written as an integer or as a real.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Key {
    Cell(Cell),
    Number(u64),
    /// A hash of the members.
    List(u64),
}

impl Key {
    pub fn new(graph: &Graph, cell: Cell) -> Self {
        let plain = matches!(cell.tag(), Tag::Integer | Tag::Real);
        graph
            .store
            .as_number(cell)
            .filter(|_| plain)
            .map_or(Self::Cell(cell), |value| Self::Number(value.to_bits()))
    }
}
