//! What `#[plcs_template]` and the run time both know, stated once.
//!
//! This crate is a detail of `plcs-core`, which pins its version. It makes no promise of
//! compatibility: depend on `plcs-core`.

#![allow(missing_docs, reason = "no user sees these items")]

pub mod calendar;
pub mod classes;
pub mod dates;
pub mod example;
pub mod flow;
mod index;
pub mod lints;
pub mod literal;
pub mod notation;
pub mod parameters;
pub mod rules;
pub mod schema;
pub mod wording;
