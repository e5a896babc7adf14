//! Which Rust values can be given for which types.

use super::Given;
use crate::graph::{AdmittedBy, RawRef, Ref};
use std::borrow::Cow;

/// A value for a parameter of type `T`.
///
/// | `T` | Takes |
/// |---|---|
/// | text | `&str`, `String`, `&String`, `Cow<str>` |
/// | an integer | `i8` to `i64`, `u8` to `u32` |
/// | a real | `f64`, `f32`, or such an integer |
/// | `Ref<E>` | a `Ref` to anything that `E` admits |
/// | a list | an array, a `Vec` or an iterator of what a member takes |
/// | `Logical` | `Logical`, `bool` |
/// | anything else | itself |
#[diagnostic::on_unimplemented(
    message = "this parameter takes `{T}`, not `{Self}`",
    label = "not a value for this parameter"
)]
pub trait Argument<'a, T> {
    #[doc(hidden)]
    fn into_given(self) -> Given<'a>;
}

/// A value for a parameter of type `T` that may be left out: an [`Argument`], or an `Option` of one.
#[diagnostic::on_unimplemented(
    message = "this parameter takes `{T}` or an `Option` of it, not `{Self}`",
    label = "not a value for this parameter"
)]
pub trait OptionalArgument<'a, T> {
    #[doc(hidden)]
    fn into_given(self) -> Given<'a>;
}

/// A value for [`Insert::set`](crate::Insert::set): any [`Argument`], or an `Option` of one.
#[diagnostic::on_unimplemented(
    message = "no attribute takes `{Self}`",
    label = "give text, a number, a `Ref` or a value of a type in `plcs_core::ap239`"
)]
pub trait AttributeValue<'a> {
    #[doc(hidden)]
    fn into_given(self) -> Given<'a>;
}

/// Holds where `Self` can be given for a parameter of type `T`, which may be `OPTIONAL`.
pub trait Suits<T, const OPTIONAL: bool> {}

/// The type of a field of a template's `Args`.
#[doc(hidden)]
pub trait Field {
    fn to_given(&self) -> Given<'_>;
    /// The value has been checked against the parameter's type. If it is absent, any stands in.
    fn from_given(given: Given<'_>) -> Self;
}

macro_rules! arguments {
    ($($from:ty => $($to:ty),+ = |$value:ident| $given:expr;)*) => {$(
        impl<'a> $crate::value::AttributeValue<'a> for $from {
            #[inline]
            fn into_given(self) -> $crate::value::Given<'a> {
                let $value = self;
                $given
            }
        }
        $(impl<'a, const OPTIONAL: bool> $crate::value::Suits<$to, OPTIONAL> for $from {})+
    )*};
}

/// Ties a Rust enum to the names that Part 21 has for its values.
macro_rules! enumeration {
    ($name:ident = $id:expr, $first:ident = $first_text:literal $(, $variant:ident = $text:literal)*) => {
        $crate::value::attribute!($name);

        #[doc(hidden)]
        impl $crate::value::Constant<$name> {
            pub const fn literal(self) -> plcs_base::literal::Literal<'static> {
                plcs_base::literal::Literal::Enumeration($id, match self.0 {
                    $name::$first => $first_text,
                    $($name::$variant => $text,)*
                })
            }
        }

        $crate::value::arguments! {
            $name => $name = |value| $crate::value::Given::Enumeration(match value {
                $name::$first => $first_text,
                $($name::$variant => $text,)*
            });
        }

        impl $crate::value::Field for $name {
            fn to_given(&self) -> $crate::value::Given<'_> {
                $crate::value::AttributeValue::into_given(*self)
            }

            fn from_given(given: $crate::value::Given<'_>) -> Self {
                match given {
                    $($crate::value::Given::Enumeration($text) => Self::$variant,)*
                    _ => Self::$first,
                }
            }
        }
    };
}

pub(crate) use {arguments, enumeration};

