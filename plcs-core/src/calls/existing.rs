//! Knows the calls whose records the base file has already, so that they can be left out or warned of.

use super::labels::Called;
use super::places::Place;
use crate::classes::ReferenceData;
use crate::graph::Graph;
use crate::identity::{Digest, Identity};
use crate::recognise::{Found, Others, Population, Search};
use crate::report::{Code, Finding};
use crate::store::{Cell, InstanceId, Users};
use crate::template::pattern::Pattern;
use crate::template::{Literal, ParameterId, ParameterSet, Template};
use crate::value::{Fixed, Given};
use hashbrown::{HashMap, HashSet};
use plcs_base::wording::counted;
use std::collections::BTreeMap;

#[derive(Default)]
pub(super) struct Existing {
    pub is_skipped: bool,
    /// How many calls have added nothing for that.
    pub skipped: usize,
    users: Option<Users>,
    /// By the template's address.
    templates: HashMap<usize, Records>,
    /// For each instance that a call has made a second time, the first.
    firsts: HashMap<InstanceId, InstanceId>,
    /// The instances of the base file that calls have asked for again.
    repeated: HashSet<InstanceId>,
    repeats: Vec<Repeat>,
    entities: Vec<(InstanceId, Place)>,
    /// The calls that have the identifier of a record, and other values.
    rivals: Vec<(&'static Template, Place)>,
}

/// The occurrences of a template in the base file.
struct Records {
    pattern: &'static Pattern,
    /// For each parameter, the value that is the same as leaving it out.
    implied: Vec<Option<Literal>>,
    key: Option<ParameterSet>,
    /// By their arguments: those that no call has repeated yet, the first last; and how many there were.
    open: HashMap<Digest, (Vec<Found>, usize)>,
    identified: HashSet<Digest>,
}

/// A call with the arguments of a record.
pub(super) struct Repeat {
    pub called: Called,
    place: Place,
    /// Whether it has an identifier that no other record has. If not, what hangs on it says which record it is.
    is_sure: bool,
    /// What the call made, if it ran.
    made: Vec<InstanceId>,
}

impl Existing {
    /// The record that has a call's arguments. Each stands for one call, so a second such call is new.
    pub fn find(
        &mut self,
        graph: &Graph,
        classes: &ReferenceData,
        (template, place): (&'static Template, Place),
        values: &[Given],
    ) -> Option<Repeat> {
        let instances =
            || values.iter().flat_map(Given::members).filter_map(|value| instance(graph, value));
        // A key finds its record anyway, unless it is given something that was made a second time.
        let is_keyed = !template.keys().is_empty();
        if is_keyed && instances().all(|it| !self.firsts.contains_key(&it)) {
            return None;
        }
        let users = self.users.get_or_insert_with(|| Users::new(&graph.store, graph.base));
        let records = self.templates.entry(template.address());
        let records =
            records.or_insert_with(|| Records::new(template, Population { graph, users, classes }));
        let first = |instance| self.firsts.get(&instance).copied().unwrap_or(instance);
        let (all, key) = (
            records.digest(graph, values, None, first),
            records.digest(graph, values, records.key, first),
        );
        let Some((open, count)) = records.open.get_mut(&all) else {
            let is_rival = !is_keyed && records.identified.contains(&key);
            self.rivals.extend(is_rival.then_some((template, place)));
            return None;
        };
        let found = open.pop()?;
        let rounds = found.each_round().skip(1).flat_map(|round| {
            let own = found.instances().filter(move |(spot, _)| spot.round == round);
            own.map(|(spot, instance)| (spot.node, Cell::instance(instance)))
        });
        let called = Called {
            pattern: records.pattern,
            nodes: found.nodes().to_vec(),
            rounds: rounds.collect(),
        };
        Some(Repeat {
            called,
            place,
            is_sure: records.key.is_some() && *count == 1,
            made: Vec::new(),
        })
    }

    /// Notes what a call has found, or made from position `first` on, with the record that it repeats.
    pub fn note(&mut self, graph: &Graph, first: usize, called: &Called, repeat: Option<Repeat>) {
        let is_old = graph.store.len() == first && called.own().all(|it| graph.is_of_base(it));
        self.skipped += usize::from(self.is_skipped && is_old);
        let Some(mut repeat) = repeat else {
            return self.repeated.extend(called.own().filter(|&it| graph.is_of_base(it)));
        };
        self.repeated.extend(repeat.called.own());
        repeat.made = called.own().filter(|&it| !graph.is_of_base(it)).collect();
        self.firsts
            .extend(called.own().zip(repeat.called.own()).filter(|(own, first)| own != first));
        self.repeats.push(repeat);
    }

    /// Notes an instance that is made outside any template.
    pub fn note_entity(&mut self, instance: InstanceId, place: Place) {
        self.entities.extend(self.is_skipped.then_some((instance, place)));
    }

    /// What is to be said when all calls have run.
    pub fn findings(&self, graph: &Graph) -> Vec<(Place, Finding)> {
        let (mut findings, mut doubled) = (Vec::new(), Vec::new());
        for repeat in &self.repeats {
            let template = repeat.called.pattern.template;
            match (self.is_another(graph, repeat), self.is_skipped) {
                (true, true) => {
                    let message = format!(
                        "the base file has a record of {} with these arguments, but other things are said of it; it is unclear whether this is the same one",
                        template.name
                    );
                    let help = "if it is a new record, leave out `--skip-existing`; or expand the input on its own, and `plcs merge` the files";
                    findings.push((
                        repeat.place,
                        Finding::error(Code::Ambiguous, message).with_help(help.to_owned()),
                    ));
                }
                (false, false) => doubled.push((template, repeat.place)),
                _ => {}
            }
        }
        findings.extend(by_template(&doubled).map(|(place, records)| {
            let message =
                format!("the base file has {records} already, which will now be there twice");
            let help = "`--skip-existing` leaves out what the base file has".to_owned();
            (place, Finding::warning(Code::AlreadyThere, message).with_help(help))
        }));
        // Without the flag nothing is compared, so a second record under one identifier is what was asked for.
        findings.extend(by_template(&self.rivals).filter(|_| self.is_skipped).map(|(place, records)| {
            let message = format!("the base file has {records} with the same identifiers and other values; both are kept");
            (place, Finding::warning(Code::AlreadyThere, message).with_help(HOW_TO_CORRECT.to_owned()))
        }));
        findings.extend(self.repeated_entities(graph));
        findings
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

    /// Whether new things hang on a record without an identifier, while some that the base file has were not repeated.
    fn is_another(&self, graph: &Graph, repeat: &Repeat) -> bool {
        let users = |instance| graph.users().of(instance).iter().map(|it| it.user());
        let is_new = |user: InstanceId| !graph.is_of_base(user) && !self.firsts.contains_key(&user);
        !repeat.is_sure
            && repeat.made.iter().copied().chain(repeat.called.own()).flat_map(users).any(is_new)
            && repeat
                .called
                .own()
                .flat_map(users)
                .any(|it| graph.is_of_base(it) && !self.repeated.contains(&it))
    }
}

pub(super) const HOW_TO_CORRECT: &str = "`--into` only adds; to correct, end or remove a record, write the file as a workbook with `plcs extract FILE -o X.xlsx`, edit that and expand it";

impl Records {
    fn new(template: &'static Template, base: Population) -> Self {
        let (search, graph) = (Search::new(Pattern::of(template), base.graph), base.graph);
        let all = search.all(base, Others::None).found;
        let pattern = search.pattern;
        let mut records = Self {
            implied: pattern.defaults(),
            key: Identity::new(&pattern).keys.first().copied(),
            pattern: pattern,
            open: HashMap::new(),
            identified: HashSet::new(),
        };
        for found in all.into_iter().rev() {
            let values: Vec<Given> = ParameterId::below(template.declared)
                .map(|at| found.argument(template, graph, at))
                .collect();
            let [all, key] =
                [None, records.key].map(|mask| records.digest(graph, &values, mask, |it| it));
            records.identified.extend(records.key.map(|_| key));
            let (open, count) = records.open.entry(all).or_default();
            open.push(found);
            *count += 1;
        }
        records
    }

    /// Of the arguments in `mask`, or of all. `first` gives the instance that one stands for.
    fn digest(
        &self,
        graph: &Graph,
        values: &[Given],
        mask: Option<ParameterSet>,
        first: impl Fn(InstanceId) -> InstanceId,
    ) -> Digest {
        let of_argument = |(at, value): (ParameterId, &Given)| {
            let (parameter, implied) =
                (&self.pattern.template.parameters[at], self.implied[at].map(Fixed::given));
            let value = implied.as_ref().filter(|_| *value == Given::Absent).unwrap_or(value);
            let is_ordered = parameter.list && self.pattern.keeps_order(at);
            let of_member = |(position, member): (usize, &Given)| {
                let own = instance(graph, member).map_or_else(
                    || Digest::of_given(member, parameter.ty),
                    |it| first(it).index().into(),
                );
                own.then(at.index()).then(if is_ordered { position } else { 0 })
            };
            value.members().iter().enumerate().map(of_member).sum::<Digest>()
        };
        ParameterId::each(values)
            .filter(|&(at, _)| mask.is_none_or(|mask| mask.contains(at)))
            .map(of_argument)
            .sum()
    }
}

fn instance(graph: &Graph, value: &Given) -> Option<InstanceId> {
    if let Given::Instance(reference) = value { graph.resolve(*reference).ok() } else { None }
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
