//! The records that were added, removed and changed between two data sets.

use super::pairing::{Pairing, Strictness};
use super::units::{Side, Source, UnitId, Units};
use crate::data_set::DataSet;
use crate::report::{Code, Finding};
use crate::template::{Catalogue, Template};
use plcs_base::wording::excerpt;
use std::fmt;

/// What `plcs diff` shows. A record is known by its identifiers, so order and numbering make no difference.
///
/// ```
/// use plcs_core::{Catalogue, ChangeKind, DataSet, Diff, ap239::Organization};
///
/// let (mut old, mut new) = (DataSet::new(), DataSet::new());
/// old.insert::<Organization>().set("id", "K7").set("name", "Carrick").finish()?;
/// new.insert::<Organization>().set("id", "K7").set("name", "Carrick Depot").finish()?;
///
/// let diff = Diff::new(&old, &new, &Catalogue::new());
/// let [change] = diff.changes() else { panic!() };
/// assert_eq!((change.kind(), change.title()), (ChangeKind::Changed, "K7"));
/// assert_eq!(change.differences()[0].new_value(), Some("Carrick Depot"));
/// # Ok::<(), plcs_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Diff {
    changes: Vec<Change>,
    doubts: Vec<Finding>,
}

/// One record, or one instance that no template explains. It is displayed as `plcs diff` prints it.
#[derive(Clone, Debug)]
pub struct Change {
    kind: ChangeKind,
    template: Option<&'static Template>,
    subject: String,
    title: String,
    differences: Vec<Difference>,
}

/// What has happened to a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum ChangeKind {
    /// Both data sets have it, with different values.
    Changed,
    /// Only the old one has it.
    Removed,
    /// Only the new one has it.
    Added,
}

/// One argument or attribute of a [`Change`]. An instance is given by its readable label.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Difference {
    name: String,
    values: [Option<String>; 2],
}

impl Diff {
    /// Compares the records of `catalogue`'s templates, and the instances that those do not explain. The headers do not count.
    pub fn new(old: &DataSet, new: &DataSet, catalogue: &Catalogue) -> Self {
        let files = super::extractions([old, new], catalogue);
        let (units, pairing) = super::compare(&files, Strictness::Hints);
        let mut changes = Vec::new();
        for unit in UnitId::below(units.len()) {
            let side = units.side(unit);
            match pairing.partner(unit) {
                Some(old) if side == Side::New && !pairing.is_same(&units, unit) => {
                    let differences = units.differences(&pairing, old, unit);
                    changes.push(Change::new(&units, unit, ChangeKind::Changed, differences));
                }
                // It comes and goes with the records that it is in.
                None if matches!(units[unit].source, Source::Nested(_)) => {}
                None => changes.push(Change::alone(&units, &pairing, unit)),
                Some(_) => {}
            }
        }
        changes.sort_by(|a, b| a.order().cmp(&b.order()));
        let doubt = |unit| {
            let message = format!(
                "{} '{}' can be read in more than one way, so the order of a file may be all that has changed",
                units.subject(unit),
                excerpt(&units.title(unit))
            );
            new.graph.locate(units.instance(unit), Finding::warning(Code::Ambiguous, message))
        };
        let is_open = |&unit: &UnitId| {
            let doubted = |it| {
                units
                    .call(it)
                    .map(|(pattern, found)| pattern.template.owners(found.doubt.parameters))
            };
            pairing.partner(unit).is_some_and(|old| {
                let mask = doubted(old).zip(doubted(unit)).map(|(old, new)| old | new);
                mask.is_some()
                    && pairing.digest(&units, old, mask) != pairing.digest(&units, unit, mask)
            })
        };
        Self { changes, doubts: units.ids(Side::New).filter(is_open).map(doubt).collect() }
    }

    /// The changed records, then the removed and the added ones, each by subject and title. Empty if the data sets say the same.
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }

    /// A warning for each change in an argument that only the order of a file has settled. Their places are in the new data set.
    pub fn warnings(&self) -> &[Finding] {
        &self.doubts
    }
}

impl Change {
    /// What has happened.
    pub fn kind(&self) -> ChangeKind {
        self.kind
    }

    /// The record's template. An instance has none.
    pub fn template(&self) -> Option<&'static Template> {
        self.template
    }

    /// The name of the template, or of the instance's entity.
    pub fn subject(&self) -> &str {
        &self.subject
    }

    /// Its identifier, or else that of what it is about. It may be empty.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The values that differ. Of an added or a removed record, those are all but the defaults.
    pub fn differences(&self) -> &[Difference] {
        &self.differences
    }

    fn new(
        units: &Units,
        unit: UnitId,
        kind: ChangeKind,
        values: Vec<(String, [Option<String>; 2])>,
    ) -> Self {
        Self {
            kind,
            template: units.call(unit).map(|(pattern, _)| pattern.template),
            subject: units.subject(unit),
            title: units.title(unit),
            differences: values
                .into_iter()
                .map(|(name, values)| Difference { name, values })
                .collect(),
        }
    }

    fn alone(units: &Units, pairing: &Pairing, unit: UnitId) -> Self {
        let side = units.side(unit);
        let is_on_both_sides =
            || pairing.partner(units.place(side, units.instance(unit)).unit).is_some();
        let values = units.values(unit, false).into_iter().filter(|(_, value)| value.is_some());
        let values = values.map(|(name, value)| {
            (name, if side == Side::Old { [value, None] } else { [None, value] })
        });
        let kind = match (&units[unit].source, side) {
            (Source::Amendment(_), _) if is_on_both_sides() => ChangeKind::Changed,
            (_, Side::Old) => ChangeKind::Removed,
            (_, Side::New) => ChangeKind::Added,
        };
        Self::new(units, unit, kind, values.collect())
    }

    fn order(&self) -> impl Ord {
        (self.kind, &self.subject, &self.title, &self.differences)
    }
}

impl ChangeKind {
    /// `changed`, `removed` or `added`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Changed => "changed",
            Self::Removed => "removed",
            Self::Added => "added",
        }
    }
}

impl Difference {
    /// The name of the parameter or the attribute.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The value in the old data set, if it has one.
    pub fn old_value(&self) -> Option<&str> {
        self.values[0].as_deref()
    }

    /// The value in the new data set, if it has one.
    pub fn new_value(&self) -> Option<&str> {
        self.values[1].as_deref()
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let first = format!("{} {} {}", self.kind.as_str(), self.subject, on_one_line(&self.title));
        f.write_str(first.trim_end())?;
        for Difference { name, values } in &self.differences {
            let [old, new] = values
                .each_ref()
                .map(|value| value.as_deref().map_or("(none)".to_owned(), on_one_line));
            match self.kind {
                ChangeKind::Changed => write!(f, "\n    {name}: {old} -> {new}")?,
                ChangeKind::Removed => write!(f, "\n    {name}: {old}")?,
                ChangeKind::Added => write!(f, "\n    {name}: {new}")?,
            }
        }
        Ok(())
    }
}

/// Text that could be misread, or could steer a terminal, is quoted with escapes.
fn on_one_line(text: &str) -> String {
    let is_plain =
        text.trim() == text && !text.contains(char::is_control) && !text.contains(" -> ");
    if is_plain { text.to_owned() } else { format!("{text:?}") }
}
