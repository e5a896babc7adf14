//! Writes extractions in the forms that a reader takes back.

mod csv;
mod json;
mod spelling;

pub use csv::{sole_template, write_blank_csv, write_csv};
pub use json::write_json;
