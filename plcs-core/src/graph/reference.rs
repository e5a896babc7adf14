//! Typed references to instances.

use super::Graph;
use crate::report::{Code, Finding};
use crate::store::InstanceId;
use serde_core::de::{self, Deserialize, Deserializer};
use serde_core::{Serialize, Serializer};
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

/// A reference to an instance of the entity `T`, or to one that the select `T` admits.
///
/// It is accepted wherever the schema admits a `T`. Using it with another data set is an error.
/// References are compared, shown and serialized by instance number, as `#12`; so one that was
/// deserialized names the instance of that number in whichever data set it is used with.
pub struct Ref<T> {
    raw: RawRef,
    ty: PhantomData<fn() -> T>,
}

#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct RawRef {
    /// The data set's id, or 0 for any.
    pub(crate) set: u64,
    pub(crate) number: u64,
}

/// An entity, or a select of entities, from [`ap239`](crate::ap239).
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an entity or a select of entities",
    note = "the types of instances are in `plcs_core::ap239`"
)]
pub trait InstanceType: sealed::Sealed + 'static {
    /// The name in the schema, such as `Product_as_realized`.
    const NAME: &'static str;
    #[doc(hidden)]
    const ID: crate::schema::TypeId;
}

/// Holds where the entity or select `T` admits every instance of `Self`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not allowed where the schema asks for `{T}`",
    label = "this is a `Ref<{Self}>`",
    note = "the page of `{T}` in `plcs_core::ap239` lists what it admits"
)]
pub trait AdmittedBy<T>: sealed::Sealed {}

/// Finds a marker type by its id, which a `const fn` can work out.
#[doc(hidden)]
pub struct Id<const ID: u16>;

#[doc(hidden)]
pub trait Marker {
    type Type;
}

pub(crate) mod sealed {
    pub trait Sealed {}
}

impl<T> Ref<T> {
    /// The instance's number: 12 for `#12`.
    pub fn number(self) -> u64 {
        self.raw.number
    }

    /// The same reference, as one to a supertype or a select.
    pub fn upcast<U>(self) -> Ref<U>
    where
        T: AdmittedBy<U>,
    {
        Ref::from_raw(self.raw)
    }

    #[doc(hidden)]
    pub fn from_raw(raw: RawRef) -> Self {
        Self { raw, ty: PhantomData }
    }

    pub(crate) fn raw(self) -> RawRef {
        self.raw
    }
}

impl RawRef {
    /// Belongs to no data set.
    pub(crate) const NOWHERE: Self = Self { set: u64::MAX, number: 0 };

    /// Whether it is not that of a block that did not run.
    pub(crate) fn is_bound(self) -> bool {
        self.set != Self::NOWHERE.set
    }

    /// Reads `#12`, or `@12` as DEXlib's examples have it.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let digits = text.trim().strip_prefix(['#', '@'])?;
        let number = digits.parse().ok().filter(|_| !digits.starts_with('+'))?;
        Some(Self { set: 0, number })
    }
}

impl Graph {
    #[inline]
    pub fn reference(&self, index: InstanceId) -> RawRef {
        RawRef { set: self.id, number: self.store.number(index) }
    }

    #[inline]
    pub fn resolve(&self, reference: RawRef) -> Result<InstanceId, Finding> {
        let RawRef { set, number } = reference;
        if set != self.id && set != 0 {
            let message = format!("the reference #{number} belongs to another data set");
            return Err(Finding::error(Code::ForeignReference, message));
        }
        self.store.index(number).ok_or_else(|| {
            Finding::error(
                Code::DanglingReference,
                format!("the data set has no instance #{number}"),
            )
        })
    }
}

impl<T> Clone for Ref<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Ref<T> {}

impl PartialEq for RawRef {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
    }
}

impl<T> PartialEq for Ref<T> {
    fn eq(&self, other: &Self) -> bool {
        self.raw == other.raw
    }
}

impl<T> Eq for Ref<T> {}

impl<T> Hash for Ref<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.number().hash(state);
    }
}

impl<T> fmt::Display for Ref<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.number())
    }
}

impl<T> fmt::Debug for Ref<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl<T> Serialize for Ref<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de, T> Deserialize<'de> for Ref<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        let expected = "an instance number such as \"#12\"";
        let invalid = || de::Error::invalid_value(de::Unexpected::Str(&text), &expected);
        RawRef::parse(&text).map(Self::from_raw).ok_or_else(invalid)
    }
}
