//! Splits CSV and its relatives into cells.
//!
//! The `csv` crate is not used because it takes an unclosed quotation mark to the end of the file in
//! silence, misreads a quoted cell after a space, and does not count empty rows as a spreadsheet does.

use crate::cell::{Broken, Cell, Grid, Line};
use crate::feed::Feeder;
use crate::feed::header::best_row;
use crate::feed::sheet::Source;
use plcs_core::{Code, Expansion, Finding};
use std::borrow::Cow;
use std::ops::ControlFlow;

pub const SEPARATORS: [u8; 4] = *b",;\t|";

struct Delimited<'a> {
    text: &'a str,
    separator: u8,
}

pub fn feed(
    feeder: &mut Feeder,
    expansion: &mut Expansion,
    file: &str,
    text: &str,
) -> Vec<Finding> {
    let grid = declared(text).unwrap_or_else(|| {
        let fit = |grid: &Delimited| {
            let known = best_row(grid, |heading| feeder.forms.any_has(heading));
            (known.map(|row| row.score), best_row(grid, |_| true).map(|row| row.score))
        };
        // Of equals, `max_by_key` takes the last.
        let grids = SEPARATORS.into_iter().rev().map(|separator| Delimited { text, separator });
        grids.max_by_key(fit).unwrap_or(Delimited { text, separator: b',' })
    });
    feeder.add_sheet(expansion, &grid, &Source { file, sheet: None, alone: true, hidden: false });
    grid.swallowed_rows().into_iter().map(|warning| warning.in_file(file)).collect()
}

/// The grid after a first line such as `sep=;`, which Excel does not show as a row.
fn declared(text: &str) -> Option<Delimited<'_>> {
    let (line, rest) = text.split_at(text.find(['\n', '\r'])?);
    let line = line.trim_matches('"').as_bytes();
    let (key, &[separator, ref padding @ ..]) = line.split_at_checked(4)? else { return None };
    let fits = key.eq_ignore_ascii_case(b"sep=")
        && separator.is_ascii()
        && padding.iter().all(|&byte| byte == separator || byte == b' ');
    fits.then(|| Delimited { text: rest.strip_prefix("\r\n").unwrap_or(&rest[1..]), separator })
}

impl Grid for Delimited<'_> {
    fn scan(&self, visit: &mut dyn FnMut(Line) -> ControlFlow<()>) -> Result<(), Broken> {
        // DOS ended files with Ctrl-Z.
        let (mut rest, mut number) = (self.text.trim_end_matches('\x1A'), 0u32);
        let mut cells = Vec::new();
        while !rest.is_empty() {
            let (before, mut column) = (rest.len(), 0u32);
            number = number.saturating_add(1);
            cells.clear();
            loop {
                column = column.saturating_add(1);
                let (text, after) =
                    self.cell(rest).map_err(|fault| Broken(number, column, fault))?;
                if !text.trim().is_empty() {
                    cells.push((column, Cell::Text(text)));
                }
                rest = after.strip_prefix("\r\n").or(after.get(1..)).unwrap_or_default();
                if after.as_bytes().first() != Some(&self.separator) {
                    break;
                }
            }
            let size = before - rest.len();
            if !cells.is_empty() && visit(Line { number, cells: &cells, size }).is_break() {
                break;
            }
        }
        Ok(())
    }

    fn suggests_decimal_commas(&self) -> bool {
        self.separator == b';'
    }
}

impl<'a> Delimited<'a> {
    /// A warning for each quoted cell whose lines, were it not quoted, would be whole rows.
    ///
    /// A program that never quotes cells writes that when one text starts with `"` and a later one ends with it.
    fn swallowed_rows(&self) -> Vec<Finding> {
        let (mut warnings, mut width) = (Vec::new(), 0);
        if !self.text.contains('"') {
            return warnings;
        }
        // What breaks the scan was reported when the rows were read.
        let _ = self.scan(&mut |line| {
            for (column, cell) in line.cells {
                let text = cell.as_text().unwrap_or_default();
                if self.spans_rows(text, *column as usize, width) {
                    let message = format!("this cell holds {} lines that each look like a row, and is read as one text", text.split('\n').count());
                    let help = "if they are rows, put the cells that start or end with a quotation mark between quotation marks, and double the inner one";
                    warnings.push(Finding::warning(Code::Syntax, message).with_help(help.to_owned()).at(line.number, *column));
                }
            }
            width = width.max(line.cells.last().map_or(0, |cell| cell.0 as usize));
            ControlFlow::Continue(())
        });
        warnings
    }

