//! PLCS (ISO 10303-239) data sets, and DEXlib templates that the compiler checks.
//!
//! - [`plcs_template`] turns annotated Rust into a template. `plcs-templates` has ready ones.
//! - [`DataSet`] holds instances, and reads, validates and writes Part 21 files, and Part 28 XML.
//! - [`ap239`] has every entity and type of the schema, and [`standard_classes`] the built-in classes.
//! - [`Expansion`], [`Checker`], [`Extraction`] and [`Diff`] do what `plcs expand`, `check`, `extract` and `diff` do.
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
//! The feature `xml` lets [`DataSet`] and [`Checker`] take Part 28. `owl` lets [`ReferenceData`] read class libraries from OWL, and `jiff` converts
//! [`Date`] and [`Timestamp`] to and from the types of that crate.

#![doc(html_root_url = "https://docs.rs/plcs-core/0.2")]

// From the bottom up: each module uses only those before it. docs/architecture.md has the picture.
mod report;

mod system;

mod schema;
mod store;

mod part21;

mod graph;

mod classes;
#[cfg(feature = "xml")]
mod part28;
mod validate;

mod value;

pub mod ap239;
mod template;

mod identity;
mod recognise;

mod instantiate;

mod data_set;

mod calls;
mod check;
mod extract;
mod lint;
pub mod standard_classes;

mod compare;
mod view;

#[doc(hidden)]
pub mod __private;

pub use calls::{Entry, Expansion, Row, Summary, Table};
pub use check::{Checked, Checker};
pub use classes::ReferenceData;
pub use compare::{Change, ChangeKind, Diff, Difference};
pub use data_set::{DataSet, Insert};
pub use extract::{Extraction, Field, Record, Subject};
pub use graph::{AdmittedBy, Instance, InstanceType, List, Ref, TypedValue, Value};
pub use part21::Header;
pub use plcs_macros::plcs_template;
pub use recognise::{Deviation, Duplicate, NearMiss, Occurrence};
pub use report::{Code, Error, Finding, Report, Severity};
pub use schema::{Schema, SchemaAttribute, SchemaType, Sort};
pub use template::{
    Catalogue, Characterization, Constraint, Moment, Parameter, Reference, Status, Template, Zone,
};
pub use value::{
    Argument, AttributeValue, ClassName, Date, Datum, Entity, IsGiven, Label, Logical, Members,
    Missing, OptionalArgument, Present, Text, Timestamp, Urn,
};

/// Reading text and writing files as `plcs` does, for readers and writers of other formats.
pub mod files {
    pub use crate::system::encoding::decode;
    pub use crate::system::replace::replace_file as replace;
}

/// All that a template's author needs, beside the entities in [`ap239`].
pub mod prelude {
    pub use crate::{ClassName, DataSet, Date, Logical, Ref, Text, Timestamp, Urn, plcs_template};
    // These only say that they belong below `#[plcs_template]`.
    #[doc(hidden)]
    pub use plcs_macros::{characterization, ordered, unique};
}
