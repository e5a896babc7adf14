//! Maps between an instance's position and its number in a file.

use super::cell::InstanceId;
use crate::report::limits;
use hashbrown::{DefaultHashBuilder, HashTable};
use std::hash::BuildHasher;

/// A file numbered 1, 2, 3 and so on needs no table.
pub(crate) struct Numbers {
    /// The numbers of the first instances. Later ones count on from `next`.
    listed: Vec<u64>,
    lookup: Lookup,
    next: u64,
}

enum Lookup {
    Direct(Vec<InstanceId>),
    Hashed(HashTable<InstanceId>, DefaultHashBuilder),
}

const VACANT: InstanceId = InstanceId(u32::MAX);

impl Default for Numbers {
    fn default() -> Self {
        Self { listed: Vec::new(), lookup: Lookup::Direct(Vec::new()), next: 1 }
    }
}

impl Numbers {
    /// Notes the number of the instance at `index`, the next one read.
    #[inline]
    pub fn push(&mut self, index: InstanceId, number: u64) {
        if self.listed.is_empty() {
            if number == u64::from(index.0) + 1 {
                return;
            }
            self.listed.extend(1..=u64::from(index.0));
        }
        self.listed.push(number);
    }

    /// Makes the numbers pushed ready for `index`. Returns each repeat, with the instance that keeps the number.
    pub fn seal(&mut self) -> Vec<(InstanceId, InstanceId)> {
        let mut repeats = Vec::new();
        let Some(&max) = self.listed.iter().max() else { return repeats };
        let numbered = InstanceId::each(self.listed.iter().copied());
        self.lookup = if max / 4 <= self.listed.len() as u64 {
            let mut table = vec![VACANT; max as usize + 1];
            for (index, number) in numbered {
                match table[number as usize] {
                    VACANT => table[number as usize] = index,
                    first => repeats.push((index, first)),
                }
            }
            Lookup::Direct(table)
        } else {
            let hasher = DefaultHashBuilder::default();
            let mut table = HashTable::with_capacity(self.listed.len());
            let number_of = |&index: &InstanceId| self.listed[index];
            for (index, number) in numbered {
                let hash = hasher.hash_one(number);
                match table.find(hash, |other| number_of(other) == number) {
                    Some(&first) => repeats.push((index, first)),
                    None => {
                        table.insert_unique(hash, index, |i| hasher.hash_one(number_of(i)));
                    }
                }
            }
            Lookup::Hashed(table, hasher)
        };
        self.next = self.room_after(max) + 1;
        repeats
    }

    #[inline]
    pub fn number(&self, index: InstanceId) -> u64 {
        match self.listed.get(index.index()) {
            Some(&number) => number,
            None => self.next + (u64::from(index.0) - self.listed.len() as u64),
        }
    }

    /// The instance with this number, among the first `len`.
    #[inline]
    pub fn index(&self, number: u64, len: usize) -> Option<InstanceId> {
        let added = number.wrapping_sub(self.next);
        if added < len.saturating_sub(self.listed.len()) as u64 {
            return Some(InstanceId::new(added as usize + self.listed.len()));
        }
        match &self.lookup {
            Lookup::Direct(table) => {
                table.get(usize::try_from(number).ok()?).copied().filter(|&index| index != VACANT)
            }
            Lookup::Hashed(table, hasher) => {
                table.find(hasher.hash_one(number), |&i| self.listed[i] == number).copied()
            }
        }
    }

    /// A number after which there is room for every instance that can be added.
    fn room_after(&self, max: u64) -> u64 {
        let room = limits::INSTANCES as u64 + 1;
        if max < u64::MAX - room {
            return max;
        }
        let mut sorted = [&[0], &self.listed[..]].concat();
        sorted.sort_unstable();
        // So few numbers cannot fill 64 bits without a gap of this size.
        sorted.windows(2).find(|pair| pair[1] - pair[0] > room).map_or(0, |pair| pair[0])
    }
}
