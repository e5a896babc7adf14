//! One module for each kind of file, and `content`, which tells them apart.

pub mod content;
mod delimited;
pub mod encoding;
mod json;
pub mod workbook;

use crate::feed::Feeder;
use content::Content;
use plcs_core::{Expansion, Finding};

/// Runs the calls of one input, and gives the warnings about how it is split into cells.
pub fn feed<'e, 'a: 'e>(
    feeder: &mut Feeder<'a>,
    expansion: &mut Expansion<'e>,
    file: &'a str,
    content: &'a Content,
) -> Vec<Finding> {
    match content {
        Content::Calls(text) => {
            feeder.started += 1;
            expansion.add_calls(file, text);
        }
        Content::Delimited(text) => return delimited::feed(feeder, expansion, file, text),
        Content::Json(text) => json::feed(feeder, expansion, file, text),
        Content::Workbook(bytes) => workbook::feed(feeder, expansion, file, bytes),
    }
    Vec::new()
}
