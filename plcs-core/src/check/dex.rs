//! Holds a file to the templates that two parties have agreed on.

use crate::graph::Graph;
use crate::recognise::{Deviation, Explained, Explanation, Population, Question, Share};
use crate::report::{Code, Finding, Severity};
use crate::schema::{TypeId, id};
use crate::store::InstanceId;
use crate::template::{Catalogue, Template};
use hashbrown::{HashMap, HashSet};
use plcs_base::wording::{counted, listed, with_article};

/// How many templates a finding names.
const NAMED: usize = 3;

#[derive(Clone, Copy, PartialEq)]
enum State {
    Unexplained,
    /// It is part of a near miss, which has a finding of its own.
    Near,
    /// It is explained, or its group has been seen to.
    Done,
}

pub(super) fn findings(
    population: Population,
    agreed: &[&'static Template],
    catalogue: &Catalogue,
) -> Vec<Finding> {
    let is_agreed = |template: &Template| agreed.iter().any(|other| other.is(template));
    let (templates, others) = catalogue.iter().partition(|template| is_agreed(template));
    let explanation =
        Explanation::new(population, &Question { templates, others, focus: None }, &mut |_, _| {
            true
        });
    let graph = population.graph;
    let mut findings = Vec::new();
    for (verdicts, records) in
        explanation.by_template(graph).filter(|(verdicts, _)| is_agreed(verdicts.pattern.template))
    {
        let found = || records.clone().map(|record| &record.found);
        // `$` in a mandatory attribute has its error already.
        let deviations = verdicts
            .deviations(found())
            .into_iter()
            .filter(|&(kind, _)| kind != Deviation::UnsetAttribute);
        findings.extend(deviations.map(|(_, warning)| warning));
        findings
            .extend(verdicts.ambiguous(found()).into_iter().chain(verdicts.twins(records.clone())));
    }
    findings.extend(explanation.limits(graph));
    let near_misses = explanation.near_misses.iter().map(|near| near.near_miss.finding().clone());
    findings.extend(near_misses.map(|finding| finding.with_severity(Severity::Error)));

    let (mut own, mut foreign): (Vec<&Explained>, Vec<&Explained>) = explanation
        .records
        .iter()
        .partition(|record| is_agreed(explanation.pattern(record.search).template));
    let added = admit_characterizations(population, &explanation, &mut own, &mut foreign);
    let foreign = foreign.into_iter().filter(|record| !record.is_part);
    let names: HashMap<InstanceId, &str> = foreign
        .map(|record| (record.found.instance(), explanation.pattern(record.search).template.name))
        .collect();
    let (mut states, mut lacking) =
        (states(graph, &explanation, &own, &added), HashMap::<TypeId, usize>::new());
    explanation
        .near_misses
        .iter()
        .flat_map(|near| &near.lacks)
        .for_each(|&entity| *lacking.entry(entity).or_default() += 1);
    for start in graph.store.instances() {
        if states[start] == State::Unexplained {
            let (group, is_near) = group(population, start, &mut states);
            findings.extend(
                (!is_near && !is_cut_off(graph, &group, &mut lacking))
                    .then(|| not_in_dex(graph, &group, &names)),
            );
        }
    }
    findings
}

/// Moves the records that characterize agreed ones over to them. Gives the instances that do so on their own.
fn admit_characterizations<'e>(
    Population { graph, users, .. }: Population,
    explanation: &Explanation,
    agreed: &mut Vec<&'e Explained>,
    foreign: &mut Vec<&'e Explained>,
) -> Vec<InstanceId> {
    let (mut allowed, mut added, mut seen) = (HashSet::<(InstanceId, usize)>::new(), Vec::new(), 0);
    while seen < agreed.len() {
        for record in &agreed[seen..] {
            let calls = explanation.pattern(record.search).calls.iter();
            for (call, what) in calls.flat_map(|call| {
                call.template.characterizations.iter().map(move |what| (call, what))
            }) {
                let subjects = record.found.each_round().filter_map(|round| {
                    record.found.values(round)[call.references[what.on]].as_instance()
                });
                for subject in subjects {
                    allowed.extend(what.template.map(|template| (subject, template.address())));
                    let referring = what.entity.into_iter().flat_map(|entity| {
                        users
                            .of(subject)
                            .iter()
                            .map(|found| found.user())
                            .filter(move |&user| graph.shape(user).is(entity))
                    });
                    added.extend(referring);
                }
            }
        }
        seen = agreed.len();
        agreed.extend(foreign.extract_if(.., |record| {
            let template = explanation.pattern(record.search).template.address();
            !allowed.is_empty()
                && record
                    .found
                    .instances_given()
                    .any(|subject| allowed.contains(&(subject, template)))
        }));
    }
    // An instance gets its meaning from its class, so that comes with it.
    let classes = added.iter().flat_map(|&instance| users.of(instance)).map(|found| found.user());
    let classes: Vec<InstanceId> =
        classes.filter(|&user| graph.shape(user).is(id::CLASSIFICATION_ASSIGNMENT)).collect();
    [added, classes].concat()
}

