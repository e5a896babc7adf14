//! Calls as rows: reads CSV, workbooks and JSON into an expansion, and writes extractions as CSV and JSON.
//!
//! `delimited` and `workbook` split files into cells, and `sheet` finds the table in them; `json` finds
//! objects. `forms` says what a heading or a key means, and `call` turns the values into arguments.

mod call;
mod cell;
mod content;
mod dates;
mod delimited;
mod forms;
mod json;
mod numbers;
mod output;
mod places;
mod rows;
mod sheet;
#[cfg(test)]
mod tests;
mod text;
mod workbook;

pub use content::{Content, identify};
pub use output::{write_blank_sheet, write_csv, write_json};

use crate::progress::Progress;
use encoding_rs::Encoding;
use forms::Forms;
use places::Places;
use plcs_core::{Catalogue, Template};

#[derive(clap::Args)]
#[group(id = "tables")]
pub struct Options {
    /// The template of rows that name none
    #[arg(long, value_name = "NAME")]
    pub template: Option<String>,
    /// Pass over a column, or a key of JSON; repeatable
    #[arg(long, value_name = "HEADING")]
    ignore_column: Vec<String>,
    /// How to read a date such as 03/04/2010
    #[arg(long, value_enum, value_name = "ORDER")]
    date_order: Option<dates::Order>,
    /// How to read a number such as 1,234
    #[arg(long, value_enum, value_name = "MARK")]
    decimal_mark: Option<numbers::Mark>,
    /// The code page of text that is not Unicode, such as windows-1251 or shift_jis
    #[arg(long, value_name = "NAME", value_parser = content::encoding_named)]
    encoding: Option<&'static Encoding>,
}

/// Feeds inputs to an expansion, row by row.
pub struct Reader<'a> {
    forms: Forms<'a>,
    /// From `--template`.
    template: Option<&'static Template>,
    options: &'a Options,
    progress: &'a Progress,
    places: Places<'a>,
}

impl<'a> Reader<'a> {
    pub fn new(
        catalogue: &'a Catalogue,
        template: Option<&'static Template>,
        options: &'a Options,
        progress: &'a Progress,
    ) -> Self {
        let forms = Forms::new(catalogue, &options.ignore_column);
        Self { forms, template, options, progress, places: Places::default() }
    }

    /// What it takes to tell users where the findings are.
    pub fn finish(self) -> Places<'a> {
        self.places
    }
}
