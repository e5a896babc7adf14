//! Tells what kind of input a file is, from its extension or else from what it holds, and decodes it.

use super::delimited::SEPARATORS;
use super::encoding::{Encoding, decoded};
use super::workbook::is_workbook;
use plcs_core::{Code, Finding};
use std::borrow::Cow;
use std::path::Path;

pub enum Content<'a> {
    Calls(Cow<'a, str>),
    Delimited(Cow<'a, str>),
    Json(Cow<'a, str>),
    Workbook(&'a [u8]),
}

impl Content<'_> {
    pub fn size(&self) -> usize {
        match self {
            Self::Calls(text) | Self::Delimited(text) | Self::Json(text) => text.len(),
            Self::Workbook(bytes) => bytes.len(),
        }
    }
}

/// The warning says that the encoding is a guess, or that there are no calls.
pub fn identify<'a>(
    name: &str,
    bytes: &'a [u8],
    encoding: Option<Encoding>,
    has_template: bool,
) -> Result<(Content<'a>, Option<Finding>), Finding> {
    let extension = Path::new(name).extension().and_then(|extension| extension.to_str());
    let extension = extension.unwrap_or_default().to_ascii_lowercase();
    let refuse = |message: &str, help: &str| {
        Err(Finding::error(Code::WrongFormat, message).with_help(help.to_owned()))
    };
    if is_workbook(bytes) {
        return Ok((Content::Workbook(bytes), None));
    }
    let (text, warning) = decoded(bytes, encoding)?;
    let start = text.trim_start();
    let is_part28 =
        start.starts_with('<') && start[..start.floor_char_boundary(2000)].contains("10303-28");
    if start.starts_with("ISO-10303-21") || is_part28 {
        let help = "`--into` adds to such a file, and `plcs extract` reads it";
        return refuse(
            &format!("this is a Part {} file, not calls", if is_part28 { 28 } else { 21 }),
            help,
        );
    }
    let content = match &*extension {
        "calls" => Content::Calls(text),
        "csv" | "tsv" | "tab" => Content::Delimited(text),
        "json" | "jsonl" | "ndjson" => Content::Json(text),
        _ if start.starts_with('<') => {
            return refuse("this is HTML or XML, which is not read", "save it as .xlsx or CSV");
        }
        _ if start.starts_with(['{', '[']) => Content::Json(text),
        _ if is_table(start, has_template) => Content::Delimited(text),
        "xlsx" | "xlsm" | "xlsb" | "xls" | "ods" => {
            let what =
                if start.is_empty() { "the file is empty" } else { "this is text, not a workbook" };
            return refuse(what, "save it again as .xlsx or CSV");
        }
        _ => Content::Calls(text),
    };
    let is_empty = matches!(&content, Content::Calls(text) if text.trim().is_empty());
    let empty = || is_empty.then(|| Finding::warning(Code::MissingValue, "the file is empty"));
    Ok((content, warning.or_else(empty)))
}

/// Every line of a calls file that has a separator in it also has some of the notation's marks.
fn is_table(start: &str, has_template: bool) -> bool {
    if start.starts_with(['/', '%', '^']) || start.starts_with("--") {
        return false;
    }
    let lines = || {
        let start = &start[..start.floor_char_boundary(1 << 16)];
        start.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty()).take(50)
    };
    let is_plain = |line: &str| !["=", "--", "->", "'"].iter().any(|mark| line.contains(mark));
    lines().any(|line| is_plain(line) && line.contains(SEPARATORS.map(char::from)))
        || has_template && !start.is_empty() && lines().all(is_plain)
}
