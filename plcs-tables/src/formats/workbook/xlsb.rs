//! Reads binary workbooks, `.xlsb`.
//!
//! calamine gives the values. It does not give their number formats, so those are taken from the
//! records here. Their names and layouts are those of \[MS-XLSB\].

use super::archive::{Archive, targets};
use super::book::{self, Book, Position, Sheet};
use super::{damaged, too_big};
use crate::cell::look::Format;
use calamine::{Reader as _, SheetType, SheetVisible, Xlsb};
use plcs_core::Finding;
use std::collections::HashMap;
use std::io::Cursor;

const ROW_HEADER: u32 = 0;
const FORMAT: u32 = 44;
const STYLE: u32 = 47;
const SHEET: u32 = 156;
const BEGIN_CELL_STYLES: u32 = 617;
const END_CELL_STYLES: u32 = 618;

pub fn read(archive: &mut Archive) -> Result<Book, Finding> {
    let bytes = archive.repacked(None)?;
    let mut workbook = Xlsb::new(Cursor::new(&*bytes)).map_err(damaged)?;
    let (mut book, parts) = (Book::new(), sheet_parts(archive)?);
    book.formats = formats(&archive.part("xl/styles.bin")?);
    let mut unread = bytes.len();
    for entry in workbook.sheets_metadata().to_vec() {
        if entry.typ != SheetType::WorkSheet {
            continue;
        }
        let mut sheet = Sheet::new(&entry.name, entry.visible != SheetVisible::Visible);
        let part = archive.part(parts.get(&entry.name).map_or("", |part| part))?;
        // Many sheets could name one part.
        unread = unread.checked_sub(part.len()).ok_or_else(too_big)?;
        let styles = styles(&part);
        let mut reader = workbook.worksheet_cells_reader(&entry.name).map_err(damaged)?;
        while let Some(cell) = reader.next_cell().map_err(damaged)? {
            let position = cell.get_position();
            let style = styles.binary_search_by_key(&position, |style| style.0);
            if let Some(value) = book::cell(cell.get_value()) {
                book.put(&mut sheet, position, value, style.map_or(0, |at| styles[at].1))?;
            }
        }
        drop(reader);
        book.add(sheet, &workbook.merge_cells_by_sheet_name(&entry.name).map_err(damaged)?)?;
    }
    Ok(book)
}

/// The part of each sheet, by the sheet's name.
fn sheet_parts(archive: &mut Archive) -> Result<HashMap<String, String>, Finding> {
    let targets = targets(&archive.part("xl/_rels/workbook.bin.rels")?);
    let entry = |(kind, data): (u32, &[u8])| {
        let (id, rest) = string(data.get(8..).filter(|_| kind == SHEET)?)?;
        Some((string(rest)?.0, targets.get(&id)?.clone()))
    };
    Ok(records(&archive.part("xl/workbook.bin")?).filter_map(entry).collect())
}

fn formats(part: &[u8]) -> Vec<Format> {
    let (mut codes, mut used, mut is_of_cells) = (HashMap::new(), Vec::new(), false);
    for (kind, data) in records(part) {
        match (kind, data) {
            (FORMAT, &[low, high, ref code @ ..]) => {
                codes.extend(string(code).map(|(code, _)| (u16::from_le_bytes([low, high]), code)));
            }
            (BEGIN_CELL_STYLES | END_CELL_STYLES, _) => is_of_cells = kind == BEGIN_CELL_STYLES,
            (STYLE, &[_, _, low, high, ..]) if is_of_cells => {
                used.push(u16::from_le_bytes([low, high]));
            }
            _ => {}
        }
    }
    Format::numbered(&used, &codes)
}

/// The style of each cell that has one, in order.
fn styles(part: &[u8]) -> Vec<(Position, u32)> {
    let (mut styles, mut row, mut next) = (Vec::new(), 0, 0u32);
    for (kind, data) in records(part) {
        let Some((first, rest)) = word(data) else { continue };
        let (column, style) = match (kind, word(rest)) {
            (ROW_HEADER, _) => {
                (row, next) = (first, 0);
                continue;
            }
            (1..=11, Some((style, _))) => (first, style),
            // The short records follow the cell before them.
            (12..=18, _) => (next, first),
            _ => continue,
        };
        next = column.saturating_add(1);
        styles.extend(Some(((row, column), style & 0xFF_FFFF)).filter(|style| style.1 != 0));
    }
    styles.sort_unstable();
    styles
}

/// Each record's kind and data, until the part ends or breaks off.
fn records(mut part: &[u8]) -> impl Iterator<Item = (u32, &[u8])> {
    std::iter::from_fn(move || {
        let mut number = || {
            let length = part.iter().take(4).position(|byte| byte & 0x80 == 0)? + 1;
            let digits = part.split_off(..length)?.iter().rev();
            Some(digits.fold(0, |number, digit| number << 7 | u32::from(digit & 0x7F)))
        };
        let (kind, length) = (number()?, number()?);
        Some((kind, part.split_off(..length as usize)?))
    })
}

fn word(data: &[u8]) -> Option<(u32, &[u8])> {
    data.split_first_chunk().map(|(word, rest)| (u32::from_le_bytes(*word), rest))
}

fn string(data: &[u8]) -> Option<(String, &[u8])> {
    let (length, rest) = word(data)?;
    let (units, rest) = rest.split_at_checked((length as usize).checked_mul(2)?)?;
    Some((encoding_rs::UTF_16LE.decode_without_bom_handling(units).0.into_owned(), rest))
}
