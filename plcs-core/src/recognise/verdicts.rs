//! Words the warnings about occurrences that are not exact: one for each kind, with a count and the first instance.

use super::evidence::Deviation;
use super::explained::Explained;
use super::explore::Named;
use super::found::{Found, Obstacle};
use super::shown;
use crate::graph::Graph;
use crate::report::{Code, Finding};
use crate::schema::id;
use crate::store::InstanceId;
use crate::template::ParameterSet;
use crate::template::pattern::Pattern;
use plcs_base::wording::{counted, excerpt, listed, listed_as_code};

/// How many parameters have their candidates shown, and how many each.
const SHOWN: usize = 4;

/// The warnings for the occurrences of one template.
pub(crate) struct Verdicts<'a> {
    pub graph: &'a Graph,
    pub pattern: &'a Pattern,
}

impl Verdicts<'_> {
    pub fn ambiguous<'f>(&self, all: impl Iterator<Item = &'f Found>) -> Option<Finding> {
        let template = self.pattern.template;
        let (first, count, parameters) = affected(all, |found| found.doubt.parameters)?;
        let open = template
            .owners(first.doubt.parameters)
            .iter()
            .map(|at| (&template.parameters[at], first.candidates(template, self.graph, at)));
        let candidates =
            open.filter(|(_, values)| values.len() > 1).take(SHOWN).map(|(parameter, values)| {
                format!(
                    "`{}` may be {}",
                    parameter.name,
                    listed(values.iter().take(SHOWN).map(shown), "or")
                )
            });
        let candidates: Vec<String> = candidates.collect();
        let example = if candidates.is_empty() {
            String::new()
        } else {
            format!("; there {}", candidates.join(", "))
        };
        let names = listed_as_code(template.names(parameters), "and");
        let what = format!("only the order of the file settles {names}{example}");
        Some(self.warning(Code::Ambiguous, count, first.instance(), &what))
    }

    pub fn undetermined<'f>(&self, all: impl Iterator<Item = &'f Found>) -> Option<Finding> {
        let (first, count, parameters) = affected(all, |found| found.undetermined(self.pattern))?;
        let names = listed_as_code(self.pattern.template.names(parameters), "and");
        let what = format!("no instance shows the value, so a stand-in is written for {names}");
        Some(self.warning(Code::Ambiguous, count, first.instance(), &what))
    }

    pub fn deviations<'f>(
        &self,
        all: impl Iterator<Item = &'f Found>,
    ) -> Vec<(Deviation, Finding)> {
        let mut kinds = std::collections::BTreeMap::new();
        for &(deviation, instance) in all.flat_map(|found| &found.deviations) {
            kinds.entry(deviation).or_insert((instance, 0)).1 += 1;
        }
        let warning = |(deviation, (instance, count)): (Deviation, (InstanceId, usize))| {
            let warning = self.warning(
                Code::Deviation,
                count,
                instance,
                &self.deviation(deviation, instance),
            );
            (deviation, warning.of_rule(deviation.as_str()))
        };
        kinds.into_iter().map(warning).collect()
    }

    pub fn twins<'r>(&self, records: impl Iterator<Item = &'r Explained>) -> Option<Finding> {
        let mut affected =
            records.filter_map(|record| Some((record.found.instance(), record.twin?)));
        let (first, twin) = affected.next()?;
        let what = format!(
            "{} makes the same instances, so nothing in the file says which of the two is meant",
            twin.name
        );
        Some(self.warning(Code::Ambiguous, 1 + affected.count(), first, &what))
    }

    /// A warning for each kind of obstacle.
    pub fn gave_up(&self, roots: &[(Obstacle, InstanceId)]) -> Vec<Finding> {
        let kinds = [
            (
                Obstacle::TooManyReadings,
                Code::Limit,
                "there are too many readings to try them all, so a record may be missed or misread",
            ),
            (
                Obstacle::NoDate,
                Code::Date,
                "a date or a time is none that a calendar or a clock shows, so the record is not read as one",
            ),
        ];
        let warning = |(obstacle, code, what)| {
            let mut own = roots.iter().filter(|&&(other, _)| other == obstacle);
            let &(_, first) = own.next()?;
            Some(self.warning(code, 1 + own.count(), first, what))
        };
        kinds.into_iter().filter_map(warning).collect()
    }

    /// "in 3 records of t, first at #12 (Part), ..."
    pub fn warning(&self, code: Code, count: usize, first: InstanceId, what: &str) -> Finding {
        let (count, name) = (counted(count, "record"), self.pattern.template.name);
        let message =
            format!("in {count} of {name}, first at {}, {what}", self.graph.describe(first));
        self.graph.locate(first, Finding::warning(code, message))
    }

    fn deviation(&self, deviation: Deviation, instance: InstanceId) -> String {
        let graph = self.graph;
        let class = || {
            Named::of(graph, instance)
                .map(|named| format!("{} of {}", excerpt(named.name), excerpt(named.library)))
                .unwrap_or_default()
        };
        match deviation {
            Deviation::Subtype => "an instance is of a subtype of the entity that the path names".to_owned(),
            Deviation::Subclass => format!("the class {} stands for the one above it that the path names or allows", class()),
            Deviation::StandardLibrary => format!("the class {} stands where the path names a business library", class()),
            Deviation::LibraryCase => {
                let urn = graph.attribute(instance, id::EXTERNAL_CLASS_LIBRARY, "id").and_then(|urn| graph.store.as_text(urn));
                format!("the library {} is in another letter case than the path's", excerpt(urn.unwrap_or_default()))
            }
            Deviation::DateAlone => "a date has no time, where the path gives it one".to_owned(),
            Deviation::TimeOfDay => "a date has another time of day or zone than the path gives it; only the day is read".to_owned(),
            Deviation::TimeZone => "a time is in another zone than the path's, and is converted to that one".to_owned(),
            Deviation::Measure => "a number is another type of measure than the path's; only the number is read".to_owned(),
            Deviation::NoPlaceholder => "an assignment is left out, and is read as the placeholder '/NULL'".to_owned(),
            Deviation::UnsetAttribute => "a mandatory attribute is `$`, and is read as '/IGNORE'".to_owned(),
        }
    }
}

/// The first of the occurrences for which `of` has any parameters, their number, and all those parameters.
fn affected<'f>(
    all: impl Iterator<Item = &'f Found>,
    of: impl Fn(&Found) -> ParameterSet,
) -> Option<(&'f Found, usize, ParameterSet)> {
    let mut affected =
        all.map(|found| (found, of(found))).filter(|(_, parameters)| !parameters.is_empty());
    let (first, parameters) = affected.next()?;
    Some(affected.fold((first, 1, parameters), |(first, count, all), (_, more)| {
        (first, count + 1, all | more)
    }))
}