arguments! {
    &'a str => String = |text| Given::Text(text.into());
    &'a String => String = |text| Given::Text(text.into());
    String => String = |text| Given::Text(text.into());
    Cow<'a, str> => String = |text| Given::Text(text);
    i8 => i64, f64 = |value| Given::Integer(value.into());
    u8 => i64, f64 = |value| Given::Integer(value.into());
    i16 => i64, f64 = |value| Given::Integer(value.into());
    u16 => i64, f64 = |value| Given::Integer(value.into());
    i32 => i64, f64 = |value| Given::Integer(value.into());
    u32 => i64, f64 = |value| Given::Integer(value.into());
    i64 => i64, f64 = |value| Given::Integer(value);
    // By way of its digits, since widening would turn 0.1 into 0.10000000149011612.
    f32 => f64 = |value| Given::Real(value.to_string().parse().unwrap_or(value.into()));
    f64 => f64 = |value| Given::Real(value);
    bool => bool = |value| Given::Enumeration(if value { "T" } else { "F" });
}

// One implementation for each public trait, so that a compile error has no others to list.
#[diagnostic::do_not_recommend]
impl<'a, T, V: Suits<T, false> + AttributeValue<'a>> Argument<'a, T> for V {
    #[inline]
    fn into_given(self) -> Given<'a> {
        AttributeValue::into_given(self)
    }
}

#[diagnostic::do_not_recommend]
impl<'a, T, V: Suits<T, true> + AttributeValue<'a>> OptionalArgument<'a, T> for V {
    #[inline]
    fn into_given(self) -> Given<'a> {
        AttributeValue::into_given(self)
    }
}

impl<T, U: AdmittedBy<T>, const OPTIONAL: bool> Suits<Ref<T>, OPTIONAL> for Ref<U> {}

impl<T, V: Suits<T, false>> Suits<T, true> for Option<V> {}

impl<'a, T> AttributeValue<'a> for Ref<T> {
    fn into_given(self) -> Given<'a> {
        Given::Instance(self.raw())
    }
}

impl<'a, V: AttributeValue<'a>> AttributeValue<'a> for Option<V> {
    fn into_given(self) -> Given<'a> {
        self.map_or(Given::Absent, AttributeValue::into_given)
    }
}

impl Field for String {
    fn to_given(&self) -> Given<'_> {
        Given::Text(self.into())
    }

    fn from_given(given: Given<'_>) -> Self {
        if let Given::Text(text) = given { text.into_owned() } else { Self::new() }
    }
}

impl Field for i64 {
    fn to_given(&self) -> Given<'_> {
        Given::Integer(*self)
    }

    fn from_given(given: Given<'_>) -> Self {
        if let Given::Integer(value) = given { value } else { 0 }
    }
}

impl Field for f64 {
    fn to_given(&self) -> Given<'_> {
        Given::Real(*self)
    }

    fn from_given(given: Given<'_>) -> Self {
        if let Given::Real(value) = given { value } else { 0.0 }
    }
}

impl Field for bool {
    fn to_given(&self) -> Given<'_> {
        AttributeValue::into_given(*self)
    }

    fn from_given(given: Given<'_>) -> Self {
        given == Given::Enumeration("T")
    }
}

impl<T> Field for Ref<T> {
    fn to_given(&self) -> Given<'_> {
        Given::Instance(self.raw())
    }

    fn from_given(given: Given<'_>) -> Self {
        Self::from_raw(if let Given::Instance(raw) = given { raw } else { RawRef::NOWHERE })
    }
}

impl<T: Field> Field for Option<T> {
    fn to_given(&self) -> Given<'_> {
        self.as_ref().map_or(Given::Absent, T::to_given)
    }

    fn from_given(given: Given<'_>) -> Self {
        (given != Given::Absent).then(|| T::from_given(given))
    }
}

impl<T: Field> Field for Vec<T> {
    fn to_given(&self) -> Given<'_> {
        Given::list(self.iter().map(T::to_given))
    }

    fn from_given(given: Given<'_>) -> Self {
        given.members().iter().cloned().map(T::from_given).collect()
    }
}
