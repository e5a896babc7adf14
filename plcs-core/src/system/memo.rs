//! Keeps what depends on a template alone for as long as the process runs, as the template itself is kept.

use std::collections::BTreeMap;
use std::sync::{PoisonError, RwLock};

pub(crate) struct Memo<K, V: 'static>(RwLock<BTreeMap<K, &'static V>>);

impl<K: Ord, V> Memo<K, V> {
    pub const fn new() -> Self {
        Self(RwLock::new(BTreeMap::new()))
    }

    /// `make` runs without the lock, so it may ask for other keys.
    pub fn get(&self, key: K, make: impl FnOnce() -> V) -> &'static V {
        if let Some(known) = self.0.read().unwrap_or_else(PoisonError::into_inner).get(&key) {
            return known;
        }
        let made = make();
        let mut all = self.0.write().unwrap_or_else(PoisonError::into_inner);
        all.entry(key).or_insert_with(|| Box::leak(Box::new(made)))
    }
}
