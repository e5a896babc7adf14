//! Recognises templates in a data set, from their descriptions alone, and by evidence rather than by order.
//!
//! # A worked example
//!
//! Say that a template puts two identifiers on a `Location`, and perhaps a name:
//!
//! ```text
//! fn site(code: Text, #[param(usually = "Site_code")] kind: ClassName,
//!         alias: Text, alias_kind: ClassName, name: Option<Text>)
//!     let place = Location { ..IGNORE };
//!     identifier { items: place, id: code, type: kind };
//!     identifier { items: place, id: alias, type: alias_kind };
//!     if let Some(name) = name { identifier { items: place, id: name, type: "Name" }; }
//! ```
//!
//! A file has a location with three identifiers: `'Dock'` classed `Name`, `'7'` classed `Berth`,
//! and `'D1'` classed `Site_code`.
//!
//! 1. `program` lays the pattern out as a tree. The *root* is the location. Each identifier is a
//!    *branch*: it is found among the root's users, and has branches of its own for its class and owner.
//! 2. `explore` tries every user against every branch, on its own. It gives an *offer*: the *facts*
//!    that are certain, and a *choice* where a branch has several *readings*. Here `code` and `alias`
//!    can each be any of the three, and `name` can be `'Dock'` or be left out.
//! 3. `solve` makes the choices so that no identifier is used twice and the `evidence` is greatest.
//!    `'Dock'` fits a literal, so it is the name. `Site_code` is the usual class of `kind`, so `'D1'`
//!    is the code. That leaves `'7'`. It then tries each reading that it did not pick. None does as
//!    well, so nothing is in doubt. Without `usually`, code and alias could swap at no loss: they would
//!    go by the order of the file, and be reported as ambiguous.
//! 4. Had the location been an argument, other calls could have put identifiers on it too. Such
//!    branches are *loose*. `loose` gives them out when all roots have been read, by `pairing`.
//! 5. With only one of the identifiers there would be no reading.
//!    `near_miss` then says which step has nothing to go with it.
//!
//! The steps of a loop play no part in that. `rounds` adds them to each occurrence afterwards, one member at a time.
//!
//! `search` runs the first four for one template, and `explanation` all five for a whole catalogue.

mod around;
mod claims;
mod evidence;
mod explained;
mod explanation;
mod explore;
mod found;
mod frame;
mod loose;
mod near_miss;
mod nested;
mod occurrence;
mod pairing;
mod program;
mod rounds;
mod search;
mod solve;
#[cfg(test)]
mod tests;
mod uniqueness;
mod verdicts;

pub(crate) use around::Searches;
pub(crate) use claims::Share;
pub use evidence::Deviation;
use evidence::Score;
pub(crate) use explained::{Explained, Standing};
pub(crate) use explanation::{Explanation, Question};
pub(crate) use found::{Found, Spot};
pub use near_miss::NearMiss;
pub(crate) use nested::defer_to_callers;
pub use occurrence::Occurrence;
pub(crate) use occurrence::{Values, typed};
pub(crate) use program::Constant;
pub(crate) use search::Search;
pub(crate) use solve::Others;
pub use uniqueness::Duplicate;
pub(crate) use uniqueness::{Key, duplicates, uniqueness_findings};
pub(crate) use verdicts::Verdicts;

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
        number @ (Given::Integer(_) | Given::Real(_) | Given::TypedReal(..)) => {
            graph.intern(&number.into_owned(), ty).unwrap_or(cell)
        }
        _ => cell,
    }
}

/// An argument, for a message.
pub(crate) fn shown(value: &Given) -> String {
    match value {
        Given::Absent => "absent".to_owned(),
        Given::Text(text) => format!("'{}'", excerpt(text)),
        other => excerpt(&other.spelt()),
    }
}

/// "(asset_id='02', owned_by=#12)"
pub(crate) fn key_text(graph: &Graph, constraint: &Constraint, arguments: &[Cell]) -> String {
    let template = constraint.template;
    let parts = constraint.owners().map(|at| {
        format!(
            "{}={}",
            template.parameters[at].name,
            shown(&template.argument(graph, at, arguments))
        )
    });
    format!("({})", parts.collect::<Vec<_>>().join(", "))
}
