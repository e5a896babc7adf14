//! The index of who refers to each instance.

use super::cell::InstanceId;
use super::{Kind, Store};
use plcs_base::schema::SlotId;
use std::ops::Range;

/// For each instance, its uses sorted by the user's kind, then attribute, then position.
///
/// So the few identifiers of an organization are found at once among the million things it owns.
pub(crate) struct Users {
    starts: Vec<u32>,
    uses: Vec<Use>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Use(u64);

impl Use {
    #[inline]
    pub fn new(kind: Kind, slot: SlotId, user: InstanceId) -> Self {
        Self(u64::from(kind.0) << 48 | (slot.0.min(0xFFFF) as u64) << 32 | u64::from(user.0))
    }

    #[inline]
    pub fn user(self) -> InstanceId {
        InstanceId(self.0 as u32)
    }

    #[inline]
    pub fn slot(self) -> SlotId {
        SlotId((self.0 >> 32 & 0xFFFF) as usize)
    }

    #[inline]
    pub fn kind(self) -> Kind {
        Kind((self.0 >> 48) as u16)
    }
}

impl Users {
    /// Indexes the first `len` instances, as if there were no others.
    pub fn new(store: &Store, len: usize) -> Self {
        Self::of_some(store, len, |_| true)
    }

    /// Indexes only the uses by instances of the kinds that `wanted` picks.
    pub fn of_some(store: &Store, len: usize, wanted: impl Fn(Kind) -> bool) -> Self {
        let mut starts = vec![0u32; len + 2];
        each_use(store, len, &wanted, |target, _| starts[target + 2] += 1);
        for i in 1..starts.len() {
            starts[i] += starts[i - 1];
        }
        let mut uses = vec![Use(0); starts[len + 1] as usize];
        each_use(store, len, &wanted, |target, found| {
            uses[starts[target + 1] as usize] = found;
            starts[target + 1] += 1;
        });
        starts.pop();
        for pair in starts.windows(2).filter(|pair| pair[1] - pair[0] > 1) {
            uses[pair[0] as usize..pair[1] as usize].sort_unstable();
        }
        Self { starts, uses }
    }

    /// How many instances are indexed.
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn of(&self, target: InstanceId) -> &[Use] {
        &self.uses[self.all(target)]
    }

    /// The positions, for `at`, of the uses through one attribute of one kind.
    #[inline]
    pub fn through(&self, target: InstanceId, kind: Kind, slot: SlotId) -> Range<usize> {
        let all = self.all(target);
        let uses = &self.uses[all.clone()];
        let (first, last) =
            (Use::new(kind, slot, InstanceId(0)), Use::new(kind, slot, InstanceId(u32::MAX)));
        if let [only] = *uses {
            return all.start..all.start + usize::from((first..=last).contains(&only));
        }
        all.start + uses.partition_point(|&u| u < first)
            ..all.start + uses.partition_point(|&u| u <= last)
    }

    #[inline]
    pub fn at(&self, position: usize) -> InstanceId {
        self.uses[position].user()
    }

    #[inline]
    fn all(&self, target: InstanceId) -> Range<usize> {
        match self.starts.get(target.index()..target.index() + 2) {
            Some(&[start, end]) => start as usize..end as usize,
            _ => 0..0,
        }
    }
}

#[inline]
fn each_use(
    store: &Store,
    len: usize,
    wanted: &impl Fn(Kind) -> bool,
    mut visit: impl FnMut(usize, Use),
) {
    for user in InstanceId::below(len) {
        let kind = store.kind(user);
        if !wanted(kind) {
            continue;
        }
        for (slot, &cell) in SlotId::each(store.row(user)) {
            store.each_reference(cell, &mut |target| {
                if target.index() < len {
                    visit(target.index(), Use::new(kind, slot, user));
                }
            });
        }
    }
}
