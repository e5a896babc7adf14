//! Moves instances in bulk: from one store to another, or out of one.

use super::{Cell, InstanceId, Mark, Store, Tag, View};
use crate::report::limits;
use hashbrown::HashMap;

impl Store {
    /// The outcome is that of pushing the instances one by one, under `numbers`. The references of both are still numbers.
    pub fn append(&mut self, other: &Self, numbers: &[u64]) {
        if self.len() + other.len() > limits::INSTANCES
            || self.cells.len() + other.cells.len() > limits::VALUES
        {
            self.overflowed = true;
            return;
        }
        let kinds: Vec<_> =
            other.kind_names[1..].iter().map(|name| self.add_kind(name.clone())).collect();
        let strings: Vec<u32> =
            other.strings.iter().map(|text| self.string(Tag::Text, text).payload()).collect();
        let (first, start) = (self.len(), self.cells.len() as u32);
        self.kinds.extend(other.kinds.iter().map(|kind| kinds[kind.index() - 1]));
        self.starts.extend(other.starts[1..].iter().map(|own| start + own));
        (first..)
            .zip(numbers)
            .for_each(|(index, &number)| self.numbers.push(InstanceId::new(index), number));
        let mut cells = std::mem::take(&mut self.cells);
        cells.extend(other.cells.iter().map(|&cell| match cell.tag() {
            Tag::Text => Cell::new(Tag::Text, strings[cell.payload() as usize]),
            Tag::Instance | Tag::OneInstance | Tag::Integer | Tag::Unset | Tag::EmptyList => cell,
            _ => self.copy(other, cell, &|unresolved| unresolved),
        }));
        self.cells = cells;
    }

    /// Takes out each key, and has its users refer to its value, which comes before all keys.
    ///
    /// Later instances move up. None of them may have been read from a file.
    pub fn replace(&mut self, replacements: &HashMap<InstanceId, InstanceId>) {
        let Some(first) = replacements.keys().min().map(|it| it.index()) else { return };
        let (mut places, mut kept) = (Vec::new(), Vec::new());
        for instance in (first..self.len()).map(InstanceId::new) {
            places.push(replacements.get(&instance).copied().unwrap_or_else(|| {
                kept.push((self.kind(instance), self.row(instance).to_vec()));
                InstanceId::new(first + kept.len() - 1)
            }));
        }
        self.roll_back(Mark { instances: first, ..self.mark() });
        kept.into_iter().for_each(|(kind, row)| _ = self.push(kind, &row));
        for cell in self.cells.iter_mut().chain(&mut self.nested) {
            if matches!(cell.tag(), Tag::Instance | Tag::OneInstance)
                && let Some(place) =
                    cell.target().index().checked_sub(first).and_then(|at| places.get(at))
            {
                *cell = Cell::new(cell.tag(), place.0);
            }
        }
    }

    /// A value of another store. `place` says what becomes of a reference. It recurses no deeper than the limit on nesting.
    pub fn copy(
        &mut self,
        from: &Self,
        cell: Cell,
        place: &dyn Fn(InstanceId) -> InstanceId,
    ) -> Cell {
        match from.view(cell) {
            View::Unset | View::Derived => cell,
            View::Integer(value) => self.integer(value),
            View::Real(value) => self.real(value),
            View::Text(text) | View::Enumeration(text) | View::Binary(text) => {
                self.string(cell.tag(), text)
            }
            View::Instance(instance) => Cell::instance(place(instance)),
            View::Dangling(number) => self.wide(Tag::Dangling, number),
            View::Typed(name, inner) => {
                let inner = self.copy(from, inner, place);
                self.typed(name, inner)
            }
            View::List(members) => {
                let members: Vec<Cell> =
                    members.iter().map(|&it| self.copy(from, it, place)).collect();
                self.list(&members)
            }
        }
    }
}
