//! Finds the row of headings at the top of a grid.

use crate::cell::Grid;
use crate::cell::text::tidy;
use crate::form::{Form, Role, TEMPLATE, squeezed};
use std::collections::BTreeMap;
use std::ops::ControlFlow;

/// The headings are looked for in this many rows that are not empty.
pub const SEARCHED: usize = 50;

/// Longer text is no known heading.
const LONGEST: usize = 4096;

pub struct Header {
    pub row: u32,
    /// By column.
    pub headings: BTreeMap<u32, String>,
    /// How many different headings are known.
    pub score: usize,
}

/// The first of the rows at the top that have the most headings for which `is_known` holds.
pub fn best_row(grid: &dyn Grid, is_known: impl Fn(&str) -> bool) -> Option<Header> {
    let (mut best, mut seen) = (None::<Header>, 0);
    // What is wrong with the grid is reported when its rows are read.
    let _ = grid.scan(&mut |line| {
        let texts =
            || line.cells.iter().filter_map(|(at, cell)| Some((*at, tidy(cell.as_text()?))));
        let mut known: Vec<_> = texts()
            .map(|(_, text)| text)
            .filter(|text| text.len() <= LONGEST && is_known(text))
            .collect();
        known.sort_unstable();
        known.dedup();
        if best.as_ref().is_none_or(|best| known.len() > best.score) {
            let headings = texts().map(|(at, text)| (at, text.into_owned())).collect();
            best = Some(Header { row: line.number, headings, score: known.len() });
        }
        seen += 1;
        if seen < SEARCHED { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    best
}

/// The column in which each row names its template.
pub fn template_column(header: &Header, form: Option<&Form>) -> Option<u32> {
    let is_free = |name: &&&str| form.is_none_or(|form| form.role(name) == Some(Role::Template));
    TEMPLATE.iter().rev().filter(is_free).find_map(|name| {
        let mut headings = header.headings.iter();
        headings.find(|(_, heading)| squeezed(heading) == squeezed(name)).map(|(&at, _)| at)
    })
}
