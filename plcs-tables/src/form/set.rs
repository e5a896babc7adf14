//! A set of one template's parameters, by their positions.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

/// It is kept as bits, since every row makes several. A template has at most 127 parameters.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ParameterSet(u128);

impl ParameterSet {
    pub const EMPTY: Self = Self(0);

    pub fn only(position: usize) -> Self {
        Self(1 << position)
    }

    /// Returns whether the position is new.
    pub fn insert(&mut self, position: usize) -> bool {
        let is_new = !self.contains(position);
        *self |= Self::only(position);
        is_new
    }

    pub fn contains(self, position: usize) -> bool {
        !(self & Self::only(position)).is_empty()
    }

    pub fn is_empty(self) -> bool {
        self == Self::EMPTY
    }

    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    pub fn first(self) -> Option<usize> {
        (!self.is_empty()).then(|| self.0.trailing_zeros() as usize)
    }

    /// In ascending order.
    pub fn iter(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || self.first().inspect(|&first| self = self - Self::only(first)))
    }
}

impl FromIterator<usize> for ParameterSet {
    fn from_iter<I: IntoIterator<Item = usize>>(positions: I) -> Self {
        positions.into_iter().map(Self::only).fold(Self::EMPTY, Self::bitor)
    }
}

impl BitOr for ParameterSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for ParameterSet {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl BitAnd for ParameterSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for ParameterSet {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_come_back_in_order_up_to_the_last() {
        let mut set: ParameterSet = [126, 0, 64].into_iter().collect();
        assert!(set.insert(3) && !set.insert(64));
        assert_eq!((set - ParameterSet::only(0)).iter().collect::<Vec<_>>(), [3, 64, 126]);
    }
}
