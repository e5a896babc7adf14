//! What the macro knows of the schema: names and attributes. What admits what is the runtime's to say.

use crate::generated::types::TYPES;

/// A position in the table of types. The runtime's table has the same positions.
pub type TypeId = u16;

/// A type that could not be named. The runtime's checks let it fit everything.
pub const UNKNOWN: TypeId = TypeId::MAX;
pub const STRING: TypeId = 0;
pub const CLASS: TypeId = 1;
pub const URN: TypeId = 2;
pub const INTEGER: TypeId = 3;
pub const BOOLEAN: TypeId = 6;
pub const LOGICAL: TypeId = 7;

pub struct Type {
    pub name: &'static str,
    pub rust_name: &'static str,
    pub form: Form,
}

pub enum Form {
    Simple,
    Defined(TypeId),
    /// The values, in lower case.
    Enumeration(&'static [&'static str]),
    ValueSelect,
    Select,
    /// With all its attributes, inherited ones too, in Part 21 order.
    Entity {
        is_abstract: bool,
        supertypes: &'static [TypeId],
        attributes: &'static [Attribute],
    },
}

pub struct Attribute {
    pub name: &'static str,
    pub base: TypeId,
    pub optional: bool,
    pub derived: bool,
    /// The least and the greatest number of members, if it is an aggregate.
    pub bounds: Option<(u32, Option<u32>)>,
}

pub fn get(id: TypeId) -> Option<&'static Type> {
    TYPES.get(usize::from(id))
}

pub fn all() -> impl Iterator<Item = (TypeId, &'static Type)> {
    (0..).zip(&TYPES)
}

pub fn by_rust_name(name: &str) -> Option<(TypeId, &'static Type)> {
    let name = if name == "String" { "Text" } else { name };
    all().find(|(_, ty)| ty.rust_name == name)
}

/// The simple type that a defined type stands on.
pub fn underlying(id: TypeId) -> TypeId {
    match get(id).map(|ty| &ty.form) {
        Some(&Form::Defined(base)) => underlying(base),
        _ => id,
    }
}

pub fn is_text(id: TypeId) -> bool {
    matches!(underlying(id), STRING | CLASS | URN)
}

/// The nearest subtypes of an entity that can have instances of their own.
pub fn concrete_subtypes(id: TypeId) -> Vec<&'static str> {
    let below = |(child, ty): (TypeId, &'static Type)| match ty.form {
        Form::Entity { is_abstract: true, supertypes, .. } if supertypes.contains(&id) => {
            concrete_subtypes(child)
        }
        Form::Entity { supertypes, .. } if supertypes.contains(&id) => vec![ty.rust_name],
        _ => Vec::new(),
    };
    all().flat_map(below).collect()
}

impl Type {
    pub fn holds_instances(&self) -> bool {
        matches!(self.form, Form::Entity { .. } | Form::Select)
    }
}

impl Attribute {
    /// Whether a path must give it a value.
    pub fn is_mandatory(&self) -> bool {
        !self.optional && !self.derived && self.bounds.is_none_or(|(least, _)| least > 0)
    }

    /// Whether `..IGNORE` fills it.
    pub fn takes_ignore(&self) -> bool {
        !self.derived && self.bounds.is_none() && is_text(self.base)
    }
}
