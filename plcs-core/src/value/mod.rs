//! Values on their way into and out of a data set.

mod constant;
mod conversions;
mod date;
mod datum;
mod entity;
mod simple;
mod text;

pub use constant::Constant;
pub use conversions::{Argument, AttributeValue, Field, OptionalArgument};
pub(crate) use conversions::{Suits, arguments, enumeration};
pub use date::{Date, Timestamp};
pub(crate) use date::{date_fields, date_of_parts};
pub use datum::{Datum, Label};
pub(crate) use entity::{Attribute, attribute};
pub use entity::{Entity, Members};
pub use simple::{ClassName, Logical, Text, Urn};

use crate::graph::sealed::Sealed;
use crate::graph::{Graph, RawRef};
use crate::report::{Code, Finding, limits};
use crate::schema::{self, Sort, TypeId, id};
use crate::store::{Cell, Store, Tag, View};
use crate::validate::{not_admitted, out_of_range};
use plcs_base::literal::Literal;
use std::borrow::Cow;

/// In the type of a template's call: a mandatory argument that has not been given yet.
#[derive(Debug)]
pub enum Missing {}

/// In the type of a template's call: a mandatory argument that has been given.
#[derive(Debug)]
pub enum Present {}

/// Holds for [`Present`]: a call can be instantiated once it has the mandatory argument `Parameter`.
#[diagnostic::on_unimplemented(
    message = "this call lacks the mandatory argument `{Parameter}`",
    label = "give it by name before this"
)]
pub trait IsGiven<Parameter>: Sealed {}

impl Sealed for Present {}

#[diagnostic::do_not_recommend]
impl<Parameter> IsGiven<Parameter> for Present {}

/// A value that is in no data set.
#[derive(Clone, Debug, Default, PartialEq)]
#[doc(hidden)]
pub enum Given<'a> {
    #[default]
    Absent,
    Text(Cow<'a, str>),
    Integer(i64),
    Real(f64),
    /// In upper case, as between the points of Part 21.
    Enumeration(&'static str),
    TypedReal(TypeId, f64),
    TypedText(TypeId, Cow<'a, str>),
    Instance(RawRef),
    /// Never empty: that is `Absent`.
    List(Vec<Given<'a>>),
}

#[doc(hidden)]
impl Given<'_> {
    pub fn into_owned(self) -> Given<'static> {
        match self {
            Self::Absent => Given::Absent,
            Self::Text(text) => Given::Text(text.into_owned().into()),
            Self::Integer(value) => Given::Integer(value),
            Self::Real(value) => Given::Real(value),
            Self::Enumeration(name) => Given::Enumeration(name),
            Self::TypedReal(ty, value) => Given::TypedReal(ty, value),
            Self::TypedText(ty, text) => Given::TypedText(ty, text.into_owned().into()),
            Self::Instance(reference) => Given::Instance(reference),
            Self::List(members) => {
                Given::List(members.into_iter().map(Given::into_owned).collect())
            }
        }
    }

    pub fn list(members: impl IntoIterator<Item = Self>) -> Self {
        let members: Vec<Self> = members.into_iter().collect();
        if members.is_empty() { Self::Absent } else { Self::List(members) }
    }

    /// The members of a list. Any other value is its own only member.
    pub fn members(&self) -> &[Self] {
        match self {
            Self::Absent => &[],
            Self::List(members) => members,
            one => std::slice::from_ref(one),
        }
    }
}

/// A template's literal as a value.
pub(crate) trait Fixed: Copy {
    fn given(self) -> Given<'static>;

    /// The value as one of type `ty`, stored in a data set. The compiler has checked that it is one.
    fn cell(self, graph: &mut Graph, ty: TypeId) -> Cell;
}

impl Fixed for Literal<'static> {
    fn given(self) -> Given<'static> {
        match self {
            Self::Text(text) => Given::Text(text.into()),
            Self::Integer(value) => Given::Integer(value),
            Self::Real(value) => Given::Real(value),
            Self::Enumeration(_, name) => Given::Enumeration(name),
            Self::TypedReal(ty, value) => Given::TypedReal(ty, value),
            Self::TypedText(ty, text) => Given::TypedText(ty, text.into()),
        }
    }

    fn cell(self, graph: &mut Graph, ty: TypeId) -> Cell {
        let stored = self.as_type(ty).and_then(|literal| graph.intern(&literal.given(), ty).ok());
        stored.unwrap_or(Cell::UNSET)
    }
}

