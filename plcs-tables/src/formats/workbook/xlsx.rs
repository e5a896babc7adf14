//! Reads Office Open XML workbooks: `.xlsx` and `.xlsm`, Strict ones too.

use super::archive::{Archive, attribute, tags, targets};
use super::book::{self, Book, Position, Sheet};
use super::damaged;
use crate::cell::Cell;
use crate::cell::look::Format;
use calamine::{DataRef, Reader as _, SheetType, SheetVisible, Xlsx};
use plcs_core::Finding;
use std::io::Cursor;

const WORKBOOK: &str = "xl/workbook.xml";

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub fn read(archive: &mut Archive) -> Result<Book, Finding> {
    let (index, is_stale) = index(archive)?;
    let bytes = archive.repacked(Some((WORKBOOK, &index)))?;
    let mut workbook = Xlsx::new(Cursor::new(&*bytes)).map_err(damaged)?;
    let mut book = Book::new();
    for entry in workbook.sheets_metadata().to_vec() {
        if entry.typ != SheetType::WorkSheet {
            continue;
        }
        let mut sheet = Sheet::new(&entry.name, entry.visible != SheetVisible::Visible);
        let has_blanks = match read_cells(&mut workbook, &mut book, &mut sheet) {
            // A sheet that nobody can see, and whose part is gone, is a leftover.
            Ok(None) if sheet.hidden => continue,
            read => read?.ok_or_else(|| damaged(format!("the sheet {} is gone", entry.name)))?,
        };
        if has_blanks || is_stale {
            for position in uncalculated(&mut workbook, &entry.name, is_stale)? {
                book.put(&mut sheet, position, Cell::Uncalculated, 0)?;
            }
        }
        book.add(sheet, &workbook.merge_cells_by_sheet_name(&entry.name).map_err(damaged)?)?;
    }
    Ok(book)
}

/// The list of sheets without those that have no part, as old macro modules do not; and whether the
/// workbook asks to be recalculated.
fn index(archive: &mut Archive) -> Result<(Vec<u8>, bool), Finding> {
    let (xml, targets) =
        (archive.part(WORKBOOK)?, targets(&archive.part("xl/_rels/workbook.xml.rels")?));
    let (mut index, mut is_stale) = (xml.clone(), false);
    for (tag, span) in tags(&xml) {
        let is_leftover = || {
            let id = attribute(&tag, "id").unwrap_or_default();
            id.is_empty() || !targets.contains_key(&id) && attribute(&tag, "state").is_some()
        };
        match tag.local_name().as_ref() {
            "sheet" if is_leftover() && xml[span.clone()].ends_with(b"/>") => {
                index[span].fill(b' ')
            }
            "calcPr" => {
                is_stale =
                    attribute(&tag, "fullCalcOnLoad").is_some_and(|on| on.starts_with(['1', 't']));
            }
            _ => {}
        }
    }
    Ok((index, is_stale))
}

/// Gives whether some cell has no value, or `None` if the archive lacks the sheet.
fn read_cells(
    workbook: &mut Workbook,
    book: &mut Book,
    sheet: &mut Sheet,
) -> Result<Option<bool>, Finding> {
    let mut reader = match workbook.worksheet_cells_reader(&sheet.name) {
        Err(calamine::XlsxError::WorksheetNotFound(_)) => return Ok(None),
        reader => reader.map_err(damaged)?,
    };
    if book.formats.is_empty() {
        let formats = reader.styles().iter().map(|style| style.number_format.as_ref());
        book.formats = Format::all(formats.map(|format| format.map_or("", |f| &f.format_code)));
    }
    let mut has_blanks = false;
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        has_blanks |= *cell.get_value() == DataRef::Empty;
        if let Some(value) = book::cell(cell.get_value()) {
            book.put(sheet, cell.get_position(), value, style as u32)?;
        }
    }
    Ok(Some(has_blanks))
}

/// The formulas whose results the program that wrote the workbook left for a spreadsheet to work out.
///
/// Some write no result. Others write 0 for each, and mark the workbook to be recalculated.
fn uncalculated(
    workbook: &mut Workbook,
    name: &str,
    is_stale: bool,
) -> Result<Vec<Position>, Finding> {
    let (mut empty, mut zeros, mut has_results) = (Vec::new(), Vec::new(), false);
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        match cell.value {
            _ if cell.formula.is_none() => {}
            DataRef::Empty => empty.push(cell.pos),
            DataRef::Int(0) | DataRef::Float(0.0) => zeros.push(cell.pos),
            DataRef::DateTime(serial) if serial.as_f64() == 0.0 => zeros.push(cell.pos),
            _ => has_results = true,
        }
    }
    empty.extend(zeros.into_iter().filter(|_| is_stale && !has_results));
    Ok(empty)
}
