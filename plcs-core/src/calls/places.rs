//! Where in which input something stands. Lines and columns are worked out only for findings.

use crate::report::Finding;
use crate::store::InstanceId;
use std::ops::Range;
use std::sync::Arc;

plcs_base::index_type! {
    /// A calls file or a table, in the order in which they were added.
    pub(super) struct InputId(usize);
}

/// Ordered as the user reads: by input, then down and across.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    input: InputId,
    /// A range of bytes in a text; a row and a column in a table.
    major: usize,
    minor: usize,
}

#[derive(Default)]
pub(super) struct Inputs<'a>(Vec<Input<'a>>);

struct Input<'a> {
    file: Arc<str>,
    sheet: Option<Arc<str>>,
    text: Option<&'a str>,
    /// "line" or "row".
    unit: &'static str,
}

/// For each statement that made instances, the first of them.
#[derive(Default)]
pub(super) struct Origins(Vec<(InstanceId, Place)>);

impl Origins {
    pub fn push(&mut self, first: InstanceId, place: Place) {
        self.0.push((first, place));
    }

    pub fn of(&self, instance: InstanceId) -> Option<Place> {
        let after = self.0.partition_point(|&(first, _)| first <= instance);
        Some(self.0[after.checked_sub(1)?].1)
    }
}

impl Place {
    pub fn input(self) -> InputId {
        self.input
    }

    pub fn span(input: InputId, span: Range<usize>) -> Self {
        Self { input, major: span.start, minor: span.end }
    }

    pub fn cell(input: InputId, row: u32, column: u32) -> Self {
        Self { input, major: row as usize, minor: column as usize }
    }
}

impl<'a> Inputs<'a> {
    pub fn add(
        &mut self,
        file: &str,
        sheet: Option<&str>,
        text: Option<&'a str>,
        unit: &'static str,
    ) -> InputId {
        self.0.push(Input { file: file.into(), sheet: sheet.map(Into::into), text, unit });
        InputId(self.0.len() - 1)
    }

    /// The line, column and width of each of `places`, which are sorted, in one pass over each text.
    pub fn measure(&self, places: &[Place]) -> Vec<[u32; 3]> {
        let mut measures = Vec::with_capacity(places.len());
        for places in places.chunk_by(|a, b| a.input == b.input) {
            let (mut at, mut line, mut column) = (0, 1, 1);
            measures.extend(places.iter().map(|place| {
                let Some(text) = self.0[place.input].text else {
                    return [place.major as u32, place.minor as u32, 0];
                };
                let (bytes, from) = (text.as_bytes(), at);
                for end in memchr::memchr2_iter(b'\n', b'\r', &bytes[from..place.major])
                    .map(|end| from + end)
                {
                    line += u32::from(bytes[end] == b'\r' || end == 0 || bytes[end - 1] != b'\r');
                    (at, column) = (end + 1, 1);
                }
                column += text[at..place.major].chars().count() as u32;
                at = place.major;
                let width = text[at..place.minor]
                    .chars()
                    .take(200)
                    .take_while(|&c| c != '\n' && c != '\r')
                    .count();
                [line, column, width.max(1) as u32]
            }));
        }
        measures
    }

    pub fn locate(
        &self,
        finding: Finding,
        place: Place,
        [line, column, width]: [u32; 3],
    ) -> Finding {
        let Input { file, sheet, .. } = &self.0[place.input];
        let finding = finding.in_file(file.clone()).at(line, column).spanning(width);
        sheet.iter().cloned().fold(finding, Finding::in_sheet)
    }

    /// "line 3 of fleet.calls", or "row 3 of fleet.xlsx, sheet Assets".
    pub fn describe(&self, place: Place, line: u32) -> String {
        let Input { file, sheet, unit, .. } = &self.0[place.input];
        let sheet = sheet.as_ref().map(|sheet| format!(", sheet {sheet}")).unwrap_or_default();
        format!("{unit} {line} of {file}{sheet}")
    }
}
