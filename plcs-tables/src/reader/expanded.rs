//! What comes of reading: the data set, the findings, and what it takes to show where they are.

use crate::feed::places::Sheets;
use crate::feed::sheet::Inferred;
use crate::formats::content::Content;
use plcs_core::{DataSet, Error, Finding, Report, Summary};
use std::fmt;

/// The outcome of [`Reader::expand`](crate::Reader::expand). It borrows the inputs.
///
/// ```
/// use plcs_core::DataSet;
/// use plcs_tables::{Input, Reader};
///
/// let rows = "org_id,org_id_class_name\n#N/A,Organization_name\n";
/// let inputs = [Input::new("representing_organization.csv", rows)];
/// let expanded = Reader::new(&plcs_templates::catalogue()).expand(DataSet::new(), &inputs);
///
/// let fault = &expanded.report().findings()[0];
/// assert_eq!((fault.line(), fault.column()), (Some(2), Some(1)));
/// assert_eq!(
///     expanded.place_in_table(fault).as_deref(),
///     Some("representing_organization.csv, row 2, column A (org_id)"),
/// );
/// assert!(expanded.into_data().is_err());
/// ```
#[must_use = "it holds the data set, or the errors"]
pub struct Expanded<'i> {
    /// `None` if the report has an error.
    pub(super) made: Option<(DataSet, Summary)>,
    pub(super) report: Report,
    pub(super) sheets: Sheets,
    pub(super) inferred: Vec<Inferred>,
    pub(super) contents: Vec<(&'i str, Content<'i>)>,
}

impl Expanded<'_> {
    /// Every error and warning. In a table, a finding's line is the row and its column the cell's,
    /// both from 1; 0 stands for a whole row or table.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Where a finding of the report is, in the words of a spreadsheet's user, such as
    /// `fleet.xlsx, sheet Assets, row 3, column D (book_value)`. `None` if it is not in a table.
    pub fn place_in_table(&self, finding: &Finding) -> Option<String> {
        self.sheets.cell(finding)
    }

    /// The decoded text of the calls file or the JSON with this name, in which the lines and columns
    /// of its findings count. `None` for any other input.
    pub fn source(&self, name: &str) -> Option<&str> {
        self.contents.iter().find_map(|(file, content)| match content {
            Content::Calls(text) | Content::Json(text) if *file == name => Some(&**text),
            _ => None,
        })
    }

    /// The tables that only their headings gave a template.
    pub fn inferred(&self) -> &[Inferred] {
        &self.inferred
    }

    /// What was done. `None` if the report has an error.
    pub fn summary(&self) -> Option<&Summary> {
        self.made.as_ref().map(|(_, summary)| summary)
    }

    /// The data set. Take the warnings from [`report`](Self::report) first: [`DataSet::warnings`]
    /// lacks those about a file as a whole, and places one in JSON by its object's line.
    ///
    /// # Errors
    ///
    /// With the whole report, if it has an error.
    pub fn into_data(self) -> Result<DataSet, Error> {
        self.made.map(|(data, _)| data).ok_or_else(|| self.report.into())
    }
}

impl fmt::Debug for Expanded<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Expanded").field("report", &self.report).finish_non_exhaustive()
    }
}
