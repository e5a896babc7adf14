//! The cells of a workbook, whatever its kind, as its sheets show them.

use super::{LIMIT, too_big};
use crate::cell::date_cell::DateCell;
use crate::cell::look::{Format, Look};
use crate::cell::{Broken, Cell, Grid, Line};
use calamine::{DataRef, Dimensions};
use plcs_core::Finding;
use std::collections::BTreeMap;
use std::ops::ControlFlow;

/// What a cell counts for against the limit, beside its text: less than the shortest that XML can write.
pub const CELL: u64 = 16;

/// A row and a column, both from 0.
pub type Position = (u32, u32);

pub struct Book {
    /// By style.
    pub formats: Vec<Format>,
    sheets: Vec<Sheet>,
    /// What is left of the limit. Shared strings and merged cells repeat their text at no cost in the file.
    budget: u64,
}

pub struct Sheet {
    pub name: String,
    pub hidden: bool,
    /// By number, from 1.
    rows: BTreeMap<u32, Vec<Stored>>,
}

pub struct SheetGrid<'a> {
    pub sheet: &'a Sheet,
    formats: &'a [Format],
    /// Each row's share of the file's bytes.
    size: usize,
}

#[derive(Clone)]
struct Stored {
    /// From 1.
    column: u32,
    style: u32,
    /// Whether it only repeats a merged cell. Such cells alone make no row.
    is_copy: bool,
    cell: Cell<'static>,
}

impl Book {
    pub fn new() -> Self {
        Self { formats: Vec::new(), sheets: Vec::new(), budget: LIMIT }
    }

    /// The sheets that have anything in them. `size` is shared out among their rows.
    pub fn grids(&self, size: usize) -> impl Iterator<Item = SheetGrid<'_>> {
        let rows: usize = self.sheets.iter().map(|sheet| sheet.rows.len()).sum();
        let size = size.div_ceil(rows.max(1));
        self.sheets.iter().map(move |sheet| SheetGrid { sheet, formats: &self.formats, size })
    }

    pub fn put(
        &mut self,
        sheet: &mut Sheet,
        (row, column): Position,
        cell: Cell<'static>,
        style: u32,
    ) -> Result<(), Finding> {
        self.spend(&cell)?;
        let stored = Stored { column: column.saturating_add(1), style, is_copy: false, cell };
        sheet.rows.entry(row.saturating_add(1)).or_default().push(stored);
        Ok(())
    }

    /// Takes a sheet whose cells are all in.
    pub fn add(&mut self, mut sheet: Sheet, merged: &[Dimensions]) -> Result<(), Finding> {
        for row in sheet.rows.values_mut() {
            // Of two cells in one place, the later counts.
            row.reverse();
            row.sort_by_key(|stored| stored.column);
            row.dedup_by_key(|stored| stored.column);
        }
        merged.iter().try_for_each(|range| self.merge(&mut sheet, range))?;
        sheet.rows.retain(|_, row| row.iter().any(|stored| !stored.is_copy));
        self.sheets.extend((!sheet.rows.is_empty()).then_some(sheet));
        Ok(())
    }

    /// Gives each row of the range its first cell, in the place of the old values that it may hide.
    fn merge(&mut self, sheet: &mut Sheet, range: &Dimensions) -> Result<(), Finding> {
        let [top, left, bottom, right] =
            [range.start.0, range.start.1, range.end.0, range.end.1].map(|at| at.saturating_add(1));
        let first = sheet.rows.get(&top).and_then(|row| {
            Some(row[row.binary_search_by_key(&left, |stored| stored.column).ok()?].clone())
        });
        let edge = (right > left && first.is_some()).then(|| Stored {
            column: left + 1,
            style: 0,
            is_copy: true,
            cell: Cell::MergedTo(right),
        });
        for (&number, row) in sheet.rows.range_mut(top..=bottom.max(top)) {
            self.spend(first.as_ref().map_or(&Cell::Uncalculated, |first| &first.cell))?;
            let start = row.partition_point(|stored| stored.column < left);
            let end = row.partition_point(|stored| stored.column <= right).max(start);
            let shown = first.clone().map(|first| Stored { is_copy: number > top, ..first });
            row.splice(start..end, shown.into_iter().chain(edge.clone()));
        }
        Ok(())
    }

    fn spend(&mut self, cell: &Cell) -> Result<(), Finding> {
        let text = match cell {
            Cell::Number(_, Look::Shown(text)) | Cell::Error(text) => text,
            other => other.as_text().unwrap_or_default(),
        };
        self.budget = self.budget.checked_sub(CELL + text.len() as u64).ok_or_else(too_big)?;
        Ok(())
    }
}

impl Sheet {
    pub fn new(name: &str, hidden: bool) -> Self {
        Self { name: name.to_owned(), hidden, rows: BTreeMap::new() }
    }
}

impl Grid for SheetGrid<'_> {
    fn scan(&self, visit: &mut dyn FnMut(Line) -> ControlFlow<()>) -> Result<(), Broken> {
        let mut cells = Vec::new();
        for (&number, row) in &self.sheet.rows {
            cells.clear();
            cells.extend(row.iter().map(|stored| {
                let cell = match (&stored.cell, self.formats.get(stored.style as usize)) {
                    (Cell::Text(text), Some(format)) if format.frames_text() => {
                        Cell::Framed(text, format)
                    }
                    (Cell::Text(text), _) => Cell::Text((&**text).into()),
                    (&Cell::Number(value, Look::Plain), Some(format)) => {
                        Cell::Number(value, Look::Format(format))
                    }
                    (other, _) => other.clone(),
                };
                (stored.column, cell)
            }));
            if visit(Line { number, cells: &cells, size: self.size }).is_break() {
                break;
            }
        }
        Ok(())
    }
}

/// `None` for a cell that shows nothing.
pub fn cell(data: &DataRef) -> Option<Cell<'static>> {
    match data {
        DataRef::Empty => None,
        DataRef::SharedString(shared) => text(shared),
        DataRef::String(own) => text(own),
        DataRef::DateTimeIso(iso) | DataRef::DurationIso(iso) => {
            DateCell::of_iso(iso).map(Cell::Date).or_else(|| text(iso))
        }
        &DataRef::Int(value) => Some(Cell::Number(value as f64, Look::Plain)),
        &DataRef::Float(value) => Some(Cell::Number(value, Look::Plain)),
        &DataRef::Bool(value) => Some(Cell::Boolean(value)),
        &DataRef::DateTime(serial) => Some(Cell::Date(DateCell::of_serial(serial))),
        DataRef::Error(error) => Some(Cell::Error(error.to_string().into())),
    }
}

pub fn text(text: &str) -> Option<Cell<'static>> {
    (!text.trim().is_empty()).then(|| Cell::Text(text.to_owned().into()))
}
