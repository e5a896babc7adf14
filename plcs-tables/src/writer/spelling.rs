//! How a single value is written, in CSV and in JSON alike.

use crate::cell::numbers;
use plcs_core::Datum;
use std::borrow::Cow;

pub enum Spelling<'a> {
    Unset,
    /// A number or a boolean.
    Bare(String),
    Text(Cow<'a, str>),
}

impl<'a> Spelling<'a> {
    pub fn of(value: &'a Datum) -> Self {
        match value {
            Datum::Unset => Self::Unset,
            Datum::Text(text) => Self::Text(Cow::Borrowed(text)),
            Datum::Real(value) => Self::Bare(numbers::spelt(*value)),
            // A plain number in a select of measures is read as this type.
            Datum::Typed(ty, inner) if ty.name() == "any_number_value" => Self::of(inner),
            Datum::Integer(_) | Datum::Boolean(_) => Self::Bare(value.to_string()),
            _ => Self::Text(value.to_string().into()),
        }
    }
}
