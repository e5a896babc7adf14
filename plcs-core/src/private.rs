//! What generated code needs. None of it is part of the public interface:
//! the crates are released in step, and pin each other's versions.

pub use crate::argument::{Field, Given, deserialize, serialize};
pub use crate::data::RawRef;
pub use crate::instantiate::Path;
pub use crate::recognise::{find, validate_uniqueness};
pub use crate::schema::TypeId;
pub use crate::template::{Assignment, Literal, Source, Step, Target, check};
pub use crate::{
    AdmittedBy, Argument, ClassName, Constraint, DataSet, Duplicate, Error, IsGiven, Logical,
    Missing, Occurrence, OptionalArgument, Parameter, Present, Ref, Reference, Status, Template,
    Text, Urn, ap239, prelude,
};
pub use serde_core::{Deserialize, Deserializer, Serialize, Serializer};
pub use std::fmt::{Debug, Formatter, Result as FmtResult};
pub use std::option::Option::{self, None, Some};
pub use std::primitive::{bool, f64, i64};
pub use std::result::Result::{self, Ok};
pub use std::{boxed::Box, cmp::PartialEq, marker::PhantomData, string::String, vec::Vec};

use crate::schema::UNKNOWN;

/// Finds a marker type by its id, which a `const fn` can work out.
pub struct Id<const ID: u16>;

pub trait Marker {
    type Type;
}

/// The type of what a broken template could not name. It fits everything, so its users get no errors.
pub enum Unknown {}

impl Marker for Id<{ UNKNOWN.0 }> {
    type Type = Unknown;
}

impl crate::data::sealed::Sealed for Unknown {}

#[diagnostic::do_not_recommend]
impl crate::InstanceType for Unknown {
    const NAME: &'static str = "";
    const ID: TypeId = UNKNOWN;
}

#[diagnostic::do_not_recommend]
impl<T> crate::AdmittedBy<T> for Unknown {}

/// The arguments of a call so far. They are boxed, so that a builder is cheap to move.
pub fn blank<'a>(template: &Template) -> Box<[Given<'a>]> {
    vec![Given::Absent; template.parameters.len()].into()
}

#[inline]
pub fn set<'a, T>(
    mut values: Box<[Given<'a>]>,
    at: usize,
    value: impl Argument<'a, T>,
) -> Box<[Given<'a>]> {
    values[at] = value.into_given();
    values
}

#[inline]
pub fn set_optional<'a, T>(
    mut values: Box<[Given<'a>]>,
    at: usize,
    value: impl OptionalArgument<'a, T>,
) -> Box<[Given<'a>]> {
    values[at] = value.into_given();
    values
}

pub fn field<T: Field>(values: &mut [Given<'_>], at: usize) -> T {
    T::from_given(values.get_mut(at).map(std::mem::take).unwrap_or_default())
}

pub fn call<const N: usize>(
    template: &'static Template,
    values: &[Given<'_>],
    data: &mut DataSet,
) -> Result<[RawRef; N], Error> {
    let mut references = [RawRef::NOWHERE; N];
    crate::instantiate::instantiate(template, values, data, &mut references).map(|()| references)
}

pub fn references<const N: usize>(references: &[RawRef]) -> [RawRef; N] {
    references.first_chunk().copied().unwrap_or([RawRef::NOWHERE; N])
}

pub fn debug_arguments(
    template: &Template,
    values: &[Given<'_>],
    f: &mut Formatter<'_>,
) -> FmtResult {
    let mut out = f.debug_struct("Args");
    for (parameter, value) in template.parameters.iter().zip(values) {
        match value {
            Given::Absent => out.field(parameter.rust_name, &None::<()>),
            Given::Text(text) => out.field(parameter.rust_name, text),
            _ => out.field(parameter.rust_name, &format_args!("{}", value.spelt())),
        };
    }
    out.finish()
}

pub fn debug_references(
    template: &Template,
    references: &[RawRef],
    f: &mut Formatter<'_>,
) -> FmtResult {
    let mut out = f.debug_struct("References");
    for (reference, raw) in template.references.iter().zip(references) {
        out.field(reference.name, &format_args!("#{}", raw.number));
    }
    out.finish()
}
