//! The values that a template fixes, and how they change type on their way to an attribute.

use crate::schema::{self, Sort, TypeId, id};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Literal<'a> {
    Text(&'a str),
    Integer(i64),
    Real(f64),
    /// A value, in upper case, of an enumeration, of BOOLEAN or of LOGICAL.
    Enumeration(TypeId, &'a str),
    TypedReal(TypeId, f64),
    TypedText(TypeId, &'a str),
}

impl Literal<'_> {
    /// The same value as one of type `ty`, if it can be one.
    pub const fn as_type(self, ty: TypeId) -> Option<Self> {
        Some(match (self, schema::sort(ty)) {
            (Self::Text(_), Sort::Text)
            | (Self::Integer(_), Sort::Integer)
            | (Self::Real(_), Sort::Real) => self,
            (Self::Integer(value), Sort::Real) => Self::Real(value as f64),
            (Self::Text(name), Sort::Enumeration) => match schema::value_named(ty, name) {
                Some(name) => Self::Enumeration(ty, name),
                None => return None,
            },
            (Self::Enumeration(of, _), _)
                if of.is(ty) || of.is(id::BOOLEAN) && ty.is(id::LOGICAL) =>
            {
                self
            }
            (Self::Integer(value), Sort::Typed) => {
                Self::TypedReal(id::ANY_NUMBER_VALUE, value as f64)
            }
            (Self::Real(value), Sort::Typed) => Self::TypedReal(id::ANY_NUMBER_VALUE, value),
            (Self::Text(text), Sort::Typed) => Self::TypedText(id::ANY_STRING_VALUE, text),
            (Self::TypedReal(..) | Self::TypedText(..), Sort::Typed) => self,
            (Self::TypedReal(of, value), _) if of.is(ty) => Self::Real(value),
            (Self::TypedText(of, text), _) if of.is(ty) => Self::Text(text),
            _ => return None,
        })
    }

    /// As `as_type`. One that is of another type stays as it is, for a check to refuse.
    #[must_use]
    pub const fn converted(self, ty: TypeId) -> Self {
        match self.as_type(ty) {
            Some(converted) => converted,
            None => self,
        }
    }

    /// The literal inside the name of its type.
    #[must_use]
    pub const fn wrapped(self, ty: Option<TypeId>) -> Self {
        match (self, ty) {
            (Self::Integer(value), Some(_)) => Self::Real(value as f64).wrapped(ty),
            (_, Some(id::REAL)) => self,
            (Self::Real(value), Some(ty)) => Self::TypedReal(ty, value),
            (Self::Text(text), Some(ty)) => Self::TypedText(ty, text),
            _ => self,
        }
    }
}

/// The type whose name goes around a plain value of type `from` when it flows into the select `to`.
///
/// `REAL` stands for no name, where a whole number only becomes a real.
pub const fn wrapper(from: TypeId, to: TypeId) -> Option<TypeId> {
    match (schema::sort(from), schema::sort(to)) {
        (_, Sort::Real) if from.is(id::INTEGER) => Some(id::REAL),
        (_, Sort::Typed) if schema::contains(schema::value_types(to), from) => Some(from),
        (_, Sort::Typed) if from.is(id::INTEGER) => Some(id::ANY_NUMBER_VALUE),
        (Sort::Text, Sort::Typed) => Some(id::ANY_STRING_VALUE),
        (Sort::Real, Sort::Typed) => Some(id::ANY_NUMBER_VALUE),
        _ => None,
    }
}
