//! What generated code needs. None of it is part of the public interface:
//! the crates are released in step, and pin each other's versions.

pub use crate::ap239;
pub use crate::data_set::DataSet;
pub use crate::graph::{AdmittedBy, Id, Marker, RawRef, Ref};
pub use crate::prelude;
pub use crate::recognise::{Duplicate, Occurrence};
pub use crate::report::Error;
pub use crate::schema::TypeId;
pub use crate::standard_classes;
pub use crate::template::{
    Assignment, Characterization, Constraint, Literal, Parameter, ParameterId, ParameterSet,
    Reference, Source, Status, Step, StepId, Target, Template, check, deserialize, serialize,
};
pub use crate::value::{
    Argument, ClassName, Constant, Date, Field, Given, IsGiven, Logical, Missing, OptionalArgument,
    Present, Text, Timestamp, Urn,
};
pub use serde_core::{Deserialize, Deserializer, Serialize, Serializer};
pub use std::fmt::{Debug, Formatter, Result as FmtResult};
pub use std::iter::IntoIterator;
pub use std::option::Option::{self, None, Some};
pub use std::primitive::{bool, f64, i64};
pub use std::result::Result::{self, Ok};
pub use std::{boxed::Box, cmp::PartialEq, marker::PhantomData, string::String, vec::Vec};

use crate::instantiate::Arguments;
use crate::recognise;
use crate::schema::UNKNOWN;

/// The type of what a broken template could not name. It fits everything, so its users get no errors.
pub enum Unknown {}

impl Marker for Id<{ UNKNOWN.0 }> {
    type Type = Unknown;
}

impl crate::graph::sealed::Sealed for Unknown {}

#[diagnostic::do_not_recommend]
impl crate::graph::InstanceType for Unknown {
    const NAME: &'static str = "";
    const ID: TypeId = UNKNOWN;
}

#[diagnostic::do_not_recommend]
impl<T> AdmittedBy<T> for Unknown {}

/// The arguments of a call so far. They are boxed, so that a builder is cheap to move.
pub fn blank<'a>(template: &Template) -> Box<[Given<'a>]> {
    vec![Given::Absent; template.declared].into()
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

pub fn set_list<'a, T>(
    mut values: Box<[Given<'a>]>,
    at: usize,
    members: impl IntoIterator<Item = impl Argument<'a, T>>,
) -> Box<[Given<'a>]> {
    values[at] = Given::list(members.into_iter().map(Argument::into_given));
    values
}

pub fn optional<T>(reference: RawRef) -> Option<Ref<T>> {
    reference.is_bound().then(|| Ref::from_raw(reference))
}

pub fn field<T: Field>(values: &mut [Given<'_>], at: usize) -> T {
    T::from_given(values.get_mut(at).map(std::mem::take).unwrap_or_default())
}

pub fn call<const N: usize>(
    template: &'static Template,
    values: &[Given<'_>],
    data: &mut DataSet,
) -> Result<[RawRef; N], Error> {
    let mut made =
        data.call(template, Arguments { values, refused: None }).map_err(Error::invalid)?;
    let instances: [_; N] =
        std::array::from_fn(|at| made.nodes[made.pattern.references()[at]].as_instance());
    let warnings = std::mem::take(&mut made.warnings);
    data.warnings.extend(warnings);
    Ok(instances.map(|instance| {
        instance.map_or(RawRef::NOWHERE, |instance| data.graph.reference(instance))
    }))
}

pub fn find<A, R>(
    template: &'static Template,
    data: &DataSet,
    arguments: fn(&mut [Given<'_>]) -> A,
    references: fn(&[RawRef]) -> R,
) -> Vec<Occurrence<A, R>> {
    let (search, population) = (data.searches.of(template, &data.graph), data.population());
    recognise::typed(
        &search,
        &data.graph,
        search.all(population, recognise::Others::Ties).found,
        arguments,
        references,
    )
}

pub fn of<T, A, R>(
    template: &'static Template,
    data: &DataSet,
    reference: Ref<T>,
    arguments: fn(&mut [Given<'_>]) -> A,
    references: fn(&[RawRef]) -> R,
) -> Vec<Occurrence<A, R>> {
    let Ok(instance) = data.graph.resolve(reference.raw()) else { return Vec::new() };
    let search = data.searches.of(template, &data.graph);
    recognise::typed(
        &search,
        &data.graph,
        search.handing_back(data.population(), instance),
        arguments,
        references,
    )
}

pub fn validate_uniqueness(template: &'static Template, data: &DataSet) -> Vec<Duplicate> {
    recognise::duplicates(template, data.population())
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
            _ if parameter.list => out.field(parameter.rust_name, &value.spelt_members(true)),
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
        match raw.is_bound() {
            true => out.field(reference.name, &format_args!("#{}", raw.number)),
            false => out.field(reference.name, &None::<()>),
        };
    }
    out.finish()
}
