//! A value that stands on its own, outside any data set.

use super::Given;
use crate::report::Finding;
use crate::schema::SchemaType;
use plcs_base::schema::value_word;
use std::borrow::Cow;
use std::fmt;

/// The value of an argument or an attribute in a [`Record`](crate::Record).
///
/// It is displayed as a call or a table spells it, without apostrophes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Datum<'a> {
    /// No value.
    Unset,
    /// Text. A `Date` or a `Timestamp` is its text in ISO 8601.
    Text(Cow<'a, str>),
    /// A whole number.
    Integer(i64),
    /// A real number.
    Real(f64),
    /// True or false.
    Boolean(bool),
    /// A value of an enumeration in upper case, such as `EXACT`; or `U`, the third value of a `LOGICAL`.
    Enumeration(&'static str),
    /// A value with its type, such as `LENGTH_MEASURE(2.5)`.
    Typed(SchemaType, Box<Datum<'a>>),
    /// An instance.
    Instance(Label),
    /// The members of an aggregate or of a list.
    List(Vec<Datum<'a>>),
}

/// Names an instance of the file that was read. It is displayed as `#12`.
///
/// An instance that several calls each make for themselves has a label for each that needs one: `#12-1`, `#12-2`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label {
    pub(crate) number: u64,
    pub(crate) copy: u32,
}

impl<'a> Datum<'a> {
    /// Reads a value of type `ty` in any spelling that a calls file takes.
    ///
    /// # Errors
    ///
    /// If the text is no value of that type.
    pub fn parse(text: &'a str, ty: SchemaType) -> Result<Self, Finding> {
        Given::parse(text.into(), ty.0).map(Self::from_given)
    }

    pub(crate) fn from_given(given: Given<'a>) -> Self {
        let typed = |ty, inner| Self::Typed(SchemaType(ty), Box::new(inner));
        match given {
            Given::Absent => Self::Unset,
            Given::Text(text) => Self::Text(text),
            Given::Integer(value) => Self::Integer(value),
            Given::Real(value) => Self::Real(value),
            Given::Enumeration(name @ ("T" | "F")) => Self::Boolean(name == "T"),
            Given::Enumeration(name) => Self::Enumeration(name),
            Given::TypedReal(ty, value) => typed(ty, Self::Real(value)),
            Given::TypedText(ty, text) => typed(ty, Self::Text(text)),
            Given::List(members) => Self::List(members.into_iter().map(Self::from_given).collect()),
            Given::Instance(reference) => {
                Self::Instance(Label { number: reference.number, copy: 0 })
            }
        }
    }
}

impl Label {
    /// The number of the instance: 12 for `#12` and for `#12-1`.
    pub fn number(self) -> u64 {
        self.number
    }
}

impl fmt::Display for Datum<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unset => Ok(()),
            Self::Text(text) => f.write_str(text),
            Self::Integer(value) => value.fmt(f),
            Self::Real(value) => f.write_str(&Given::Real(*value).spelt()),
            Self::Boolean(value) => value.fmt(f),
            Self::Enumeration(name) => f.write_str(&value_word(name)),
            Self::Typed(ty, inner) => match &**inner {
                Self::Text(text) => {
                    f.write_str(&Given::TypedText(ty.0, Cow::Borrowed(text)).spelt())
                }
                _ => write!(f, "{}({inner})", ty.name().to_uppercase()),
            },
            Self::Instance(label) => label.fmt(f),
            Self::List(members) => {
                let members: Vec<String> = members.iter().map(Self::to_string).collect();
                write!(f, "({})", members.join(", "))
            }
        }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.copy {
            0 => write!(f, "#{}", self.number),
            copy => write!(f, "#{}-{copy}", self.number),
        }
    }
}
