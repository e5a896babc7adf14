//! Values as 64 bits that are the same in any file, on any machine and in any release.

use crate::graph::Graph;
use crate::schema::{self, TypeId, id};
use crate::store::{Cell, InstanceId, Store, View};
use crate::value::Given;
use plcs_base::dates;

/// Equal digests are taken for equal values. Readable labels show a part of one, so the function must stay as it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Digest(u64);

impl Digest {
    /// This, followed by `next`.
    #[inline]
    pub fn then(self, next: impl Into<Self>) -> Self {
        // The finaliser of SplitMix64.
        let mixed = (self.0.rotate_left(23) ^ next.into().0).wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (mixed ^ mixed >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        Self(mixed ^ mixed >> 31)
    }

    pub fn bits(self) -> u64 {
        self.0
    }

    /// A value that is not a list. All instances are alike.
    pub fn of_given(given: &Given, ty: TypeId) -> Self {
        match given {
            Given::Text(text)
                if dates::is_dated(ty)
                    && let Ok(fields) = dates::parse(text, ty) =>
            {
                let clock = fields.clock.into_iter().flat_map(|clock| {
                    let second = clock.second.and_then(|digits| digits.parse().ok());
                    [
                        Some(clock.hour as f64),
                        clock.minute.map(|it| it as f64),
                        second,
                        Some(clock.offset as f64),
                    ]
                });
                let parts = fields.date.into_iter().map(|it| Some(it as f64)).chain(clock);
                parts
                    .map(|part| part.map(Self::of_real).unwrap_or_default())
                    .fold(Self::default(), Self::then)
            }
            Given::Text(text) | Given::TypedText(id::ANY_STRING_VALUE, text) => (&**text).into(),
            &Given::Integer(value) => Self::of_integer(value),
            &(Given::Real(value) | Given::TypedReal(id::ANY_NUMBER_VALUE, value)) => {
                Self::of_real(value)
            }
            &Given::Enumeration(name) => name.into(),
            Given::TypedReal(of, value) => {
                Self::from(schema::name(*of)).then(Self::of_real(*value))
            }
            Given::TypedText(of, text) => Self::from(schema::name(*of)).then(&**text),
            Given::Absent | Given::Instance(_) | Given::List(_) => Self::default(),
        }
    }

    /// A value as a file has it. All instances are alike.
    pub fn of_cell(store: &Store, cell: Cell) -> Self {
        match store.view(cell) {
            View::Integer(value) => Self::of_integer(value),
            View::Real(value) => Self::of_real(value),
            View::Text(text) => text.into(),
            View::Enumeration(word) | View::Binary(word) => Self::from(word).then(1),
            View::Typed(name, inner) => Self::from(name).then(Self::of_cell(store, inner)),
            View::List(members) => {
                members.iter().map(|&member| Self::of_cell(store, member).then(2)).sum()
            }
            View::Unset | View::Derived | View::Instance(_) | View::Dangling(_) => Self::default(),
        }
    }

    /// An instance's entity and its plain values.
    pub fn of_instance(graph: &Graph, instance: InstanceId) -> Self {
        let values = (0..).zip(graph.store.row(instance));
        let said = values.filter(|&(_, &cell)| cell.is_set() && cell != Cell::IGNORE);
        let entities = graph.shape(instance).leaves().map(|leaf| schema::name(leaf).into());
        said.map(|(at, &cell)| Self::of_cell(&graph.store, cell).then(at)).chain(entities).sum()
    }

    fn of_integer(value: i64) -> Self {
        match value as f64 as i128 == i128::from(value) {
            true => Self::of_real(value as f64),
            false => Self(value as u64).then(3),
        }
    }

    fn of_real(value: f64) -> Self {
        // Adding zero takes the sign off a zero.
        Self((value + 0.0).to_bits()).then(4)
    }
}

impl From<usize> for Digest {
    #[inline]
    fn from(value: usize) -> Self {
        Self(value as u64)
    }
}

impl From<&str> for Digest {
    fn from(text: &str) -> Self {
        let word = |bytes: &[u8]| Self(bytes.iter().fold(0, |word, &b| word << 8 | u64::from(b)));
        text.as_bytes().chunks(8).map(word).fold(Self::from(text.len()).then(5), Self::then)
    }
}

/// The order of the terms does not count.
impl std::iter::Sum for Digest {
    #[inline]
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        Self(terms.fold(0, |sum, term| sum.wrapping_add(term.0)))
    }
}
