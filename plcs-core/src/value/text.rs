//! The spellings of values in calls and tables.

use super::Given;
use crate::graph::RawRef;
use crate::part21::real_text;
use crate::report::{Code, Finding};
use crate::schema::{self, Sort, TypeId, id};
use plcs_base::wording::{excerpt, listed};
use std::borrow::Cow;

impl<'a> Given<'a> {
    /// Reads a value of type `ty` in any spelling that the DEXlib pages use.
    pub fn parse(text: Cow<'a, str>, ty: TypeId) -> Result<Self, Finding> {
        let sort = schema::sort(ty);
        if plcs_base::dates::is_dated(ty) {
            let text = text.trim().to_owned();
            super::date_fields(&text, ty)?;
            return Ok(Self::Text(text.into()));
        } else if sort == Sort::Text {
            return Ok(Self::Text(text));
        }
        let bare = text.trim();
        let parsed = match sort {
            Sort::Integer => untyped(bare, ty).parse().ok().map(Self::Integer),
            Sort::Real => number(untyped(bare, ty))?.map(Self::Real),
            Sort::Instance => RawRef::parse(bare).map(Self::Instance),
            Sort::Typed => {
                Some(match typed(bare).filter(|(of, _)| schema::value_types(ty).contains(of)) {
                    Some((of, inner)) if schema::sort(of) == Sort::Text => {
                        Self::TypedText(of, unquoted(inner).into())
                    }
                    Some((of, inner)) => Self::TypedReal(
                        of,
                        number(inner.trim())?.ok_or_else(|| mismatch(inner, of))?,
                    ),
                    None => match number(bare)? {
                        Some(value) => Self::TypedReal(id::ANY_NUMBER_VALUE, value),
                        None => Self::TypedText(id::ANY_STRING_VALUE, text.to_string().into()),
                    },
                })
            }
            _ => schema::value_named(ty, bare).map(Self::Enumeration),
        };
        parsed.ok_or_else(|| mismatch(&text, ty))
    }

    /// The members of a list in a form that can be compared. They are sorted unless their order counts.
    pub(crate) fn spelt_members(&self, keeps_order: bool) -> Vec<Cow<'_, str>> {
        let mut members: Vec<_> = self.members().iter().map(Self::spelt).collect();
        if !keeps_order {
            members.sort_unstable();
        }
        members
    }

    /// The spelling that `parse` reads back.
    pub fn spelt(&self) -> Cow<'_, str> {
        let real = |value: f64| match value.is_finite() {
            true => real_text(value).trim_end_matches('.').to_owned(),
            false => value.to_string(),
        };
        match self {
            Self::Absent => "".into(),
            Self::Text(text) => Cow::Borrowed(text),
            Self::Integer(value) => value.to_string().into(),
            Self::Real(value) if value.to_bits() == 0 => "0".into(),
            Self::Real(value) => real(*value).into(),
            Self::Enumeration(name) => schema::value_word(name).into(),
            Self::TypedReal(ty, value) => {
                format!("{}({})", schema::name(*ty).to_uppercase(), real(*value)).into()
            }
            Self::TypedText(ty, text) => {
                format!("{}('{}')", schema::name(*ty).to_uppercase(), text.replace('\'', "''"))
                    .into()
            }
            Self::Instance(reference) => format!("#{}", reference.number).into(),
            Self::List(members) => {
                let members: Vec<String> = members
                    .iter()
                    .map(|member| plcs_base::notation::quoted(&member.spelt()))
                    .collect();
                format!("({})", members.join(", ")).into()
            }
        }
    }
}

pub(super) fn mismatch(text: &str, ty: TypeId) -> Finding {
    let needed = match schema::sort(ty) {
        Sort::Text => "text".to_owned(),
        Sort::Integer => "a whole number".to_owned(),
        Sort::Real if text.contains(',') => "a number with a decimal point".to_owned(),
        Sort::Real => "a number".to_owned(),
        Sort::Typed => "a number or text".to_owned(),
        Sort::Instance => format!("a reference to {}, such as ^label or '#12'", schema::name(ty)),
        _ => listed(
            schema::values(ty).iter().map(|&name| Given::Enumeration(name).spelt().into_owned()),
            "or",
        ),
    };
    Finding::error(Code::WrongType, format!("expected {needed}, but found '{}'", excerpt(text)))
}

/// `None` if the text is no number at all.
fn number(text: &str) -> Result<Option<f64>, Finding> {
    let Ok(value) = text.parse::<f64>() else { return Ok(None) };
    if !value.is_finite() {
        let message = format!("{} is not a number that Part 21 can hold", excerpt(text));
        return Err(Finding::error(Code::Range, message));
    }
    Ok(Some(value))
}

/// Splits `ANY_NUMBER_VALUE(5)`.
fn typed(text: &str) -> Option<(TypeId, &str)> {
    let (name, inner) = text.strip_suffix(')')?.split_once('(')?;
    Some((schema::find(name.trim_end())?, inner))
}

fn untyped(text: &str, ty: TypeId) -> &str {
    typed(text).filter(|&(of, _)| of == ty).map_or(text, |(_, inner)| inner.trim())
}

fn unquoted(text: &str) -> String {
    let inner = text.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
    inner.map_or_else(|| text.to_owned(), |inner| inner.replace("''", "'"))
}
