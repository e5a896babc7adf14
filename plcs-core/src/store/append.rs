//! Adds the instances of one store to another, while the references of both are still numbers.

use super::{Cell, InstanceId, Store, Tag, View};
use crate::report::limits;

impl Store {
    /// The outcome is that of pushing the instances one by one, under `numbers`.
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
