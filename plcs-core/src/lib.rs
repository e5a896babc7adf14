//! PLCS (ISO 10303-239) data sets, and DEXlib templates that the compiler checks.
//!
//! - [`plcs_template`] turns annotated Rust into a template. `plcs-templates` has ready ones.
//! - [`DataSet`] holds instances, and reads, validates and writes Part 21 files.
//! - [`ap239`] has every entity and type of the schema.
//! - [`Expansion`], [`Checker`] and [`Extraction`] do what `plcs expand`, `check` and `extract` do.
//!
//! ```
//! use plcs_core::ap239::Location;
//! use plcs_core::prelude::*;
//!
//! /// A named place.
//! #[plcs_template]
//! #[unique(name = "One place per name", key(name), instance = location)]
//! pub fn place(
//!     /// What the place is called.
//!     name: Text,
//! ) {
//!     /// The place.
//!     #[reference]
//!     let location = Location { name, ..IGNORE };
//! }
//!
//! let mut data = DataSet::new();
//! let dock = place().name("Dock").instantiate(&mut data)?;
//! let again = place().name("Dock").instantiate(&mut data)?;
//! assert_eq!(dock.location(), again.location());
//! assert_eq!(place::find(&data)[0].arguments().name, "Dock");
//! # Ok::<(), plcs_core::Error>(())
//! ```
//!
//! The feature `owl` lets [`ReferenceData`] read class libraries from OWL.

#![doc(html_root_url = "https://docs.rs/plcs-core/0.1")]

pub mod ap239;
mod argument;
mod calls;
mod checker;
mod classes;
mod data;
mod encoding;
mod error;
mod finding;
mod instantiate;
mod limits;
mod parallel;
mod part21;
mod recognise;
mod replace;
mod schema;
mod store;
mod template;
mod validate;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use argument::{
    Argument, AttributeValue, Datum, IsGiven, Label, Missing, OptionalArgument, Present,
};
pub use calls::{Entry, Expansion, Row, Summary, Table};
pub use checker::{Checked, Checker};
pub use classes::ReferenceData;
pub use data::{AdmittedBy, DataSet, Insert, Instance, InstanceType, List, Ref, TypedValue, Value};
pub use error::Error;
pub use finding::{Code, Finding, Report, Severity};
pub use part21::Header;
pub use plcs_macros::plcs_template;
pub use recognise::{Duplicate, Extraction, Field, Occurrence, Record, Subject};
pub use schema::{Schema, SchemaAttribute, SchemaType, Sort};
pub use template::{Catalogue, Constraint, Moment, Parameter, Reference, Status, Template, Zone};

/// Reading text and writing files as `plcs` does, for readers and writers of other formats.
pub mod files {
    pub use crate::encoding::decode;
    pub use crate::replace::replace_file as replace;
}

/// All that a template's author needs, beside the entities in [`ap239`].
pub mod prelude {
    pub use crate::{ClassName, DataSet, Logical, Ref, Text, Urn, plcs_template};
}

/// A parameter of DEXlib's type `STRING`.
pub type Text = String;

/// A parameter of DEXlib's type `CLASS`: the name of a class of reference data.
pub type ClassName = String;

/// A parameter of DEXlib's type `URN`: the name of a class library, such as `urn:plcs:rdl:std`.
pub type Urn = String;

/// A value of the schema's type `LOGICAL`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Logical {
    /// `.F.`
    False,
    /// `.T.`
    True,
    /// `.U.`
    Unknown,
}

argument::enumeration!(Logical: False = "F", True = "T", Unknown = "U");
