//! A row: one call or one instance, already split into named values.

use super::places::InputId;
use crate::template::Template;
use std::borrow::Cow;

/// One input of an [`Expansion`](crate::Expansion) that comes as rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Table(pub(super) InputId);

/// A call, or an instance outside any template, for [`Expansion::add_row`](crate::Expansion::add_row).
///
/// This is how rows of a database, or of a format of your own, become instances:
///
/// ```
/// use plcs_core::{Catalogue, Expansion, Row, ap239::Location, prelude::*};
///
/// #[plcs_template]
/// fn place(name: Text, description: Option<Text>) {
///     Location { name, description };
/// }
///
/// let catalogue = Catalogue::new();
/// let mut expansion = Expansion::new(DataSet::new(), &catalogue);
/// let table = expansion.add_table("places", None);
/// for (line, (name, about)) in (1..).zip([("Dock", Some("By the gate")), ("Bay 7", None)]) {
///     let row = Row::call(&place::TEMPLATE).set("name", name).set("description", about);
///     expansion.add_row(table, row.at(line, 1));
/// }
/// let data = expansion.finish()?;
/// assert_eq!(place::find(&data)[1].arguments().name, "Bay 7");
/// # Ok::<(), plcs_core::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "a row does nothing until it is added to an expansion"]
pub struct Row<'v> {
    pub(super) line: u32,
    /// Where a fault of the row as a whole is reported.
    pub(super) column: u32,
    pub(super) subject: Subject,
    /// With its column, unless that is the row's.
    pub(super) label: Option<(String, Option<u32>)>,
    pub(super) values: Vec<Value<'v>>,
    pub(super) binds: Vec<Bind>,
}

