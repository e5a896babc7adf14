//! Reads the sheets of an xlsx workbook as grids.

use crate::cell::{Broken, Cell, Grid, Line};
use crate::feed::Feeder;
use crate::feed::sheet::Source;
use calamine::{DataRef, Dimensions, Reader as _, SheetType, SheetVisible, Xlsx};
use plcs_core::{Code, Expansion, Finding};
use std::collections::{BTreeMap, HashSet};
use std::fmt::Display;
use std::io::{self, Cursor, Read};
use std::ops::ControlFlow;
use zip::ZipArchive;

/// The most bytes that a workbook may unpack to. `docs/tables.md` states it.
const LIMIT: u64 = 256 << 20;
/// What a cell counts for against the limit, beside its text: less than the shortest that XML can write.
const CELL: u64 = 16;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;
/// A cell between its column and the position of its number format.
type Stored = (u32, Cell<'static>, usize);
type Rows = BTreeMap<u32, Vec<Stored>>;

struct Sheet<'a> {
    rows: Rows,
    formats: &'a [String],
    size: usize,
}

/// What is left of the limit for the cells' text. Shared strings and merged cells repeat theirs at no cost in the file.
struct Budget(u64);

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
    inspect(bytes)?;
    let is_stale = asks_for_recalculation(bytes);
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut entries = workbook.sheets_metadata().to_vec();
    entries.retain(|entry| entry.typ == SheetType::WorkSheet);
    let (mut budget, mut formats, mut filled) = (Budget(LIMIT), Vec::new(), Vec::new());
    for entry in &entries {
        let rows = read(&mut workbook, &entry.name, is_stale, &mut formats, &mut budget)?;
        filled.extend((!rows.is_empty()).then_some((entry, rows)));
    }
    let visible = filled.iter().filter(|(entry, _)| entry.visible == SheetVisible::Visible).count();
    let all_rows: usize = filled.iter().map(|(_, rows)| rows.len()).sum();
    let mut found = false;
    for (entry, rows) in filled {
        let sheet = Sheet { rows, formats: &formats, size: bytes.len().div_ceil(all_rows) };
        let hidden = entry.visible != SheetVisible::Visible;
        let source = Source { file, sheet: Some(&entry.name), alone: visible == 1, hidden };
        found |= feeder.add_sheet(expansion, &sheet, &source);
    }
    let message =
        if all_rows == 0 { "the workbook is empty" } else { "no sheet holds a template's rows" };
    let help = "name a sheet after its template; `plcs show NAME --format csv` prints the headings";
    if found {
        Ok(())
    } else {
        Err(Finding::error(Code::WrongFormat, message).with_help(help.to_owned()))
    }
}

impl Grid for Sheet<'_> {
    fn scan(&self, visit: &mut dyn FnMut(Line) -> ControlFlow<()>) -> Result<(), Broken> {
        let mut cells = Vec::new();
        for (&number, row) in &self.rows {
            cells.clear();
            cells.extend(row.iter().map(|(column, cell, style)| {
                let cell = match cell {
                    Cell::Text(text) => Cell::Text((&**text).into()),
                    &Cell::Number(value, _) => {
                        Cell::Number(value, self.formats.get(*style).map_or("", |f| f))
                    }
                    other => other.clone(),
                };
                (*column, cell)
            }));
            if visit(Line { number, cells: &cells, size: self.size }).is_break() {
                break;
            }
        }
        Ok(())
    }
}

impl Budget {
    fn spend(&mut self, cell: &Cell) -> Result<(), Finding> {
        let cost = CELL + cell.as_text().map_or(0, str::len) as u64;
        self.0 = self.0.checked_sub(cost).ok_or_else(too_big)?;
        Ok(())
    }
}

/// Refuses other kinds of zip archive, and one that is too big, before anything of it is kept in memory.
fn inspect(bytes: &[u8]) -> Result<(), Finding> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let has = |name| archive.index_for_name(name).is_some();
    let others = [
        (has("content.xml"), "an OpenDocument file, such as an .ods workbook"),
        (has("xl/workbook.bin"), "a binary .xlsb workbook"),
        (has("word/document.xml"), "a Word document"),
        (!has("[Content_Types].xml") && !has("xl/workbook.xml"), "a zip archive"),
    ];
    if let Some((_, other)) = others.iter().find(|(is, _)| *is) {
        let finding =
            Finding::error(Code::WrongFormat, format!("this is {other}, which is not read"));
        return Err(finding.with_help("give the table as .xlsx or CSV".to_owned()));
    }
    let mut total = 0u64;
    for at in 0..archive.len() {
        total = total.saturating_add(archive.by_index_raw(at).map_err(damaged)?.size());
    }
    if total > LIMIT {
        return Err(too_big());
    }
    // The sizes are only what the archive claims.
    for at in 0..archive.len() {
        let part = archive.by_index(at).map_err(damaged)?;
        let claimed = part.size();
        if io::copy(&mut part.take(claimed + 1), &mut io::sink()).map_err(damaged)? > claimed {
            return Err(damaged("a part unpacks to more than its stated size"));
        }
    }
    Ok(())
}

fn asks_for_recalculation(bytes: &[u8]) -> bool {
    let text = ZipArchive::new(Cursor::new(bytes))
        .ok()
        .and_then(|mut archive| io::read_to_string(archive.by_name("xl/workbook.xml").ok()?).ok());
    let value = text.as_deref().and_then(|text| text.split_once("fullCalcOnLoad="));
    value.and_then(|(_, rest)| rest.get(1..)).is_some_and(|value| value.starts_with(['1', 't']))
}

