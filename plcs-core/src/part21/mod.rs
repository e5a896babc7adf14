//! The syntax of ISO 10303-21. Nothing here knows AP239.

mod code_pages;
mod file;
mod header;
mod read;
mod records;
mod recovery;
mod scanner;
mod strings;
mod write;

pub(crate) use code_pages::windows_1252;
pub(crate) use file::{File, Positions, dangling_references};
pub use header::Header;
pub(crate) use read::read;
pub(crate) use write::{real_text, value_text, write};
