//! What speaks for a reading, and the forms in which a file may differ and still be read.

use std::ops::{Add, AddAssign};

/// A way in which a file holds the facts of a template in another form than its path gives them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Deviation {
    /// An instance is of a subtype of the entity that the path names.
    Subtype,
    /// A class is a loaded subclass of the one that the path names, or that it restricts a parameter to.
    Subclass,
    /// A standard class is under its own library, where the path names a business library.
    StandardLibrary,
    /// A library's URN is in another letter case.
    LibraryCase,
    /// A date has no time, where the parameters take only the day.
    DateAlone,
    /// A date has another time of day or zone, where the parameters take only the day. Only the day is read.
    TimeOfDay,
    /// A time is in another zone than the path fixes. The arguments are converted to that one.
    TimeZone,
    /// A number is another type of measure.
    Measure,
    /// An assignment is left out whose value would be the placeholder `'/NULL'`.
    NoPlaceholder,
    /// A mandatory attribute that would hold `'/IGNORE'` is `$`.
    UnsetAttribute,
}

/// The kinds of evidence, strongest first.
#[derive(Clone, Copy)]
pub(super) enum Evidence {
    /// Against: an instance goes to a step that has fewer literals than another that it fits.
    Literal,
    /// A class is known to be within its restriction.
    Known,
    /// A class is the usual one.
    Usual,
    /// Against: dates are out of their order.
    Ordered,
    /// Against: a deviation.
    Form,
    /// A value is the default.
    Default,
    /// Against: an instance stands where no file of ours would have it.
    Place,
    /// Against: how far it stands from the instance that the path makes before it.
    Distance,
    /// No reading has any. It makes a score just better than another.
    Margin,
}

/// How much of each kind of evidence there is. Any amount of a stronger kind outweighs the weaker ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Score([i16; Evidence::Margin as usize + 1]);

impl Deviation {
    pub(crate) const ALL: [Self; 10] = [
        Self::Subtype,
        Self::Subclass,
        Self::StandardLibrary,
        Self::LibraryCase,
        Self::DateAlone,
        Self::TimeOfDay,
        Self::TimeZone,
        Self::Measure,
        Self::NoPlaceholder,
        Self::UnsetAttribute,
    ];

    /// The name that a finding of the code `deviation` gives as its [rule](crate::Finding::rule), such as `time-zone`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Subtype => "subtype",
            Self::Subclass => "subclass",
            Self::StandardLibrary => "standard-library",
            Self::LibraryCase => "library-case",
            Self::DateAlone => "date-alone",
            Self::TimeOfDay => "time-of-day",
            Self::TimeZone => "time-zone",
            Self::Measure => "measure",
            Self::NoPlaceholder => "no-placeholder",
            Self::UnsetAttribute => "unset-attribute",
        }
    }
}

impl Score {
    pub(super) const LOWEST: Self = Self([i16::MIN; Evidence::Margin as usize + 1]);

    #[inline]
    #[must_use]
    pub(super) fn with(mut self, evidence: Evidence, amount: i16) -> Self {
        self.0[evidence as usize] = self.0[evidence as usize].saturating_add(amount);
        self
    }

    /// Without what the order of the file contributes. Readings in which this is equal are a tie.
    #[must_use]
    pub(super) fn without_order(mut self) -> Self {
        self.0[Evidence::Place as usize..].fill(0);
        self
    }

    #[must_use]
    pub(super) fn without(mut self, evidence: Evidence) -> Self {
        self.0[evidence as usize] = 0;
        self
    }

    /// The lowest score that ties with this one.
    pub(super) fn lowest_tie(mut self) -> Self {
        self.0[Evidence::Place as usize..].fill(i16::MIN);
        self
    }

    pub(super) fn is_in_place(self) -> bool {
        self.0[Evidence::Place as usize] == 0
    }
}

impl Add for Score {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|at| self.0[at].saturating_add(other.0[at])))
    }
}

impl AddAssign for Score {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}
