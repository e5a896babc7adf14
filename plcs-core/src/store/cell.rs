//! One value in four bytes: a tag, and a small number or a position in one of the store's pools.

plcs_base::index_type! {
    /// The position of an instance in its store. Its number in a file is another matter.
    pub(crate) struct InstanceId(u32);
}

/// Cells of scalars are canonical: two are equal exactly when their values are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Cell(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tag {
    Unset,
    Derived,
    Integer,
    WideInteger,
    Real,
    Text,
    Enumeration,
    Binary,
    /// A typed scalar, in the pool of wide values.
    Typed,
    /// A typed value that holds references, in the arena of nested values.
    TypedNested,
    EmptyList,
    List,
    /// A reference to a number that no instance has, in the pool of wide values.
    Dangling,
    Instance,
    /// A list of one reference, the commonest aggregate by far.
    OneInstance,
}

const SHIFT: u32 = 28;

impl Cell {
    pub(crate) const MAX_PAYLOAD: u32 = (1 << SHIFT) - 1;
    pub(crate) const UNSET: Self = Self::new(Tag::Unset, 0);
    pub(crate) const DERIVED: Self = Self::new(Tag::Derived, 0);
    pub(crate) const EMPTY_LIST: Self = Self::new(Tag::EmptyList, 0);
    /// `'/IGNORE'` is the first string of every store.
    pub(crate) const IGNORE: Self = Self::new(Tag::Text, 0);

    #[inline]
    pub(crate) const fn new(tag: Tag, payload: u32) -> Self {
        Self((tag as u32) << SHIFT | payload & Self::MAX_PAYLOAD)
    }

    #[inline]
    pub(crate) const fn instance(index: InstanceId) -> Self {
        Self::new(Tag::Instance, index.0)
    }

    /// A reference as a list of just itself.
    #[inline]
    pub(crate) const fn as_only_member(self) -> Self {
        Self::new(Tag::OneInstance, self.payload())
    }

    /// The instance in a cell that is known to be a reference, or a list of one.
    #[inline]
    pub(crate) const fn target(self) -> InstanceId {
        InstanceId(self.payload())
    }

    #[inline]
    pub(crate) fn small_integer(value: i64) -> Option<Self> {
        let half = 1 << (SHIFT - 1);
        (-half..half).contains(&value).then(|| Self::new(Tag::Integer, value as u32))
    }

    #[inline]
    pub(crate) const fn tag(self) -> Tag {
        match self.0 >> SHIFT {
            0 => Tag::Unset,
            1 => Tag::Derived,
            2 => Tag::Integer,
            3 => Tag::WideInteger,
            4 => Tag::Real,
            5 => Tag::Text,
            6 => Tag::Enumeration,
            7 => Tag::Binary,
            8 => Tag::Typed,
            9 => Tag::TypedNested,
            10 => Tag::EmptyList,
            11 => Tag::List,
            12 => Tag::Dangling,
            13 => Tag::Instance,
            _ => Tag::OneInstance,
        }
    }

    #[inline]
    pub(crate) const fn payload(self) -> u32 {
        self.0 & Self::MAX_PAYLOAD
    }

    #[inline]
    pub(crate) fn as_instance(self) -> Option<InstanceId> {
        (self.0 >> SHIFT == Tag::Instance as u32).then_some(self.target())
    }

    #[inline]
    pub(crate) fn is_set(self) -> bool {
        self != Self::UNSET
    }

    #[inline]
    pub(super) const fn signed_payload(self) -> i64 {
        ((self.0 << (32 - SHIFT)) as i32 >> (32 - SHIFT)) as i64
    }

    pub(crate) const fn bits(self) -> u32 {
        self.0
    }

    pub(crate) const fn from_bits(bits: u32) -> Self {
        Self(bits)
    }
}

/// `extend_from_slice` for runs that are mostly a few cells, where a call to `memcpy` costs more than the copy.
#[inline(always)]
pub(crate) fn append(out: &mut Vec<Cell>, cells: &[Cell]) {
    match *cells {
        [] => {}
        [a] => out.push(a),
        [a, b] => out.extend([a, b]),
        [a, b, c] => out.extend([a, b, c]),
        [a, b, c, d] => out.extend([a, b, c, d]),
        [a, b, c, d, e] => out.extend([a, b, c, d, e]),
        _ => out.extend_from_slice(cells),
    }
}
