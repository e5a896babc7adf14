//! One module for each command: its options, and what it does with them.

pub mod check;
pub mod completions;
pub mod expand;
pub mod extract;
pub mod import;
pub mod list;
pub mod show;
