//! Lists as a registry holds them: equal lists have equal cells.

use crate::store::{Cell, Store};
use crate::template::pattern::Pattern;
use crate::template::{ParameterId, Template};
use hashbrown::HashMap;

pub(super) struct Lists {
    /// Each list parameter, and whether the order of its members counts.
    pub parameters: Vec<(ParameterId, bool)>,
    /// A list's cell is its position here.
    all: Vec<Box<[Cell]>>,
    positions: HashMap<Box<[Cell]>, i64>,
}

impl Lists {
    pub fn new(pattern: &Pattern) -> Self {
        let parameters = Template::lists(pattern.template)
            .map(|(list, _)| (list, pattern.keeps_order(list)))
            .collect();
        Self { parameters, all: Vec::new(), positions: HashMap::new() }
    }

    /// Replaces each list among the arguments of a call, or the one value that stands for it.
    #[inline]
    pub fn enter(&mut self, arguments: &mut [Cell], store: &Store) {
        for &(list, keeps_order) in
            self.parameters.iter().filter(|(list, _)| arguments[*list].is_set()).collect::<Vec<_>>()
        {
            let mut members: Box<[Cell]> = match &store.members(arguments[list])[..] {
                [] => [arguments[list]].into(),
                members => members.into(),
            };
            if !keeps_order {
                members.sort_unstable();
            }
            let position = *self.positions.entry(members).or_insert_with_key(|members| {
                self.all.push(members.clone());
                self.all.len() as i64 - 1
            });
            arguments[list] = Cell::small_integer(position).unwrap_or(Cell::UNSET);
        }
    }

    pub fn members(&self, entered: Cell, store: &Store) -> &[Cell] {
        store.as_integer(entered).map_or(&[], |position| &self.all[position as usize])
    }
}