fn states(
    graph: &Graph,
    explanation: &Explanation,
    agreed: &[&Explained],
    added: &[InstanceId],
) -> Vec<State> {
    // A class that nothing uses is no record, and what cannot be read has its error.
    let is_beside_the_point = |instance| {
        let shape = graph.shape(instance);
        shape.is(id::EXTERNAL_CLASS)
            || shape.is(id::EXTERNAL_CLASS_LIBRARY)
            || !shape.has_layout() && shape.user_defined().is_none()
    };
    let mut states: Vec<State> = graph
        .store
        .instances()
        .map(|at| if is_beside_the_point(at) { State::Done } else { State::Unexplained })
        .collect();
    added.iter().for_each(|&instance| states[instance] = State::Done);
    let mut items = HashSet::<Share>::new();
    for record in agreed {
        for (node, instance) in record.found.instances() {
            match record.found.share(explanation.pattern(record.search), graph, node) {
                Share { item: None, .. } => states[instance] = State::Done,
                share => _ = items.insert(share),
            }
        }
    }
    // An assignment with many items is explained when each of them is.
    let mut counts = HashMap::<InstanceId, usize>::new();
    items.iter().for_each(|share| *counts.entry(share.instance).or_default() += 1);
    for (instance, count) in counts {
        if graph.store.row(instance).iter().all(|&value| graph.store.members(value).len() <= count)
        {
            states[instance] = State::Done;
        }
    }
    for &instance in explanation.near_misses.iter().flat_map(|near| &near.instances) {
        if states[instance] == State::Unexplained {
            states[instance] = State::Near;
        }
    }
    // A time that stands where a path has only a day belongs to its record, though no node has it.
    for entity in [id::DATE_TIME, id::LOCAL_TIME, id::TIME_OFFSET] {
        for instance in graph.store.instances().filter(|&instance| graph.shape(instance).is(entity))
        {
            let is_used = || {
                graph.users().of(instance).iter().any(|found| states[found.user()] == State::Done)
            };
            if states[instance] == State::Unexplained && is_used() {
                states[instance] = State::Done;
            }
        }
    }
    states
}

/// The unexplained instances that are connected to `start`, and whether they hang together with a near miss.
fn group(
    Population { graph, users, .. }: Population,
    start: InstanceId,
    states: &mut [State],
) -> (Vec<InstanceId>, bool) {
    let (mut group, mut next, mut is_near) = (vec![start], 0, false);
    states[start] = State::Done;
    while let Some(&instance) = group.get(next) {
        next += 1;
        let mut reach = |other: InstanceId| match states[other] {
            State::Unexplained => {
                states[other] = State::Done;
                group.push(other);
            }
            State::Near => is_near = true,
            State::Done => {}
        };
        users.of(instance).iter().for_each(|found| reach(found.user()));
        graph
            .store
            .row(instance)
            .iter()
            .for_each(|&value| graph.store.each_reference(value, &mut reach));
    }
    (group, is_near)
}

/// Whether the group may be what a missing assignment has cut off from a near miss. Each lack excuses one instance.
fn is_cut_off(graph: &Graph, group: &[InstanceId], lacking: &mut HashMap<TypeId, usize>) -> bool {
    let mut counts = HashMap::<Option<TypeId>, usize>::new();
    group
        .iter()
        .for_each(|&instance| *counts.entry(graph.shape(instance).entity).or_default() += 1);
    let is_covered = counts.iter().all(|(entity, count)| {
        entity.and_then(|entity| lacking.get(&entity)).is_some_and(|left| left >= count)
    });
    for (entity, count) in counts.into_iter().filter(|_| is_covered) {
        entity
            .and_then(|entity| lacking.get_mut(&entity))
            .into_iter()
            .for_each(|left| *left -= count);
    }
    is_covered
}

/// `names` has the template of each record that is not agreed, by its root.
fn not_in_dex(graph: &Graph, group: &[InstanceId], names: &HashMap<InstanceId, &str>) -> Finding {
    let mut records: Vec<(InstanceId, &str)> =
        group.iter().filter_map(|instance| Some((*instance, *names.get(instance)?))).collect();
    records.sort_unstable();
    let first = records.first().map_or(group[0], |&(root, _)| root);
    let mut counts: Vec<(&str, usize)> = Vec::new();
    for (_, name) in records {
        match counts.iter_mut().find(|(known, _)| *known == name) {
            Some((_, count)) => *count += 1,
            None => counts.push((name, 1)),
        }
    }
    let what = counts.iter().take(NAMED).map(|&(name, count)| {
        if count == 1 { with_article(name) } else { format!("{count} records of {name}") }
    });
    let what = listed(what.chain((counts.len() > NAMED).then(|| "more".to_owned())), "and");
    let message = match group.len() - 1 {
        0 => format!("the agreed templates do not explain {}", graph.describe(first)),
        more => format!(
            "the agreed templates do not explain {} and {} connected to it",
            graph.describe(first),
            counted(more, "instance")
        ),
    };
    let finding = Finding::error(Code::NotInDex, message)
        .with_help((!counts.is_empty()).then(|| format!("that holds {what}")));
    graph.locate(
        first,
        counts.iter().take(1).fold(finding, |finding, &(name, _)| finding.of_rule(name)),
    )
}
