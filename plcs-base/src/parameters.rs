//! A parameter of a template, and a set of them.

use std::fmt;
use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

crate::index_type! {
    /// A position among a template's parameters.
    pub struct ParameterId(u8);
}

/// Some of one template's parameters.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ParameterSet(u128);

impl ParameterSet {
    /// The most parameters that a template can have.
    pub const CAPACITY: usize = 127;
    pub const EMPTY: Self = Self(0);

    pub const fn of(parameter: ParameterId) -> Self {
        Self::EMPTY.with(parameter)
    }

    #[must_use]
    pub const fn with(self, parameter: ParameterId) -> Self {
        Self(self.0 | 1 << parameter.0)
    }

    /// The parameters whose items, in a list with one for each, pass `test`.
    #[inline]
    pub fn matching<I: IntoIterator>(items: I, mut test: impl FnMut(I::Item) -> bool) -> Self {
        let mut bit = 1u128;
        Self(items.into_iter().fold(0, |bits, item| {
            let own = if test(item) { bit } else { 0 };
            bit <<= 1;
            bits | own
        }))
    }

    #[inline]
    pub fn insert(&mut self, parameter: ParameterId) {
        *self = self.with(parameter);
    }

    #[inline]
    pub const fn contains(self, parameter: ParameterId) -> bool {
        self.0 >> parameter.0 & 1 == 1
    }

    #[inline]
    pub const fn contains_all(self, other: Self) -> bool {
        other.0 & !self.0 == 0
    }

    #[inline]
    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub const fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// In the order of the parameters.
    pub fn iter(self) -> impl Iterator<Item = ParameterId> + Clone {
        let rests = std::iter::successors(Some(self.0), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(|rest| ParameterId(rest.trailing_zeros() as u8))
    }
}

impl BitOr for ParameterSet {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for ParameterSet {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl BitAnd for ParameterSet {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for ParameterSet {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl FromIterator<ParameterId> for ParameterSet {
    fn from_iter<I: IntoIterator<Item = ParameterId>>(parameters: I) -> Self {
        parameters.into_iter().fold(Self::EMPTY, Self::with)
    }
}

impl fmt::Debug for ParameterSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter().map(ParameterId::index)).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_set_holds_the_first_and_the_last_parameter() {
        let ends = [0, ParameterSet::CAPACITY - 1].map(ParameterId::new);
        let set = ParameterSet::from_iter(ends);
        assert_eq!(set.iter().collect::<Vec<_>>(), ends);
        assert_eq!(set, ParameterSet::matching(0..127, |at| at % 126 == 0));
        assert!(set.contains_all(ParameterSet::of(ends[1])));
        assert!(!ParameterSet::of(ends[1]).contains_all(set));
        assert_eq!(set - ParameterSet::of(ends[0]), ParameterSet::of(ends[1]));
    }
}
