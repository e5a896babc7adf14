//! How a single value is written, in every format alike.

use crate::cell::{lists, numbers};
use plcs_core::{Datum, Extraction, Label, SchemaType};
use std::borrow::Cow;

pub enum Spelling<'a> {
    Unset,
    /// A number or a boolean.
    Bare(String),
    Text(Cow<'a, str>),
}

/// Spells the values of one extraction.
#[derive(Clone, Copy, Default)]
pub struct Speller<'a> {
    /// The extraction, if instances go by their readable labels.
    readable: Option<&'a Extraction<'a>>,
}

impl<'a> Speller<'a> {
    pub fn new(extraction: &'a Extraction<'a>, is_readable: bool) -> Self {
        Self { readable: is_readable.then_some(extraction) }
    }

    pub fn label(self, label: Label) -> Cow<'a, str> {
        self.readable.map_or_else(|| label.to_string().into(), |it| it.readable_label(label))
    }

    pub fn value<'v>(self, value: &'v Datum) -> Spelling<'v>
    where
        'a: 'v,
    {
        match value {
            Datum::Unset => Spelling::Unset,
            Datum::Text(text) => Spelling::Text(Cow::Borrowed(text)),
            Datum::Real(value) => Spelling::Bare(numbers::spelt(*value)),
            // A plain number in a select of measures is read as this type.
            Datum::Typed(ty, inner) if ty.name() == "any_number_value" => self.value(inner),
            Datum::Integer(_) | Datum::Boolean(_) => Spelling::Bare(value.to_string()),
            &Datum::Instance(label) => Spelling::Text(self.label(label)),
            _ => Spelling::Text(value.to_string().into()),
        }
    }

    /// A list in one cell.
    pub fn list(self, members: &[Datum], ty: SchemaType) -> String {
        let spelt = |member| match self.value(member) {
            Spelling::Text(text) => (text.into_owned(), true),
            Spelling::Bare(text) => (text, false),
            Spelling::Unset => (String::new(), true),
        };
        lists::spelt(&members.iter().map(spelt).collect::<Vec<_>>(), ty)
    }
}
