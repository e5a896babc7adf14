//! Reads the workbooks of Excel 95 to 2003, `.xls`.
//!
//! calamine gives the values, all at once. So a pass over the records comes first, which holds the
//! text to the limit, and takes the number formats that calamine does not give. The records' names
//! and layouts are those of \[MS-XLS\].

use super::book::{self, Book, CELL, Position, Sheet};
use super::{LIMIT, damaged, other, protected, too_big};
use crate::cell::look::Format;
use calamine::{Data, DataRef, Reader as _, SheetType, SheetVisible, Xls, XlsError, XlsOptions};
use cfb::CompoundFile;
use plcs_core::Finding;
use std::collections::HashMap;
use std::io::{Cursor, Read, Write};
use std::ops::Range;

const FORMULA: u16 = 0x06;
const END: u16 = 0x0A;
const NAME: u16 = 0x18;
const PASSWORD: u16 = 0x2F;
const CONTINUE: u16 = 0x3C;
const CODE_PAGE: u16 = 0x42;
const SHEET: u16 = 0x85;
const NUMBERS: u16 = 0xBD;
const STYLE: u16 = 0xE0;
const SHARED_STRINGS: u16 = 0xFC;
const SHARED_STRING: u16 = 0xFD;
const NUMBER: u16 = 0x203;
const LABEL: u16 = 0x204;
const ARRAY_FORMULA: u16 = 0x221;
const SHORT_NUMBER: u16 = 0x27E;
const FORMAT: u16 = 0x41E;
const SHARED_FORMULA: u16 = 0x4BC;
const BEGIN: u16 = 0x809;

/// What the records before the first sheet say.
#[derive(Default)]
struct Globals {
    formats: Vec<Format>,
    /// Where the records of each sheet start.
    sheets: Vec<usize>,
    /// calamine spoils one if a record ends inside a character.
    strings: Vec<String>,
}

/// What calamine does not give of a cell.
#[derive(Clone, Copy, Default)]
struct Extra {
    style: u16,
    shared_string: Option<u32>,
}

pub fn read(bytes: &[u8]) -> Result<Book, Finding> {
    let stream = stream(bytes)?;
    let Globals { formats, sheets, strings } = globals(&stream)?;
    let mut budget = LIMIT;
    let cells = sheets.iter().map(|&start| extras(&stream, start, &strings, &mut budget));
    let cells = cells.collect::<Option<Vec<_>>>().ok_or_else(too_big)?;

    let mut options = XlsOptions::default();
    options.max_cells = (LIMIT / CELL) as usize;
    let plain = without_formulas(stream).map_err(damaged)?;
    let mut workbook = Xls::new_with_options(plain, options).map_err(|error| match error {
        XlsError::CellLimitExceeded { .. } => too_big(),
        error => damaged(error),
    })?;
    let mut book = Book::new();
    book.formats = formats;
    for (entry, cells) in workbook.sheets_metadata().to_vec().into_iter().zip(cells) {
        if entry.typ != SheetType::WorkSheet {
            continue;
        }
        let mut sheet = Sheet::new(&entry.name, entry.visible != SheetVisible::Visible);
        let range = workbook.worksheet_range(&entry.name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, data) in range.used_cells() {
            let position = (top + row as u32, left + column as u32);
            let Extra { style, shared_string } = cells.get(&position).copied().unwrap_or_default();
            let shared = shared_string.and_then(|at| strings.get(at as usize));
            if let Some(cell) = book::cell(
                &shared.map_or_else(|| borrowed(data), |text| DataRef::SharedString(text)),
            ) {
                book.put(&mut sheet, position, cell, style.into())?;
            }
        }
        book.add(sheet, &workbook.merge_cells_by_sheet_name(&entry.name).map_err(damaged)?)?;
    }
    Ok(book)
}

