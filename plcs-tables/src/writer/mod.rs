//! Writes extractions in the forms that a reader takes back.

mod csv;
mod json;
mod spelling;
mod workbook;

pub use csv::{sole_template, write_blank_csv, write_csv};
pub use json::write_json;
pub use workbook::{write_blank_xlsx, write_xlsx};
