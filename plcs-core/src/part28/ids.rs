//! Gives each XML id a number. `i12` is 12, and any other gets one that is free.

use crate::store::{InstanceId, Store};
use hashbrown::HashMap;

/// Until the whole file is read, the numbers from here on stand in for those of other ids.
const STAND_INS: u64 = u64::MAX << 32;

#[derive(Default)]
pub struct Ids {
    numbers: HashMap<String, u64>,
    /// Each stand-in's id. An instance without one has the empty one.
    names: Vec<Box<str>>,
}

impl Ids {
    #[inline]
    pub fn number(&mut self, id: &str) -> u64 {
        let digits =
            id.strip_prefix('i').filter(|digits| *digits == "0" || !digits.starts_with(['0', '+']));
        match digits.and_then(|digits| digits.parse().ok()) {
            Some(number) if number < STAND_INS => number,
            _ if id.trim() != id => self.number(id.trim()),
            _ => self.named(id),
        }
    }

    pub fn anonymous(&mut self) -> u64 {
        self.names.push("".into());
        STAND_INS + (self.names.len() as u64 - 1)
    }

    pub fn is_stand_in(number: u64) -> bool {
        number >= STAND_INS
    }

    /// The id as the file has it.
    pub fn name(&self, number: u64) -> String {
        match number.checked_sub(STAND_INS) {
            Some(at) => self.names[at as usize].to_string(),
            None => format!("i{number}"),
        }
    }

    /// Gives the instances that have stand-ins the numbers after the highest other one.
    pub fn settle(&self, store: &mut Store) {
        if self.names.is_empty() {
            return;
        }
        let old: Vec<u64> = store.instances().map(|index| store.number(index)).collect();
        let mut last = old.iter().copied().filter(|&number| number < STAND_INS).max().unwrap_or(0);
        store.numbers = Default::default();
        for (index, number) in InstanceId::each(old) {
            last += u64::from(number >= STAND_INS);
            store.numbers.push(index, if number < STAND_INS { number } else { last });
        }
        store.numbers.seal();
    }

    #[cold]
    fn named(&mut self, id: &str) -> u64 {
        *self.numbers.entry_ref(id).or_insert_with(|| {
            self.names.push(id.into());
            STAND_INS + (self.names.len() as u64 - 1)
        })
    }
}
