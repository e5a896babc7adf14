//! Knows the calls whose records the base file has already, so that they can be left out or warned of.
//!
//! Some records are told apart only by what later calls hang on them, as two stays at one dock are by
//! their dates. So a call that may be a repeat runs like any other, and is judged when all have run.
//! What it has made is then taken out again. Only a call that is sure to be a repeat does not run.

mod records;
mod twins;

use super::labels::Called;
use super::places::Place;
use crate::classes::ReferenceData;
use crate::graph::Graph;
use crate::identity::Digest;
use crate::recognise::Population;
use crate::report::{Code, Finding};
use crate::schema::SlotId;
use crate::store::{Cell, InstanceId, Users};
use crate::template::Template;
use crate::value::Given;
use hashbrown::{HashMap, HashSet};
use plcs_base::wording::counted;
use records::{Records, instance};
use std::collections::BTreeMap;

pub(super) const HOW_TO_CORRECT: &str = "`--into` only adds; to correct, end or remove a record, \
    write the file as a workbook with `plcs extract FILE -o X.xlsx`, edit that and expand it";

#[derive(Default)]
pub(super) struct Existing {
    pub is_skipped: bool,
    /// How many calls have added nothing for that.
    pub skipped: usize,
    /// For each instance that a call has made a second time, the first.
    pub firsts: HashMap<InstanceId, InstanceId>,
    /// The instances of the base file that a suspect may have made again; once they are judged, those that one has.
    pub shadowed: HashSet<InstanceId>,
    users: Option<Users>,
    /// By the template's address.
    templates: HashMap<usize, Records>,
    /// Each after those that it takes instances from.
    suspects: Vec<Vec<Suspect>>,
    /// For each instance that a suspect has made, its position in that list.
    depths: HashMap<InstanceId, usize>,
    entities: Vec<(InstanceId, Place)>,
    /// The attributes that lines have set on the instances of suspects.
    amended: BTreeMap<(InstanceId, SlotId), Place>,
    /// The calls that have the identifier of a record, and other values.
    rivals: Vec<(&'static Template, Place)>,
}

/// What can be said of a call before it runs.
pub(super) enum Verdict {
    New,
    /// It may be a repeat. So many suspects, one after another, have made what it is given.
    Suspect(usize),
    /// It is to be skipped for this record.
    Repeat(Called),
}

struct Suspect {
    called: Called,
    values: Vec<Given<'static>>,
    place: Place,
}

impl Existing {
    pub fn judge(
        &mut self,
        graph: &Graph,
        classes: &ReferenceData,
        (template, place): (&'static Template, Place),
        values: &[Given],
    ) -> Verdict {
        let given =
            values.iter().flat_map(Given::members).filter_map(|value| instance(graph, value));
        let depth = given.filter_map(|it| self.depths.get(&it)).max();
        // A key finds its record anyway, unless it is given something that was made a second time.
        if depth.is_none() && !template.keys().is_empty() {
            return Verdict::New;
        }
        let users = self.users.get_or_insert_with(|| Users::new(&graph.store, graph.base));
        let base = Population { graph, users, classes };
        let records = self
            .templates
            .entry(template.address())
            .or_insert_with(|| Records::new(template, base));
        if let Some(depth) = depth {
            return Verdict::Suspect(depth + 1);
        }
        let is_rival = records.is_rival(graph, values, |it| it);
        let digest = records.digest(graph, values, None, |it| it);
        let (Some(open), identity) = (records.open.get_mut(&digest), &records.identity) else {
            self.rivals.extend(is_rival.then_some((template, place)));
            return Verdict::New;
        };
        match &open[..] {
            [] => Verdict::New,
            [only] if self.is_skipped && twins::is_sure(base, identity, only) => {
                open.pop().map_or(Verdict::New, Verdict::Repeat)
            }
            [first, ..] => {
                if self.is_skipped
                    && first.own().next().is_some_and(|it| !self.shadowed.contains(&it))
                {
                    self.shadowed.extend(open.iter().flat_map(Called::own));
                }
                Verdict::Suspect(0)
            }
        }
    }

    /// Notes what a call has found, or has made from position `first` on.
    pub fn note(
        &mut self,
        graph: &Graph,
        first: usize,
        (called, place): (&Called, Place),
        values: &[Given],
        verdict: &Verdict,
    ) {
        if graph.store.len() == first {
            self.skipped +=
                usize::from(self.is_skipped && called.own().all(|it| graph.is_of_base(it)));
        } else if let &Verdict::Suspect(depth) = verdict {
            self.depths.extend((first..graph.store.len()).map(|it| (InstanceId::new(it), depth)));
            self.suspects.resize_with(self.suspects.len().max(depth + 1), Vec::new);
            let values = values.iter().cloned().map(Given::into_owned).collect();
            self.suspects[depth].push(Suspect { called: called.clone(), values, place });
        }
    }

    /// Notes an instance that is made outside any template.
    pub fn note_entity(&mut self, instance: InstanceId, place: Place) {
        self.entities.extend(self.is_skipped.then_some((instance, place)));
    }

    /// Notes that a line has set an attribute.
    pub fn note_value(&mut self, instance: InstanceId, slot: SlotId, place: Place) {
        if self.depths.contains_key(&instance) {
            self.amended.insert((instance, slot), place);
        }
    }

    /// Judges the suspects, now that all calls have run, and gives what is to be said.
    pub fn settle(&mut self, graph: &Graph) -> Vec<(Place, Finding)> {
        let repeats: Vec<_> = std::mem::take(&mut self.suspects)
            .iter()
            .flat_map(|level| self.pair_off(graph, level))
            .collect();
        if !self.is_skipped {
            self.firsts.clear();
            let warning = |(place, records)| {
                let message =
                    format!("the base file has {records} already, which will now be there twice");
                let help = "`--skip-existing` leaves out what the base file has".to_owned();
                (place, Finding::warning(Code::AlreadyThere, message).with_help(help))
            };
            return by_template(&repeats).map(warning).collect();
        }
        self.skipped += repeats.len();
        self.shadowed = self.firsts.values().copied().collect();
        let warning = |(place, records)| {
            let message = format!(
                "the base file has {records} with the same identifiers and other values; both are kept"
            );
            (
                place,
                Finding::warning(Code::AlreadyThere, message).with_help(HOW_TO_CORRECT.to_owned()),
            )
        };
        by_template(&self.rivals)
            .map(warning)
            .chain(self.repeated_entities(graph))
            .chain(self.lost_values(graph))
            .collect()
    }

    /// Gives those that are repeats.
    fn pair_off(&mut self, graph: &Graph, level: &[Suspect]) -> Vec<(&'static Template, Place)> {
        let (mut groups, mut repeats) = (BTreeMap::<_, Vec<&Suspect>>::new(), Vec::new());
        for suspect in level {
            let template = suspect.called.pattern.template;
            let Some(records) = self.templates.get(&template.address()) else { continue };
            let first = |instance| self.firsts.get(&instance).copied().unwrap_or(instance);
            let digest = records.digest(graph, &suspect.values, None, first);
            if records.open.contains_key(&digest) {
                groups.entry((template.address(), digest)).or_default().push(suspect);
            } else if records.is_rival(graph, &suspect.values, first) {
                self.rivals.push((template, suspect.place));
            }
        }
        for ((address, digest), group) in groups {
            let Some(records) = self.templates.get_mut(&address) else { continue };
            let (olds, news) =
                (records.open.entry(digest).or_default(), group.iter().map(|it| &it.called));
            for (suspect, old) in
                group.iter().zip(twins::take(graph, &records.identity, olds, news.collect()))
            {
                let Some(old) = old else { continue };
                let pairs = suspect
                    .called
                    .paired_with(&old)
                    .filter(|&(own, _)| self.depths.contains_key(&own));
                self.firsts.extend(pairs);
                repeats.push((old.pattern.template, suspect.place));
            }
        }
        repeats
    }

    /// An error for each value that a line has given to a repeat, and that the record lacks.
    fn lost_values(&self, graph: &Graph) -> impl Iterator<Item = (Place, Finding)> {
        let first = |cell: Cell| {
            cell.as_instance()
                .and_then(|it| self.firsts.get(&it))
                .map_or(cell, |&it| Cell::instance(it))
        };
        self.amended.iter().filter_map(move |(&(instance, slot), &place)| {
            let record = *self.firsts.get(&instance)?;
            let value = graph.store.row(instance)[slot];
            let (shape, store) = (graph.shape(instance), &graph.store);
            let name = shape.slots[slot].name;
            let known = store.row(record)[graph.shape(record).slot(name)?];
            let is_there = match shape.slots[slot].domain.bounds {
                None => first(value) == known,
                Some(_) => {
                    let known: HashSet<Cell> = store.members(known).iter().copied().collect();
                    store.members(value).iter().all(|&member| known.contains(&first(member)))
                }
            };
            let message = || {
                format!(
                    "{} is in the base file without this `{name}`, and stays as it is",
                    graph.describe(record)
                )
            };
            (!is_there).then(|| {
                (
                    place,
                    Finding::error(Code::Repeated, message()).with_help(HOW_TO_CORRECT.to_owned()),
                )
            })
        })
    }

    fn repeated_entities(&self, graph: &Graph) -> Option<(Place, Finding)> {
        self.entities.first()?;
        let known: HashSet<Digest> =
            InstanceId::below(graph.base).map(|it| Digest::of_instance(graph, it)).collect();
        let mut alike = self
            .entities
            .iter()
            .filter(|&&(it, _)| known.contains(&Digest::of_instance(graph, it)));
        let (&(_, place), count) = (alike.next()?, 1 + alike.count());
        let message = format!(
            "only calls are skipped, so {} like those of the base file will be added",
            counted(count, "instance")
        );
        let help = "expand the input on its own, and `plcs merge` the files".to_owned();
        Some((place, Finding::warning(Code::AlreadyThere, message).with_help(help)))
    }
}

/// For each template, its first place and "3 records of it".
fn by_template(calls: &[(&'static Template, Place)]) -> impl Iterator<Item = (Place, String)> {
    let mut counts = BTreeMap::new();
    for &(template, place) in calls {
        let (first, count) = counts.entry(template.name).or_insert((place, 0));
        (*first, *count) = (place.min(*first), *count + 1);
    }
    counts
        .into_iter()
        .map(|(name, (place, count))| (place, format!("{} of {name}", counted(count, "record"))))
}