/// One value of a [`Row`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Entry<'v> {
    /// Read as between apostrophes in a calls file. Where an instance is wanted, it may be a label or an identifier.
    /// Text and numbers convert to this.
    Text(Cow<'v, str>),
    /// As `Text`, but it never means that the argument is left out.
    Exact(Cow<'v, str>),
    /// The instance with this label where one is wanted, and otherwise the exact text.
    LabelOr(String, Cow<'v, str>),
    /// No value. `None` converts to this.
    Unset,
    /// A list or an aggregate without members.
    EmptyList,
    /// A value whose fault you have [reported](crate::Expansion::report). The row fails without a second finding.
    Refused,
}

#[derive(Clone, Debug)]
pub(super) enum Subject {
    Call(&'static Template),
    Entity(String),
    Instance(String),
    Failed,
}

/// A label for the instance of a reference.
#[derive(Clone, Debug)]
pub(super) struct Bind {
    pub reference: String,
    pub label: String,
    pub column: Option<u32>,
}

#[derive(Clone, Debug)]
pub(super) struct Value<'v> {
    pub name: Cow<'v, str>,
    pub column: Option<u32>,
    pub entry: Entry<'v>,
}

impl<'v> Row<'v> {
    /// A call of `template`. Its values are the arguments.
    pub fn call(template: &'static Template) -> Self {
        Self::of(Subject::Call(template))
    }

    /// A new instance of `Entity`, or a complex one of `Entity+Entity`. Its values are the attributes.
    pub fn entity(name: impl Into<String>) -> Self {
        Self::of(Subject::Entity(name.into()))
    }

    /// More attributes for the instance with this label.
    pub fn instance(label: impl Into<String>) -> Self {
        Self::of(Subject::Instance(label.into()))
    }

    /// A row whose fault you have [reported](crate::Expansion::report). Uses of its labels get no findings.
    pub fn failed() -> Self {
        Self::of(Subject::Failed)
    }

    /// Where findings say that the row is. Both count from 1.
    pub fn at(self, line: u32, column: u32) -> Self {
        Self { line, column, ..self }
    }

    /// Names the row, so that `^label` or `^label.reference` in any input refers to it.
    /// The label may not have a dot in it, nor be another row's.
    pub fn label(self, label: impl Into<String>) -> Self {
        Self { label: Some((label.into(), None)), ..self }
    }

    /// As [`label`](Self::label), with the column that it stands in.
    pub fn label_at(self, column: u32, label: impl Into<String>) -> Self {
        Self { label: Some((label.into(), Some(column))), ..self }
    }

    /// Names one instance of a call: a reference, or `Entity[n]`. Of an entity's row it names the
    /// instance, whatever `reference` is. Several rows may bind one label, and the first to run counts.
    pub fn bind(mut self, reference: impl Into<String>, label: impl Into<String>) -> Self {
        self.binds.push(Bind { reference: reference.into(), label: label.into(), column: None });
        self
    }

    /// As [`bind`](Self::bind), for a label that stands in a column. It is an error if that names another instance too.
    pub fn bind_at(
        mut self,
        column: u32,
        reference: impl Into<String>,
        label: impl Into<String>,
    ) -> Self {
        self.binds.push(Bind {
            reference: reference.into(),
            label: label.into(),
            column: Some(column),
        });
        self
    }

    /// Gives a parameter or an attribute its value, or a list or an aggregate one more member.
    ///
    /// As in a calls file, empty text, `/NULL` and `/IGNORE` leave an optional argument out; [`Entry::Exact`]
    /// does not. A date in parts takes a value for each part.
    pub fn set(mut self, name: impl Into<Cow<'v, str>>, entry: impl Into<Entry<'v>>) -> Self {
        self.values.push(Value { name: name.into(), column: None, entry: entry.into() });
        self
    }

    /// As [`set`](Self::set), with the column that the value stands in.
    pub fn set_at(
        mut self,
        column: u32,
        name: impl Into<Cow<'v, str>>,
        entry: impl Into<Entry<'v>>,
    ) -> Self {
        self.values.push(Value { name: name.into(), column: Some(column), entry: entry.into() });
        self
    }

    fn of(subject: Subject) -> Self {
        let room = if let Subject::Call(template) = subject { template.declared } else { 0 };
        let values = Vec::with_capacity(room);
        Self { line: 1, column: 1, subject, label: None, values, binds: Vec::new() }
    }

    pub(super) fn into_owned(self) -> Row<'static> {
        let Self { line, column, subject, label, values, binds } = self;
        let values = values.into_iter().map(|Value { name, column, entry }| Value {
            name: owned(name),
            column,
            entry: entry.into_owned(),
        });
        Row { line, column, subject, label, values: values.collect(), binds }
    }
}

impl Entry<'_> {
    fn into_owned(self) -> Entry<'static> {
        match self {
            Self::Text(text) => Entry::Text(owned(text)),
            Self::Exact(text) => Entry::Exact(owned(text)),
            Self::LabelOr(label, text) => Entry::LabelOr(label, owned(text)),
            Self::Unset => Entry::Unset,
            Self::EmptyList => Entry::EmptyList,
            Self::Refused => Entry::Refused,
        }
    }
}

impl<'v> From<&'v str> for Entry<'v> {
    fn from(text: &'v str) -> Self {
        Self::Text(text.into())
    }
}

impl<'v> From<&'v String> for Entry<'v> {
    fn from(text: &'v String) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Entry<'_> {
    fn from(text: String) -> Self {
        Self::Text(text.into())
    }
}

macro_rules! entries_by_display {
    ($($ty:ty),*) => {$(
        impl From<$ty> for Entry<'_> {
            fn from(value: $ty) -> Self {
                value.to_string().into()
            }
        }
    )*};
}

entries_by_display!(i32, i64, u32, u64, f64, bool);

impl<'v, T: Into<Entry<'v>>> From<Option<T>> for Entry<'v> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Unset, Into::into)
    }
}

fn owned(text: Cow<str>) -> Cow<'static, str> {
    Cow::Owned(text.into_owned())
}
