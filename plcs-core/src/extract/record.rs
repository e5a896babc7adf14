//! One record of an extraction, in no format.

use crate::recognise::Deviation;
use crate::template::{Parameter, Template};
use crate::value::{Datum, Label};
use std::borrow::Cow;

/// A call, or an instance that no template explains. [`Extraction::records`](crate::Extraction::records) gives them.
#[derive(Clone, Debug)]
pub struct Record<'a> {
    pub(super) subject: Subject,
    pub(super) fields: Vec<Field<'a>>,
    pub(super) binds: Vec<Bind>,
    pub(super) ambiguous: Vec<&'static Parameter>,
    pub(super) deviations: Vec<Deviation>,
}

/// What a [`Record`] is about.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Subject {
    /// A call of this template.
    Call(&'static Template),
    /// A new instance of `Entity`, or a complex one of `Entity+Entity`.
    Entity(String),
    /// More attributes of an instance that an earlier record made.
    Instance(Label),
}

/// An argument of a call, or an attribute of an instance.
#[derive(Clone, Debug)]
pub struct Field<'a> {
    pub(super) name: &'static str,
    pub(super) value: Datum<'a>,
    pub(super) parameter: Option<&'static Parameter>,
    pub(super) is_default: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Bind {
    pub name: Cow<'static, str>,
    pub label: Label,
    /// Whether a later record names the instance.
    pub is_named: bool,
}

impl<'a> Record<'a> {
    pub(super) fn exact(subject: Subject, fields: Vec<Field<'a>>, binds: Vec<Bind>) -> Self {
        Self { subject, fields, binds, ambiguous: Vec::new(), deviations: Vec::new() }
    }

    /// What it is about.
    pub fn subject(&self) -> &Subject {
        &self.subject
    }

    /// The arguments in the order of the parameters, without those that are absent; or the attributes that it sets.
    pub fn fields(&self) -> &[Field<'a>] {
        &self.fields
    }

    /// The value of the field of this name.
    pub fn get(&self, name: &str) -> Option<&Datum<'a>> {
        self.fields.iter().find(|field| field.name == name).map(Field::value)
    }

    /// The parameters that only the order of the file settled, as [`Occurrence::ambiguous`](crate::Occurrence::ambiguous).
    pub fn ambiguous(&self) -> &[&'static Parameter] {
        &self.ambiguous
    }

    /// The ways in which the file has these facts in another form than the call would give them.
    pub fn deviations(&self) -> &[Deviation] {
        &self.deviations
    }

    /// The instances that it hands back, by name: a call's references, then `Entity[n]` or `Entity[n][k]` for any
    /// other instance of it that a later record names. A new instance is `self`.
    pub fn references(&self) -> impl Iterator<Item = (&str, Label)> {
        self.binds.iter().map(|bind| (&*bind.name, bind.label))
    }

    /// Those of its [`references`](Self::references) that it must give a label, since a later record names them.
    pub fn named_references(&self) -> impl Iterator<Item = (&str, Label)> {
        self.binds.iter().filter(|bind| bind.is_named).map(|bind| (&*bind.name, bind.label))
    }
}

impl<'a> Field<'a> {
    /// The name of the parameter or the attribute.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Its value.
    pub fn value(&self) -> &Datum<'a> {
        &self.value
    }

    /// The parameter, if it is an argument.
    pub fn parameter(&self) -> Option<&'static Parameter> {
        self.parameter
    }

    /// Whether the value is the parameter's default, so that a call need not give it.
    pub fn is_default(&self) -> bool {
        self.is_default
    }
}
