//! Recognises templates in a data set, from their descriptions alone.

mod claims;
mod extract;
mod matcher;
mod occurrence;
mod program;
mod search;
mod uniqueness;

pub use extract::{Extraction, Field, Record, Subject};
pub(crate) use matcher::Matcher;
pub use occurrence::{Occurrence, find};
pub use uniqueness::{Duplicate, validate_uniqueness};

use crate::Constraint;
use crate::argument::Given;
use crate::data::Graph;
use crate::schema::TypeId;
use crate::store::Cell;
use plcs_base::wording::excerpt;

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
        .map(|(p, &at)| format!("{}={}", p.name, shown(graph, arguments[usize::from(at)], p.ty)));
    format!("({})", parts.collect::<Vec<_>>().join(", "))
}
