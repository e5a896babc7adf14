//! Recognises templates in a data set, from their descriptions alone.

mod claims;
mod matcher;
mod occurrence;
mod program;
mod search;
mod uniqueness;

pub(crate) use claims::{Claims, Share};
pub(crate) use matcher::{Found, Matcher};
pub use occurrence::Occurrence;
pub(crate) use occurrence::{Values, find};
pub(crate) use program::Constant;
pub use uniqueness::Duplicate;
pub(crate) use uniqueness::{Key, duplicates};

use crate::classes::ReferenceData;
use crate::graph::Graph;
use crate::schema::TypeId;
use crate::store::{Cell, Users};
use crate::template::Constraint;
use crate::value::Given;
use plcs_base::wording::excerpt;

/// What templates are looked for in: the instances that `users` indexes.
#[derive(Clone, Copy)]
pub(crate) struct Population<'a> {
    pub graph: &'a Graph,
    pub users: &'a Users,
    pub classes: &'a ReferenceData,
}

/// A value from a file as a call would have stored it.
pub(crate) fn canonical(graph: &mut Graph, cell: Cell, ty: TypeId) -> Cell {
    match graph.given(cell, ty) {
        number @ (Given::Real(_) | Given::TypedReal(..)) => {
            graph.intern(&number.into_owned(), ty).unwrap_or(cell)
        }
        _ => cell,
    }
}

/// An argument, for a message.
pub(crate) fn shown(graph: &Graph, cell: Cell, ty: TypeId) -> String {
    match graph.given(cell, ty) {
        Given::Absent => "absent".to_owned(),
        Given::Text(text) => format!("'{}'", excerpt(&text)),
        other => excerpt(&other.spelt()),
    }
}

/// "(asset_id='02', owned_by=#12)"
pub(crate) fn key_text(graph: &Graph, constraint: &Constraint, arguments: &[Cell]) -> String {
    let parts = constraint
        .key()
        .zip(constraint.key)
        .map(|(p, &at)| format!("{}={}", p.name, shown(graph, arguments[at], p.ty)));
    format!("({})", parts.collect::<Vec<_>>().join(", "))
}
