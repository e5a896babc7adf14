//! Where a path puts a value, and how messages speak of it.

use crate::schema::{self, Sort, TypeId};

/// An attribute, a callee's parameter, or a `let` that states a type.
pub struct Place<'a> {
    /// What a message calls it.
    pub words: &'a [&'a str],
    pub ty: TypeId,
    pub classes: &'a [&'a str],
}

pub const fn holds_instances(ty: TypeId) -> bool {
    matches!(schema::sort(ty), Sort::Instance)
}

/// What stands before the name of a type, to speak of one of its values.
pub const fn one_of(ty: TypeId) -> &'static str {
    if holds_instances(ty) { "an instance of " } else { "a value of type " }
}