fn stream(bytes: &[u8]) -> Result<Vec<u8>, Finding> {
    let mut file = CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    let Some(name) = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name)) else {
        return Err(match file.is_stream("EncryptedPackage") {
            true => protected(),
            false => other("a binary Microsoft Office file"),
        });
    };
    let (stream, mut records) = (file.open_stream(name).map_err(damaged)?, Vec::new());
    if stream.len() > LIMIT {
        return Err(too_big());
    }
    stream.take(LIMIT).read_to_end(&mut records).map_err(damaged)?;
    Ok(records)
}

fn globals(stream: &[u8]) -> Result<Globals, Finding> {
    let (mut globals, mut codes, mut used) = (Globals::default(), HashMap::new(), Vec::new());
    let (mut is_unicode, mut page) = (true, encoding_rs::WINDOWS_1252);
    for (kind, span) in records(stream, 0).take_while(|record| record.0 != END) {
        let data = &stream[span.clone()];
        match (kind, data) {
            (PASSWORD, _) => return Err(protected()),
            (BEGIN, &[_, version, ..]) => is_unicode = version != 5,
            (CODE_PAGE, _) => page = half(data, 0).and_then(codepage::to_encoding).unwrap_or(page),
            (SHEET, &[a, b, c, d, ..]) => {
                globals.sheets.push(u32::from_le_bytes([a, b, c, d]) as usize)
            }
            (STYLE, _) => used.push(half(data, 2).unwrap_or(0)),
            (FORMAT, &[low, high, _, ref rest @ ..]) => {
                let code = match rest {
                    _ if !is_unicode => page.decode_without_bom_handling(rest).0,
                    [_, 1, wide @ ..] => encoding_rs::UTF_16LE.decode_without_bom_handling(wide).0,
                    _ => encoding_rs::mem::decode_latin1(rest.get(2..).unwrap_or_default()),
                };
                codes.insert(u16::from_le_bytes([low, high]), code.into_owned());
            }
            (SHARED_STRINGS, _) if globals.strings.is_empty() => {
                let more = records(stream, span.end).take_while(|record| record.0 == CONTINUE);
                let mut strings = Strings {
                    piece: data.get(8..).unwrap_or_default(),
                    more: more.map(|(_, span)| &stream[span]),
                };
                globals.strings = std::iter::from_fn(|| strings.next_string()).collect();
            }
            (SHARED_STRINGS, _) => return Err(damaged("it has two tables of strings")),
            _ => {}
        }
    }
    Ok(Globals { formats: Format::numbered(&used, &codes), ..globals })
}

/// `None` if the sheet's records and its text outrun the budget.
fn extras(
    stream: &[u8],
    start: usize,
    strings: &[String],
    budget: &mut u64,
) -> Option<HashMap<Position, Extra>> {
    let (mut cells, mut depth) = (HashMap::new(), 0u32);
    for (kind, span) in records(stream, start) {
        let data = &stream[span];
        let mut cost = 4 + data.len() as u64;
        match (kind, half(data, 0).zip(half(data, 2))) {
            // A chart has records of its own inside the sheet's.
            (BEGIN, _) => depth += 1,
            (END, _) if depth <= 1 => break,
            (END, _) => depth -= 1,
            (
                NUMBERS | NUMBER | SHORT_NUMBER | FORMULA | LABEL | SHARED_STRING,
                Some((row, left)),
            ) if depth <= 1 => {
                let count = if kind == NUMBERS { (data.len() - 4) / 6 } else { 1 };
                let index = half(data, 6).zip(half(data, 8)).filter(|_| kind == SHARED_STRING);
                let shared_string = index.map(|(low, high)| u32::from(low) | u32::from(high) << 16);
                for at in 0..count {
                    let position = (row.into(), u32::from(left) + at as u32);
                    cells.extend(
                        half(data, 4 + at * 6)
                            .map(|style| (position, Extra { style, shared_string })),
                    );
                }
                let text =
                    shared_string.map(|at| strings.get(at as usize).map_or(1 << 16, String::len));
                cost = cost.max(CELL * count as u64) + text.unwrap_or(0) as u64;
            }
            _ => {}
        }
        *budget = budget.checked_sub(cost)?;
    }
    Some(cells)
}

