//! Pools that hold each string and each 64-bit value once.

use super::cell::Cell;
use hashbrown::{DefaultHashBuilder, HashTable};
use std::hash::{BuildHasher, Hasher};

pub(super) struct Strings {
    text: String,
    /// String `i` is `text[ends[i]..ends[i + 1]]`.
    ends: Vec<u32>,
    table: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

#[derive(Default)]
pub(super) struct Wides {
    values: Vec<u64>,
    table: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

impl Strings {
    pub fn new() -> Self {
        let mut strings = Self {
            text: String::new(),
            ends: vec![0],
            table: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
        };
        strings.intern(plcs_base::notation::IGNORE);
        strings
    }

    #[inline]
    pub fn get(&self, id: u32) -> &str {
        &self.text[self.ends[id as usize] as usize..self.ends[id as usize + 1] as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.ends.windows(2).map(|ends| &self.text[ends[0] as usize..ends[1] as usize])
    }

    #[inline]
    pub fn find(&self, bytes: &[u8]) -> Option<u32> {
        let same = |&id: &u32| slice(&self.text, &self.ends, id) == bytes;
        self.table.find(hash(&self.hasher, bytes), same).copied()
    }

    /// `None` when the pool is full.
    #[inline]
    pub fn intern(&mut self, string: &str) -> Option<u32> {
        self.find(string.as_bytes()).or_else(|| self.add(string))
    }

    fn add(&mut self, string: &str) -> Option<u32> {
        let Self { text, ends, table, hasher } = self;
        let id = u32::try_from(ends.len() - 1).ok().filter(|&id| id <= Cell::MAX_PAYLOAD)?;
        ends.push(u32::try_from(text.len() + string.len()).ok()?);
        text.push_str(string);
        let rehash = |&id: &u32| hash(hasher, slice(text, ends, id));
        table.insert_unique(hash(hasher, string.as_bytes()), id, rehash);
        Some(id)
    }
}

impl Wides {
    #[inline]
    pub fn get(&self, id: u32) -> u64 {
        self.values[id as usize]
    }

    pub fn find(&self, value: u64) -> Option<u32> {
        self.table.find(self.hasher.hash_one(value), |&id| self.get(id) == value).copied()
    }

    /// `None` when the pool is full.
    pub fn intern(&mut self, value: u64) -> Option<u32> {
        if let Some(id) = self.find(value) {
            return Some(id);
        }
        let Self { values, table, hasher } = self;
        let id = u32::try_from(values.len()).ok().filter(|&id| id <= Cell::MAX_PAYLOAD)?;
        values.push(value);
        table.insert_unique(hasher.hash_one(value), id, |&id| hasher.hash_one(values[id as usize]));
        Some(id)
    }
}

#[inline]
fn slice<'a>(text: &'a str, ends: &[u32], id: u32) -> &'a [u8] {
    &text.as_bytes()[ends[id as usize] as usize..ends[id as usize + 1] as usize]
}

#[inline]
fn hash(hasher: &DefaultHashBuilder, bytes: &[u8]) -> u64 {
    let mut state = hasher.build_hasher();
    state.write(bytes);
    state.finish()
}
