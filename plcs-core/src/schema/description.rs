//! The schema's types and attributes, as a program can ask about them.

use plcs_base::schema::{self, Form, Slot, Sort, TypeId, id};
use std::fmt;

/// A simple type, or a type or an entity that the schema declares.
///
/// ```
/// use plcs_core::{SchemaType, Sort};
///
/// let date = SchemaType::named("calendar_date").unwrap();
/// let year = &date.attributes()[0];
/// assert_eq!((year.name(), year.schema_type().sort()), ("year_component", Sort::Integer));
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct SchemaType(pub(crate) TypeId);

/// An attribute of an entity that can be given a value.
#[derive(Clone)]
pub struct SchemaAttribute(Slot);

impl SchemaType {
    /// `STRING`.
    pub const STRING: Self = Self(id::STRING);
    /// DEXlib's `CLASS`: the name of a class of reference data.
    pub const CLASS: Self = Self(id::CLASS_NAME);
    /// DEXlib's `URN`: the name of a class library.
    pub const URN: Self = Self(id::URN);

    /// The type of a parameter that is a [`Date`](crate::Date). Its values are text.
    pub const DATE: Self = Self(id::DATE);
    /// The type of a parameter that is a [`Timestamp`](crate::Timestamp). Its values are text.
    pub const TIMESTAMP: Self = Self(id::TIMESTAMP);

    /// The entity or the declared type of this name, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        schema::find(name).map(Self)
    }

    /// `STRING`, `CLASS`, `INTEGER` or the like, in any letter case. The schema also has an entity `Class`.
    pub fn simple(name: &str) -> Option<Self> {
        let mut simple = Self::all().take_while(|ty| ty.is_simple());
        simple.find(|ty| ty.name().eq_ignore_ascii_case(name))
    }

    /// The simple types, then all that the schema declares.
    pub fn all() -> impl Iterator<Item = Self> {
        schema::all().map(Self)
    }

    /// Its name, as the schema spells it.
    pub fn name(self) -> &'static str {
        schema::name(self.0)
    }

    /// What its values are made of.
    pub fn sort(self) -> Sort {
        schema::sort(self.0)
    }

    /// Whether it is one that [`simple`](Self::simple) finds.
    pub fn is_simple(self) -> bool {
        schema::is_simple(self.0)
    }

    /// Whether it is an entity.
    pub fn is_entity(self) -> bool {
        schema::entity(self.0).is_some()
    }

    /// Whether it is a select, of entities or of values.
    pub fn is_select(self) -> bool {
        matches!(schema::get(self.0).form, Form::Select(_))
    }

    /// Whether an instance of `entity` may stand where this type is asked for.
    pub fn admits(self, entity: Self) -> bool {
        schema::admits(self.0, schema::lineage(entity.0))
    }

    /// The values of an enumeration, a `BOOLEAN` or a `LOGICAL`, as a call spells them.
    pub fn values(self) -> Vec<String> {
        schema::values(self.0).iter().map(|name| schema::value_word(name)).collect()
    }

    /// All the supertypes of an entity, in Part 21 order.
    pub fn supertypes(self) -> impl Iterator<Item = Self> {
        schema::lineage(self.0).iter().map(|&id| Self(id)).filter(move |&other| other != self)
    }

    /// The attributes of an entity in Part 21 order, with the inherited ones and without the derived.
    pub fn attributes(self) -> Vec<SchemaAttribute> {
        let slots = Slot::of_entity(self.0).into_iter();
        slots.filter(|slot| !slot.derived).map(SchemaAttribute).collect()
    }
}

impl SchemaAttribute {
    /// Its name.
    pub fn name(&self) -> &'static str {
        self.0.name
    }

    /// Its type, or that of its members.
    pub fn schema_type(&self) -> SchemaType {
        SchemaType(self.0.domain.base)
    }

    /// Whether it is a set, a list or an array.
    pub fn is_aggregate(&self) -> bool {
        self.0.domain.bounds.is_some()
    }

    /// Whether an instance must be given a value for it.
    pub fn is_mandatory(&self) -> bool {
        self.0.is_mandatory()
    }

    /// Whether `..IGNORE` in a template's path fills it.
    pub fn takes_ignore(&self) -> bool {
        self.0.takes_ignore()
    }
}

impl fmt::Debug for SchemaType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl fmt::Debug for SchemaAttribute {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {:?}", self.name(), self.schema_type())
    }
}
