//! What the machine gives: text in its encodings, output files and a second core.

pub(crate) mod code_pages;
pub(crate) mod encoding;
pub(crate) mod memo;
pub(crate) mod parallel;
pub(crate) mod replace;
