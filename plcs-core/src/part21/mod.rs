//! The syntax of ISO 10303-21. Nothing here knows AP239.

mod ahead;
mod file;
mod header;
mod read;
mod records;
mod recovery;
mod scanner;
mod strings;
mod values;
mod write;

pub(crate) use file::{File, Positions, dangling_references};
pub use header::Header;
pub(crate) use read::read;
pub(crate) use values::{real_text, value_text};
pub(crate) use write::write;