/// A workbook with only the results of the formulas, since spelling one out can take any amount of memory.
fn without_formulas(mut stream: Vec<u8>) -> std::io::Result<Cursor<Vec<u8>>> {
    let mut at = 0;
    while let Some((kind, span)) = record(&stream, at) {
        match kind {
            FORMULA if span.len() >= 22 => stream[span.start + 20..span.end].fill(0),
            NAME | ARRAY_FORMULA | SHARED_FORMULA => stream[at..at + 2].fill(0xFF),
            _ => {}
        }
        at = span.end;
    }
    let mut file = CompoundFile::create(Cursor::new(Vec::new()))?;
    let mut workbook = file.create_stream("Workbook")?;
    workbook.write_all(&stream).and_then(|()| workbook.flush())?;
    drop(workbook);
    Ok(file.into_inner())
}

/// The table of shared strings, which goes on from record to record.
struct Strings<'a, I> {
    piece: &'a [u8],
    more: I,
}

impl<'a, I: Iterator<Item = &'a [u8]>> Strings<'a, I> {
    fn next_string(&mut self) -> Option<String> {
        let (length, flags) = (self.number(2)?, self.number(1)?);
        let runs = if flags & 8 == 0 { 0 } else { self.number(2)? };
        let phonetic = if flags & 4 == 0 { 0 } else { self.number(4)? };
        let (mut units, mut width) = (Vec::new(), 1 + (flags & 1));
        loop {
            let here = (length - units.len()).min(self.piece.len() / width);
            let bytes = self.piece.split_off(..here * width)?.chunks(width);
            units.extend(bytes.map(|unit| half(unit, 0).unwrap_or(unit[0].into())));
            if units.len() == length {
                break;
            }
            // Each record says anew how wide its characters are.
            self.piece = self.more.next()?;
            width = 1 + (self.number(1)? & 1);
        }
        (0..runs * 4 + phonetic).try_for_each(|_| self.number(1).map(drop))?;
        Some(String::from_utf16_lossy(&units))
    }

    fn number(&mut self, bytes: usize) -> Option<usize> {
        (0..bytes).try_fold(0, |number, at| {
            while self.piece.is_empty() {
                self.piece = self.more.next()?;
            }
            Some(number | usize::from(*self.piece.split_off_first()?) << (8 * at))
        })
    }
}

/// The kind of the record that starts at `at`, and where its data is.
fn record(stream: &[u8], at: usize) -> Option<(u16, Range<usize>)> {
    let (kind, length) = (half(stream, at)?, usize::from(half(stream, at + 2)?));
    Some((kind, at + 4..at + 4 + length)).filter(|(_, data)| data.end <= stream.len())
}

fn records(stream: &[u8], start: usize) -> impl Iterator<Item = (u16, Range<usize>)> {
    std::iter::successors(record(stream, start), |(_, data)| record(stream, data.end))
}

fn half(data: &[u8], at: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*data.get(at..)?.first_chunk()?))
}

fn borrowed(data: &Data) -> DataRef<'_> {
    match data {
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => {
            DataRef::SharedString(text)
        }
        &Data::Int(value) => DataRef::Int(value),
        &Data::Float(value) => DataRef::Float(value),
        &Data::Bool(value) => DataRef::Bool(value),
        &Data::DateTime(serial) => DataRef::DateTime(serial),
        Data::Error(error) => DataRef::Error(error.clone()),
        Data::Empty => DataRef::Empty,
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_string_goes_on_in_the_next_record_even_inside_a_character() {
        let more: [&[u8]; 2] = [&[1, 0x00, 0xDE], &[0, b'!', 1, 0, 0, b'B']];
        let mut strings =
            super::Strings { piece: &[4, 0, 1, b'A', 0, 0x3D, 0xD8], more: more.into_iter() };
        assert_eq!(Vec::from_iter(std::iter::from_fn(|| strings.next_string())), ["A😀!", "B"]);
    }
}
