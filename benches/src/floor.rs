//! The floor for writing: a plain loop that formats the same bytes, and checks and shares nothing.

use crate::Result;
use std::collections::HashMap;
use std::io::{BufWriter, Write};
use std::path::Path;

/// A file as its instance numbers, each with the text that follows it. Equal texts are held once.
pub struct Pieces<'a> {
    head: &'a str,
    texts: Vec<&'a str>,
    pieces: Vec<(u32, u32)>,
}

impl<'a> Pieces<'a> {
    pub fn of(file: &'a str) -> Result<Self> {
        let mut parts = file.split('#');
        let mut all =
            Self { head: parts.next().unwrap_or_default(), texts: Vec::new(), pieces: Vec::new() };
        let mut positions = HashMap::new();
        for part in parts {
            let (number, text) =
                part.split_at(part.find(|c: char| !c.is_ascii_digit()).unwrap_or(part.len()));
            let position = *positions.entry(text).or_insert_with(|| {
                all.texts.push(text);
                all.texts.len() as u32 - 1
            });
            all.pieces.push((number.parse()?, position));
        }
        Ok(all)
    }

    pub fn write(&self, path: &Path) -> Result {
        let mut out = BufWriter::with_capacity(256 << 10, std::fs::File::create(path)?);
        out.write_all(self.head.as_bytes())?;
        for &(number, text) in &self.pieces {
            write!(out, "#{number}{}", self.texts[text as usize])?;
        }
        Ok(out.flush()?)
    }
}

/// The seconds that rust_xlsxwriter needs for the cells of a workbook.
pub fn workbook(path: &str) -> Result<f64> {
    use calamine::{Data, Reader};
    let sheets = calamine::open_workbook::<calamine::Xlsx<_>, _>(path)?.worksheets();
    let (start, mut book) = (std::time::Instant::now(), rust_xlsxwriter::Workbook::new());
    for (_, cells) in &sheets {
        let sheet = book.add_worksheet();
        for (row, column, cell) in cells.used_cells() {
            let (row, column) = (row as u32, column as u16);
            match cell {
                Data::String(text) => sheet.write_string(row, column, text)?,
                Data::Float(number) => sheet.write_number(row, column, *number)?,
                Data::DateTime(date) => sheet.write_number(row, column, date.as_f64())?,
                other => return Err(format!("a cell holds {other}").into()),
            };
        }
    }
    std::hint::black_box(book.save_to_buffer()?);
    Ok(start.elapsed().as_secs_f64())
}
