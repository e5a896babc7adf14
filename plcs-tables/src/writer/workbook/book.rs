//! Sheets of typed cells under frozen headings, as an `.xlsx` file.

use crate::cell::dates::Precision;
use crate::form::SHEET_NAME;
use crate::formats::workbook::is_within_limit;
use jiff::civil::DateTime;
use plcs_base::wording::excerpt;
use rust_xlsxwriter::{
    DataValidation, DataValidationErrorStyle, DocProperties, ExcelDateTime, Format, FormatBorder,
    Formula, Note, Workbook, Worksheet, XlsxError,
};
use std::collections::{BTreeMap, HashSet};
use std::io::{self, Write};

/// Excel's limits: the rows under the headings, and the UTF-16 units of a cell.
const ROWS: u32 = 1_048_575;
const CELL: usize = 32_767;
/// The hidden sheet with the values of the drop-down lists, one after another in its first column.
const CHOICES: &str = "Choices";
/// In characters.
const WIDEST: usize = 48;

#[derive(Clone, PartialEq)]
pub enum Value {
    Empty,
    Text(String),
    Number(f64),
    /// A day has no precision.
    Date(DateTime, Option<Precision>),
}

/// What a column holds. Cells that are typed into it get the same format.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Text,
    /// Text that would become a formula if it were entered again.
    Quoted,
    Number,
    Date(Option<Precision>),
}

pub struct Heading {
    pub name: String,
    pub note: String,
    pub kind: Kind,
    pub is_mandatory: bool,
    pub choices: Vec<String>,
}

pub struct Sheet {
    name: String,
    headings: Vec<Heading>,
    widths: Vec<usize>,
    /// Each with its number of rows.
    pages: Vec<(Worksheet, u32)>,
}

pub struct Book {
    rows: u32,
    formats: BTreeMap<Kind, Format>,
}

impl Heading {
    pub fn text(name: &str, note: &str) -> Self {
        Self {
            name: name.to_owned(),
            note: note.to_owned(),
            kind: Kind::Text,
            is_mandatory: false,
            choices: Vec::new(),
        }
    }
}

impl Sheet {
    pub fn new(name: &str, headings: Vec<Heading>) -> Self {
        let widths = headings.iter().map(|heading| heading.name.chars().count() + 3).collect();
        Self { name: name.to_owned(), headings, widths, pages: vec![(Worksheet::new(), 0)] }
    }

    /// Whether a sheet can have this name.
    pub fn can_be_named(name: &str) -> bool {
        name.len() <= SHEET_NAME
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
            && !["history", "choices"].contains(&&*name.to_lowercase())
    }

    pub fn is_empty(&self) -> bool {
        self.pages[0].1 == 0
    }
}

impl Book {
    pub fn new() -> Self {
        Self::with_rows(ROWS)
    }

    pub fn with_rows(rows: u32) -> Self {
        Self { rows, formats: BTreeMap::new() }
    }

    pub fn add_row(&mut self, sheet: &mut Sheet, values: Vec<Value>) -> io::Result<()> {
        if sheet.pages.last().is_some_and(|&(_, rows)| rows == self.rows) {
            sheet.pages.push((Worksheet::new(), 0));
        }
        let Some((page, row)) = sheet.pages.last_mut() else { return Ok(()) };
        *row += 1;
        for ((column, value), width) in (0..).zip(values).zip(&mut sheet.widths) {
            let written = match value {
                Value::Empty => continue,
                Value::Text(text) if text.len() > CELL && text.encode_utf16().count() > CELL => {
                    let (heading, text) =
                        (&sheet.headings[usize::from(column)].name, excerpt(&text));
                    return Err(refusal(format!(
                        "`{heading}` of {} is '{text}', which is longer than the {CELL} characters that a cell can hold",
                        sheet.name
                    )));
                }
                Value::Text(text) => {
                    *width = text.len().max(*width);
                    let kind = if text.starts_with(['=', '+', '-', '@']) {
                        Kind::Quoted
                    } else {
                        Kind::Text
                    };
                    page.write_string_with_format(*row, column, text, self.format(kind))
                }
                Value::Number(number) => {
                    page.write_number_with_format(*row, column, number, self.format(Kind::Number))
                }
                Value::Date(date, precision) => {
                    *width = 19.max(*width);
                    let format = self.format(Kind::Date(precision));
                    serial(date).and_then(|date| {
                        page.write_datetime_with_format(*row, column, date, format)
                    })
                }
            };
            written.map_err(io::Error::other)?;
        }
        Ok(())
    }

    pub fn save(
        mut self,
        mut writer: impl Write,
        sheets: impl Iterator<Item = Sheet>,
    ) -> io::Result<()> {
        let bytes = self.assemble(sheets).map_err(io::Error::other)?;
        if !is_within_limit(&bytes) {
            return Err(refusal(
                "the workbook would unpack to more than the 256 MiB that can be read back"
                    .to_owned(),
            ));
        }
        writer.write_all(&bytes)
    }

