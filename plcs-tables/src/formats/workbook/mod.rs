//! Reads workbooks of every kind as grids.
//!
//! Each kind's module fills a [`Book`]. `archive` unpacks those that are zip archives.

mod archive;
mod book;
mod ods;
mod xls;
mod xlsb;
mod xlsx;

pub use book::Book;

use crate::feed::Feeder;
use crate::feed::sheet::Source;
use archive::Archive;
use plcs_core::{Code, Expansion, Finding};
use std::collections::BTreeMap;
use std::fmt::Display;

/// The most bytes that a workbook may unpack to. `docs/tables.md` states it.
const LIMIT: u64 = 256 << 20;

const COMPOUND_FILE: &[u8] = &[0xD0, 0xCF, 0x11, 0xE0];

/// Whether a zip archive is within the limit of what is read.
pub fn is_within_limit(bytes: &[u8]) -> bool {
    Archive::open(bytes).is_ok()
}

/// Whether the bytes start as some kind of workbook does.
pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(COMPOUND_FILE)
}

pub fn read(bytes: &[u8]) -> Result<Book, Finding> {
    if bytes.starts_with(COMPOUND_FILE) {
        return xls::read(bytes);
    }
    let mut archive = Archive::open(bytes)?;
    if archive.has("content.xml") {
        ods::read(&mut archive)
    } else if archive.has("xl/workbook.bin") {
        xlsb::read(&mut archive)
    } else if archive.has("word/document.xml") {
        Err(other("a Word document"))
    } else if archive.has("[Content_Types].xml") || archive.has("xl/workbook.xml") {
        xlsx::read(&mut archive)
    } else {
        Err(other("a zip archive"))
    }
}

pub fn feed(feeder: &mut Feeder, expansion: &mut Expansion, file: &str, bytes: &[u8]) {
    if let Err(fault) = add_sheets(feeder, expansion, file, bytes) {
        feeder.places.sheets.add(file, None, BTreeMap::new());
        feeder.started += 1;
        let table = expansion.add_table(file, None);
        expansion.report(table, 0, 0, fault);
    }
}

fn add_sheets(
    feeder: &mut Feeder,
    expansion: &mut Expansion,
    file: &str,
    bytes: &[u8],
) -> Result<(), Finding> {
    let book = read(bytes)?;
    let visible = book.grids(0).filter(|grid| !grid.sheet.hidden).count();
    let mut found = false;
    for grid in book.grids(bytes.len()) {
        let (sheet, hidden) = (Some(&*grid.sheet.name), grid.sheet.hidden);
        let source = Source { file, sheet, alone: visible == 1, hidden };
        found |= feeder.add_sheet(expansion, &grid, &source);
    }
    if found {
        return Ok(());
    }
    let message = match book.grids(0).next() {
        None => "the workbook is empty",
        Some(_) => "no sheet holds a template's rows",
    };
    let help = "name a sheet after its template; `plcs show NAME --format csv` prints the headings";
    Err(Finding::error(Code::WrongFormat, message).with_help(help.to_owned()))
}

fn other(what: &str) -> Finding {
    Finding::error(Code::WrongFormat, format!("this is {what}, not a workbook"))
        .with_help("give the table as a workbook or as CSV".to_owned())
}

fn protected() -> Finding {
    Finding::error(Code::WrongFormat, "the workbook is protected by a password")
        .with_help("save a copy without one".to_owned())
}

fn damaged(cause: impl Display) -> Finding {
    Finding::error(Code::WrongFormat, format!("the workbook is damaged or cut off: {cause}"))
}

fn too_big() -> Finding {
    let message = format!("the workbook unpacks to more than the limit of {} MiB", LIMIT >> 20);
    Finding::error(Code::Limit, message).with_help("save its sheets as CSV files".to_owned())
}