    fn spans_rows(&self, text: &str, column: usize, width: usize) -> bool {
        let Some(((first, _), (_, last))) = text.split_once('\n').zip(text.rsplit_once('\n'))
        else {
            return false;
        };
        let separators = |line: &str| line.bytes().filter(|&byte| byte == self.separator).count();
        let middle = text.get(first.len() + 1..text.len() - last.len()).unwrap_or_default();
        // An address of two lines may well have a comma or two.
        let is_telling = separators(text) >= if self.separator == b'\t' { 1 } else { 3 };
        is_telling
            && column + separators(first) == width
            && separators(last) + 1 == column
            && middle.lines().all(|line| line.is_empty() || separators(line) + 1 == width)
    }

    /// The first cell of `text`, and the rest from the separator or line end after it.
    fn cell(&self, text: &'a str) -> Result<(Cow<'a, str>, &'a str), Finding> {
        let end_of = |text: &str| {
            let ends = |byte| byte == self.separator || byte == b'\n' || byte == b'\r';
            text.bytes().position(ends).unwrap_or(text.len())
        };
        let (plain, after_plain) = text.split_at(end_of(text));
        if !plain.trim_start_matches(' ').starts_with('"') {
            return Ok((plain.into(), after_plain));
        }
        let inner = &text.trim_start_matches(' ')[1..];
        let mut from = 0;
        while let Some(at) = inner[from..].find('"').map(|at| from + at) {
            let after = &inner[at + 1..];
            if after.starts_with('"') {
                from = at + 2;
                continue;
            }
            let (padding, after) = after.split_at(end_of(after));
            if padding.trim().is_empty() {
                let quoted = &inner[..at];
                let text =
                    if from == 0 { quoted.into() } else { quoted.replace("\"\"", "\"").into() };
                return Ok((text, after));
            } else if at < plain.len() {
                // Text that merely starts with a quotation, from a program that never quotes cells.
                return Ok((plain.into(), after_plain));
            }
            break;
        }
        let message = "the quotation mark that opens this cell is not closed at its end, so the \
                       rest of the file cannot be read";
        let help =
            "write a quotation mark inside a quoted cell twice, and check that the file is whole";
        Err(Finding::error(Code::Syntax, message).with_help(help.to_owned()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(text: &str) -> Result<Vec<String>, (u32, u32)> {
        let mut all = Vec::new();
        let scanned = Delimited { text, separator: b',' }.scan(&mut |line| {
            let spelt = |(at, cell): &(u32, Cell)| {
                format!("{}:{at} {}", line.number, cell.as_text().unwrap())
            };
            all.extend(line.cells.iter().map(spelt));
            ControlFlow::Continue(())
        });
        scanned.map(|()| all).map_err(|Broken(row, column, _)| (row, column))
    }

    #[test]
    fn rows_are_numbered_as_a_spreadsheet_shows_them() {
        let cells = split("a,\"b\nc\"\r\n\r\n,, \"d, \"\"e\"\"\" \r\"f\" g,5\" h").unwrap();
        assert_eq!(cells, ["1:1 a", "1:2 b\nc", "3:3 d, \"e\"", "4:1 \"f\" g", "4:2 5\" h"]);
    }

    #[test]
    fn a_cell_is_suspected_only_if_its_lines_are_whole_rows() {
        let suspected = |text, separator| {
            let warnings = Delimited { text, separator }.swallowed_rows();
            Vec::from_iter(
                warnings.iter().filter_map(|warning| warning.line().zip(warning.column())),
            )
        };
        assert_eq!(suspected("a\tb\n\"Pier\tx\r\nHose 2\"\ty\n", b'\t'), [(2, 1)]);
        assert_eq!(suspected("a,b,c\n1,\"Pier,x\n2,Quay,y\n3,Hose 2\",z\n", b','), [(2, 2)]);
        assert_eq!(suspected("a,b\n\"Pier 1, Leith\nScotland\",x\n", b','), []);
        assert_eq!(suspected("a,b\n\"1, 2, 3, 4\n5\",x\n", b','), []);
    }

    #[test]
    fn an_open_quotation_mark_does_not_swallow_rows() {
        assert_eq!(split("a\nb,\"c\nd,e\n"), Err((2, 2)));
        assert_eq!(split("a\nb,\"c\nd,\"e\"\n"), Err((2, 2)));
    }
}
