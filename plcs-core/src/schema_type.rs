//! A type of the schema, as `plcs import` needs to know it. Not part of the public interface.

use crate::Parameter;
use crate::argument::Given;
use crate::schema::{self, Form, Slot, Sort, TypeId, id};
use crate::template::pattern::takes_ignore;

/// A simple type, a declared type or an entity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct SchemaType(TypeId);

/// An attribute that a path can set.
#[doc(hidden)]
pub struct SchemaAttribute {
    pub name: &'static str,
    /// Its type, or that of its members.
    pub ty: SchemaType,
    pub is_aggregate: bool,
    /// Whether an instance must have a value for it.
    pub is_mandatory: bool,
    /// Whether `..IGNORE` fills it.
    pub takes_ignore: bool,
}

/// A value that is no instance.
#[doc(hidden)]
pub enum Constant {
    Text(String),
    Integer(i64),
    Real(f64),
    /// In upper case; `T`, `F` or `U` for a truth value.
    Enumeration(&'static str),
    Typed(SchemaType, Box<Constant>),
}

impl SchemaType {
    pub const STRING: Self = Self(id::STRING);
    pub const CLASS: Self = Self(id::CLASS_NAME);
    pub const URN: Self = Self(id::URN);

    /// `STRING`, `CLASS` and the like, in any letter case.
    pub fn simple(name: &str) -> Option<Self> {
        (0..=id::LOGICAL).find(|&ty| schema::name(ty).eq_ignore_ascii_case(name)).map(Self)
    }

    /// An entity or a declared type, in any letter case.
    pub fn declared(name: &str) -> Option<Self> {
        schema::find(name).map(Self)
    }

    pub fn entity(name: &str) -> Option<Self> {
        schema::find_entity(name).map(Self)
    }

    pub fn of(parameter: &Parameter) -> Self {
        Self(parameter.ty)
    }

    /// The names of all entities and types.
    pub fn names() -> impl Iterator<Item = &'static str> {
        (0..schema::COUNT as TypeId).map(schema::name)
    }

    pub fn name(self) -> &'static str {
        schema::name(self.0)
    }

    pub fn sort(self) -> Sort {
        schema::sort(self.0)
    }

    pub fn is_simple(self) -> bool {
        matches!(schema::get(self.0).form, Form::Simple)
    }

    /// Greater for a type that admits less: a subtype, an entity beside a select, a year beside an integer.
    pub fn narrowness(self) -> usize {
        match schema::get(self.0).form {
            Form::Simple if self != Self::CLASS && self != Self::URN => 1,
            Form::Select(_) => 0,
            _ => 2 + schema::lineage(self.0).len(),
        }
    }

    /// In Part 21 order, without the derived ones.
    pub fn attributes(self) -> Vec<SchemaAttribute> {
        let attribute = |slot: &Slot| SchemaAttribute {
            name: slot.name,
            ty: Self(slot.domain.base),
            is_aggregate: slot.domain.bounds.is_some(),
            is_mandatory: !slot.optional && slot.domain.bounds.is_none_or(|bounds| bounds.min > 0),
            takes_ignore: takes_ignore(slot),
        };
        Slot::of_entity(self.0).iter().filter(|slot| !slot.derived).map(attribute).collect()
    }

    /// Reads a value in any spelling that a calls file takes, or says why it is none.
    pub fn constant(self, text: &str) -> Result<Constant, String> {
        let typed = |ty, inner| Constant::Typed(Self(ty), Box::new(inner));
        match Given::parse(text.into(), self.0).map_err(|fault| fault.message().to_owned())? {
            Given::Text(text) => Ok(Constant::Text(text.into())),
            Given::Integer(value) => Ok(Constant::Integer(value)),
            Given::Real(value) => Ok(Constant::Real(value)),
            Given::Enumeration(name) => Ok(Constant::Enumeration(name)),
            Given::TypedReal(ty, value) => Ok(typed(ty, Constant::Real(value))),
            Given::TypedText(ty, text) => Ok(typed(ty, Constant::Text(text.into()))),
            _ => Err("a path cannot name an instance of a file".to_owned()),
        }
    }
}