    fn assemble(&mut self, sheets: impl Iterator<Item = Sheet>) -> Result<Vec<u8>, XlsxError> {
        let (mut workbook, mut choices, mut names) =
            (Workbook::new(), Choices::default(), HashSet::new());
        // The same data gives the same bytes.
        workbook.set_properties(
            &DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?),
        );
        for Sheet { name, headings, widths, pages } in sheets {
            for (mut page, rows) in pages {
                page.set_name(free_name(&name, &mut names))?.set_freeze_panes(1, 0)?;
                page.autofilter(0, 0, rows, headings.len().saturating_sub(1) as u16)?;
                for ((column, heading), &width) in (0..).zip(&headings).zip(&widths) {
                    page.set_column_width(column, (width.min(WIDEST) + 2) as f64)?;
                    page.set_column_format(column, self.format(heading.kind))?;
                    write_heading(&mut page, column, heading, &mut choices)?;
                }
                workbook.push_worksheet(page);
            }
        }
        if !choices.values.is_empty() {
            workbook.add_worksheet().set_name(CHOICES)?.set_hidden(true).write_column(
                0,
                0,
                choices.values,
            )?;
        }
        workbook.save_to_buffer()
    }

    fn format(&mut self, kind: Kind) -> &Format {
        self.formats.entry(kind).or_insert_with(|| match kind {
            Kind::Text => Format::new().set_num_format_index(49),
            Kind::Quoted => Format::new().set_num_format_index(49).set_quote_prefix(),
            Kind::Number => Format::new(),
            Kind::Date(None) => Format::new().set_num_format("yyyy-mm-dd"),
            Kind::Date(Some(Precision::Second)) => {
                Format::new().set_num_format("yyyy-mm-dd hh:mm:ss")
            }
            Kind::Date(Some(_)) => Format::new().set_num_format("yyyy-mm-dd hh:mm"),
        })
    }
}

#[derive(Default)]
struct Choices {
    values: Vec<String>,
    /// The row after which each list starts.
    starts: BTreeMap<Vec<String>, usize>,
}

fn write_heading(
    page: &mut Worksheet,
    column: u16,
    heading: &Heading,
    choices: &mut Choices,
) -> Result<(), XlsxError> {
    let format =
        Format::new().set_background_color("#E8EDF4").set_border_bottom(FormatBorder::Thin);
    let format = if heading.is_mandatory { format.set_bold() } else { format };
    page.write_string_with_format(0, column, &heading.name, &format)?;
    let text: String = heading.note.chars().take(2000).collect();
    let height = 40 + 18 * (text.len() as u32 / 48 + text.lines().count() as u32);
    page.insert_note(
        0,
        column,
        &Note::new(text)
            .add_author_prefix(false)
            .set_author("plcs")
            .set_width(360)
            .set_height(height),
    )?;
    if !heading.choices.is_empty() {
        let start = *choices.starts.entry(heading.choices.clone()).or_insert_with(|| {
            choices.values.extend_from_slice(&heading.choices);
            choices.values.len() - heading.choices.len()
        });
        let range = format!("={CHOICES}!$A${}:$A${}", start + 1, start + heading.choices.len());
        // A library that is not loaded may have more.
        let list = DataValidation::new()
            .allow_list_formula(Formula::new(range))
            .set_error_style(DataValidationErrorStyle::Warning);
        page.add_data_validation(
            1,
            column,
            ROWS,
            column,
            &list.set_error_message("This is not in the list. Keep it?")?,
        )?;
    }
    Ok(())
}

/// `name`, or `name (2)`, cut to fit.
fn free_name(name: &str, taken: &mut HashSet<String>) -> String {
    let candidate = |count: usize| {
        let suffix = if count == 1 { String::new() } else { format!(" ({count})") };
        let stem = name.chars().filter(|&c| c.is_ascii_alphanumeric() || c == '_' || c == ' ');
        stem.take(SHEET_NAME - suffix.len()).chain(suffix.chars()).collect::<String>()
    };
    let is_free = |name: &String| {
        !["", "history", "choices"].contains(&&*name.to_lowercase())
            && taken.insert(name.to_lowercase())
    };
    (1..).map(candidate).find(is_free).unwrap_or_default()
}

fn serial(date: DateTime) -> Result<ExcelDateTime, XlsxError> {
    let day = ExcelDateTime::from_ymd(date.year() as u16, date.month() as u8, date.day() as u8)?;
    day.and_hms(date.hour() as u16, date.minute() as u8, date.second())
}

fn refusal(cause: String) -> io::Error {
    io::Error::new(
        io::ErrorKind::InvalidInput,
        format!("{cause}; calls and JSON have no such limit"),
    )
}
