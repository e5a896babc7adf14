//! What instances and records are known by, whatever their numbers.
//!
//! `identifiers` finds the instances that have an identifier, `labels` makes a name for each instance
//! out of those, and `parameters` says which arguments of a template tell its records apart.

mod digest;
mod identifiers;
mod labels;
mod neighbours;
mod parameters;

pub(crate) use digest::Digest;
pub(crate) use identifiers::Identifiers;
pub(crate) use labels::{KnownLabels, Labels};
pub(crate) use neighbours::Neighbours;
pub(crate) use parameters::Identity;