impl Graph {
    /// Checks a value against the type `ty`, and stores it.
    #[inline]
    pub fn intern(&mut self, given: &Given, ty: TypeId) -> Result<Cell, Finding> {
        let store = &mut self.store;
        match (given, schema::sort(ty)) {
            (Given::Absent, _) => Ok(Cell::UNSET),
            (Given::Text(text), _) if plcs_base::dates::is_dated(ty) => {
                date_fields(text, ty).map(|_| store.string(Tag::Text, text))
            }
            (Given::Text(text), Sort::Text) if text.len() <= limits::STRING => {
                Ok(store.string(Tag::Text, text))
            }
            (Given::Text(_), Sort::Text) => Err(Finding::error(Code::Limit, limits::long_string())),
            (&Given::Integer(value), Sort::Integer) => {
                out_of_range(ty, value as f64).map_or_else(|| Ok(store.integer(value)), Err)
            }
            (&Given::Integer(value), Sort::Real | Sort::Typed)
                if value as f64 as i128 == i128::from(value) =>
            {
                self.intern(&Given::Real(value as f64), ty)
            }
            (&Given::Real(value), Sort::Real) if value.is_finite() => {
                out_of_range(ty, value).map_or_else(|| Ok(store.real(value)), Err)
            }
            (&Given::Real(value), Sort::Real) => Err(Finding::error(
                Code::Range,
                format!("{value} is not a number that Part 21 can hold"),
            )),
            (Given::Enumeration(name), _) if schema::values(ty).contains(name) => {
                Ok(store.string(Tag::Enumeration, name))
            }
            (&Given::Real(value), Sort::Typed) => {
                self.wrap(&Given::Real(value), id::ANY_NUMBER_VALUE)
            }
            (Given::Text(_), Sort::Typed) => self.wrap(given, id::ANY_STRING_VALUE),
            (&Given::TypedReal(of, value), Sort::Typed) => self.wrap(&Given::Real(value), of),
            (Given::TypedText(of, text), Sort::Typed) => {
                self.wrap(&Given::Text(Cow::Borrowed(text)), *of)
            }
            (&Given::Instance(reference), Sort::Instance) => {
                let index = self.resolve(reference)?;
                if self.shape(index).is(ty) {
                    Ok(Cell::instance(index))
                } else {
                    Err(not_admitted(self, index, ty))
                }
            }
            _ => Err(text::mismatch(&given.spelt(), ty)),
        }
    }

    /// The value in a cell, as one of type `ty`.
    pub fn given(&self, cell: Cell, ty: TypeId) -> Given<'_> {
        match self.store.view(cell) {
            View::Integer(value) if schema::sort(ty) == Sort::Real => Given::Real(value as f64),
            View::Integer(value) => Given::Integer(value),
            View::Real(value) if schema::sort(ty) == Sort::Integer => Given::Integer(value as i64),
            View::Real(value) => Given::Real(value),
            View::Text(text) => Given::Text(text.into()),
            View::Enumeration(name) => {
                schema::value_named(ty, name).map_or(Given::Absent, Given::Enumeration)
            }
            View::Instance(index) => Given::Instance(self.reference(index)),
            View::Typed(name, inner) => {
                match (schema::find(name), self.store.as_text(inner), self.store.as_number(inner)) {
                    (Some(of), Some(text), _) => Given::TypedText(of, text.into()),
                    (Some(of), _, Some(value)) => Given::TypedReal(of, value),
                    _ => Given::Absent,
                }
            }
            _ => Given::Absent,
        }
    }

    fn wrap(&mut self, given: &Given, ty: TypeId) -> Result<Cell, Finding> {
        let inner = self.intern(given, ty)?;
        Ok(wrap(&mut self.store, inner, ty))
    }
}

/// A plain value inside the name of the type `ty`. A whole number becomes a real, which is all that `REAL` asks.
pub(crate) fn wrap(store: &mut Store, inner: Cell, ty: TypeId) -> Cell {
    let inner = store.as_integer(inner).map_or(inner, |whole| store.real(whole as f64));
    if ty == id::REAL { inner } else { store.typed(&schema::name(ty).to_ascii_uppercase(), inner) }
}
