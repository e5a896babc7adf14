//! The AP239 schema: its tables, which are in `plcs-base`, and what users see of them.

mod description;
mod page;

pub use description::{SchemaAttribute, SchemaType};
pub use plcs_base::schema::*;

/// Which form of the AP239 schema a data set is held to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Schema {
    /// The ISO schema plus the five amendments that DEXlib's templates need.
    #[default]
    Dexlib,
    /// The schema as ISO published it.
    Iso,
}