/// Fills `formats` with the workbook's number formats, if it is still empty.
fn read(
    workbook: &mut Workbook,
    name: &str,
    is_stale: bool,
    formats: &mut Vec<String>,
    budget: &mut Budget,
) -> Result<Rows, Finding> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    if formats.is_empty() {
        let styles = reader.styles().iter().map(|style| style.number_format.as_ref());
        formats
            .extend(styles.map(|format| format.map(|f| f.format_code.clone()).unwrap_or_default()));
    }
    let (mut rows, mut has_blanks) = (Rows::new(), false);
    let mut put = |(row, column): (u32, u32), cell, style| {
        budget.spend(&cell)?;
        rows.entry(row.saturating_add(1)).or_default().push((
            column.saturating_add(1),
            cell,
            style,
        ));
        Ok::<(), Finding>(())
    };
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        has_blanks |= *cell.get_value() == DataRef::Empty;
        value(cell.get_value()).map_or(Ok(()), |value| put(cell.get_position(), value, style))?;
    }
    drop(reader);
    // Programs that write workbooks leave the results of formulas for the spreadsheet to work out.
    let (mut zeros, mut has_results) = (HashSet::new(), false);
    if has_blanks || is_stale {
        let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
            match cell.value {
                _ if cell.formula.is_none() => {}
                DataRef::Empty => put(cell.pos, Cell::Uncalculated, 0)?,
                DataRef::Int(0) | DataRef::Float(0.0) => _ = zeros.insert(cell.pos),
                DataRef::DateTime(serial) if serial.as_f64() == 0.0 => _ = zeros.insert(cell.pos),
                _ => has_results = true,
            }
        }
    }
    // Some of them write 0 for every result, and mark the workbook to be recalculated.
    if is_stale && !has_results {
        for (number, row) in &mut rows {
            let placeholders =
                row.iter_mut().filter(|cell| zeros.contains(&(number - 1, cell.0 - 1)));
            placeholders.for_each(|cell| cell.1 = Cell::Uncalculated);
        }
    }
    let sort = |rows: &mut Rows| rows.values_mut().for_each(|row| row.sort_by_key(|cell| cell.0));
    sort(&mut rows);
    let merged = workbook.merge_cells_by_sheet_name(name).map_err(damaged)?;
    drop_covered(&mut rows, &merged, budget)?;
    for (row, cell) in spread(&rows, &merged, budget)? {
        rows.entry(row).or_default().push(cell);
    }
    sort(&mut rows);
    Ok(rows)
}

/// A merged range shows its first cell, though the others may have kept their old values.
fn drop_covered(
    rows: &mut Rows,
    merged: &[Dimensions],
    budget: &mut Budget,
) -> Result<(), Finding> {
    for [top, left, bottom, right] in merged.iter().map(corners) {
        for (&number, row) in rows.range_mut(top..=bottom.max(top)) {
            budget.spend(&Cell::MergedTo(right))?;
            let start =
                row.partition_point(|cell| cell.0 < left || cell.0 == left && number == top);
            let end = row.partition_point(|cell| cell.0 <= right);
            row.drain(start..end.max(start));
        }
    }
    rows.retain(|_, row| !row.is_empty());
    Ok(())
}

/// The top, left, bottom and right, counted from 1.
fn corners(range: &Dimensions) -> [u32; 4] {
    [range.start.0, range.start.1, range.end.0, range.end.1].map(|at| at.saturating_add(1))
}

/// The cells to add so that each row of a merged range has the range's value.
fn spread(
    rows: &Rows,
    merged: &[Dimensions],
    budget: &mut Budget,
) -> Result<Vec<(u32, Stored)>, Finding> {
    let mut added = Vec::new();
    for [top, left, bottom, right] in merged.iter().map(corners) {
        let find = |row: &[Stored], column| row.binary_search_by_key(&column, |cell| cell.0).ok();
        let Some(first) = rows.get(&top).and_then(|row| row.get(find(row, left)?)) else {
            continue;
        };
        for (&number, row) in rows.range(top..=bottom.max(top)) {
            budget.spend(&first.1)?;
            added.extend(find(row, left).is_none().then(|| (number, first.clone())));
            if right > left && find(row, left + 1).is_none() {
                added.push((number, (left + 1, Cell::MergedTo(right), 0)));
            }
        }
    }
    Ok(added)
}

fn value(data: &DataRef) -> Option<Cell<'static>> {
    let text = |text: &str| (!text.trim().is_empty()).then(|| Cell::Text(text.to_owned().into()));
    match data {
        DataRef::Empty => None,
        DataRef::SharedString(shared) => text(shared),
        DataRef::String(own) | DataRef::DateTimeIso(own) | DataRef::DurationIso(own) => text(own),
        &DataRef::Int(value) => Some(Cell::Number(value as f64, "")),
        &DataRef::Float(value) => Some(Cell::Number(value, "")),
        &DataRef::Bool(value) => Some(Cell::Boolean(value)),
        &DataRef::DateTime(serial) => Some(Cell::Date(serial)),
        DataRef::Error(error) => Some(Cell::Error(error.to_string().into())),
    }
}

fn damaged(cause: impl Display) -> Finding {
    Finding::error(Code::WrongFormat, format!("the workbook is damaged or cut off: {cause}"))
}

fn too_big() -> Finding {
    let message = format!("the workbook unpacks to more than the limit of {} MiB", LIMIT >> 20);
    Finding::error(Code::Limit, message).with_help("save its sheets as CSV files".to_owned())
}
