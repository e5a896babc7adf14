//! Says what a unit is, and what its values are, with labels in the place of numbers.

use super::pairing::Pairing;
use super::units::{Source, UnitId, Units};
use crate::extract::Extraction;
use crate::part21::value_text;
use crate::store::{Cell, InstanceId, View};
use crate::template::{ParameterId, ParameterSet};
use crate::value::{Datum, Given};

/// A parameter or an attribute, and its text.
pub(super) type Value = (String, Option<String>);

impl Units<'_> {
    /// The name of its template or its entity.
    pub fn subject(&self, unit: UnitId) -> String {
        let graph = self.graph(self.side(unit));
        match (self.call(unit), self.instance(unit)) {
            (Some((pattern, _)), _) => pattern.template.name.to_owned(),
            (None, instance) => graph
                .shape(instance)
                .user_defined()
                .map_or_else(|| graph.entity_name(instance), str::to_owned),
        }
    }

    pub fn title(&self, unit: UnitId) -> String {
        let file = self.file(self.side(unit));
        match self.call(unit) {
            Some((pattern, found)) => file.title(pattern, &self[unit].class.identity, found),
            None => file.neighbours().words(self.instance(unit)),
        }
    }

    /// The instance that it is known by in messages.
    pub fn instance(&self, unit: UnitId) -> InstanceId {
        let file = self.file(self.side(unit));
        match &self[unit].source {
            &Source::Record(record) => file.call_of(record).1.instance(),
            Source::Nested(nested) => nested.found.instance(),
            &Source::Instance(instance) => instance,
            &Source::Amendment(at) => file.amendments[at].instance,
        }
    }

    /// One for each of its fields' positions. Defaults are left out unless `in_full`.
    pub fn values(&self, unit: UnitId, in_full: bool) -> Vec<Value> {
        let file = self.file(self.side(unit));
        if let Some((pattern, _)) = self.call(unit) {
            let value = |(at, parameter): (_, &crate::template::Parameter)| {
                let given = self.argument(unit, at);
                let default = self[unit].class.defaults[at].map(crate::value::Fixed::given);
                let is_left_out =
                    given == Given::Absent || !in_full && Some(&given) == default.as_ref();
                (
                    parameter.name.to_owned(),
                    (!is_left_out).then(|| file.in_words(&Datum::from_given(given))),
                )
            };
            return ParameterId::each(pattern.template.parameters()).map(value).collect();
        }
        let instance = self.instance(unit);
        let slots = &file.graph.shape(instance).slots;
        let value = |(at, &cell): (usize, &Cell)| {
            let name = slots
                .get(at)
                .map_or_else(|| format!("value {}", at + 1), |slot| slot.name.to_owned());
            let says_nothing =
                [Cell::UNSET, Cell::IGNORE, Cell::DERIVED, Cell::EMPTY_LIST].contains(&cell);
            (name, (!says_nothing).then(|| cell_in_words(file, cell)))
        };
        match self[unit].source {
            Source::Amendment(at) => {
                let amendment = &file.amendments[at];
                let (name, text) = value((amendment.slot.index(), &amendment.value));
                vec![(name.clone(), None), (name, text)]
            }
            _ => file.graph.store.row(instance).iter().enumerate().map(value).collect(),
        }
    }

    /// Each name whose values differ, with the old one and the new.
    pub fn differences(
        &self,
        pairing: &Pairing,
        old: UnitId,
        new: UnitId,
    ) -> Vec<(String, [Option<String>; 2])> {
        let differs = |at: usize| {
            let mask = Some(ParameterSet::of(ParameterId::new(at.min(ParameterSet::CAPACITY - 2))));
            pairing.digest(self, old, mask) != pairing.digest(self, new, mask)
        };
        let both = self.values(old, true).into_iter().zip(self.values(new, true)).enumerate();
        both.filter(|&(at, _)| differs(at))
            .map(|(_, ((name, old), (_, new)))| (name, [old, new]))
            .collect()
    }
}

/// It recurses no deeper than the limit on nesting.
fn cell_in_words(file: &Extraction, cell: Cell) -> String {
    match file.graph.store.view(cell) {
        View::Text(text) => text.to_owned(),
        View::Instance(instance) => file.labels().of(instance).to_owned(),
        View::List(members) => {
            let members: Vec<String> = members.iter().map(|&it| cell_in_words(file, it)).collect();
            format!("({})", members.join(", "))
        }
        _ => value_text(&file.graph.store, cell),
    }
}
