//! Says where a finding is: in a table as a spreadsheet's user would, and in JSON by line and column.

use plcs_base::wording::excerpt;
use plcs_core::Finding;
use std::collections::{BTreeMap, HashMap};

#[derive(Default)]
pub struct Places<'a> {
    pub sheets: Sheets,
    /// For each JSON file, the start of an object's line, and the last place that was settled.
    documents: HashMap<&'a str, [Cursor<'a>; 2]>,
}

/// The headings of each file and sheet, by column.
#[derive(Debug, Default)]
pub struct Sheets(HashMap<(String, Option<String>), BTreeMap<u32, String>>);

/// A place in a text that moves forward, so that a file's findings cost one pass between them.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    text: &'a str,
    at: usize,
    pub line: u32,
    pub line_start: usize,
    column: u32,
}

impl<'a> Places<'a> {
    pub fn add_document(&mut self, file: &'a str, text: &'a str) {
        self.documents.insert(file, [Cursor::new(text); 2]);
    }

    /// Gives a finding in JSON its true place.
    ///
    /// A row has one line, and an object may have many. So until now the line is that of the object,
    /// and the column counts bytes from the start of that line, across line ends.
    pub fn settle(&mut self, finding: Finding) -> Finding {
        let cursors = finding.file().and_then(|file| self.documents.get_mut(file));
        let (Some([start, place]), Some(line), Some(column)) =
            (cursors, finding.line(), finding.column())
        else {
            return finding;
        };
        start.seek_line(line);
        let at = start.at + (column as usize).saturating_sub(1);
        if at < place.at {
            *place = *start;
        }
        place.seek(at);
        let rest = &place.text[place.at..];
        let key =
            rest.strip_prefix('"').and_then(|key| key.chars().take(80).position(|c| c == '"'));
        finding.at(place.line, place.column).spanning(key.map_or(1, |length| length as u32 + 2))
    }
}

impl Sheets {
    pub fn add(&mut self, file: &str, sheet: Option<&str>, headings: BTreeMap<u32, String>) {
        self.0.insert((file.to_owned(), sheet.map(str::to_owned)), headings);
    }

    /// "fleet.xlsx, sheet Assets, row 3, column D (book_value)", if the finding is in a table.
    pub fn cell(&self, finding: &Finding) -> Option<String> {
        // A doubt about a file's encoding is about its lines and characters.
        let file = finding.file().filter(|_| finding.code() != plcs_core::Code::Encoding)?;
        let headings = self.0.get(&(file.to_owned(), finding.sheet().map(str::to_owned)))?;
        let column = |column| match headings.get(&column) {
            Some(heading) => format!("column {} ({})", letters(column), excerpt(heading)),
            None => format!("column {}", letters(column)),
        };
        let parts = [
            Some(file.to_owned()),
            finding.sheet().map(|sheet| format!("sheet {}", excerpt(sheet))),
            finding.line().filter(|&row| row > 0).map(|row| format!("row {row}")),
            finding.column().filter(|&column| column > 0).map(column),
        ];
        Some(parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
    }
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0, line: 1, line_start: 0, column: 1 }
    }

    /// Moves on to a byte.
    pub fn seek(&mut self, to: usize) {
        while self.at < to.min(self.text.len()) {
            self.step();
        }
        self.at = self.text.ceil_char_boundary(self.at);
    }

    fn seek_line(&mut self, line: u32) {
        if line < self.line {
            *self = Self::new(self.text);
        }
        while self.line < line && self.at < self.text.len() {
            self.step();
        }
    }

    fn step(&mut self) {
        let bytes = self.text.as_bytes();
        let byte = bytes[self.at];
        self.at += 1;
        if byte == b'\n' || byte == b'\r' && bytes.get(self.at) != Some(&b'\n') {
            (self.line, self.line_start, self.column) = (self.line + 1, self.at, 1);
        } else if byte & 0xC0 != 0x80 {
            self.column += 1;
        }
    }
}

/// `A` for column 1, and `AA` for column 27.
pub fn letters(mut column: u32) -> String {
    let mut letters = String::new();
    while column > 0 {
        letters.insert(0, char::from(b'A' + ((column - 1) % 26) as u8));
        column = (column - 1) / 26;
    }
    letters
}
