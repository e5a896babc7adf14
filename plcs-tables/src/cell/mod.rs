//! A value as a file holds it, and a grid of them.

pub mod currency;
pub mod date_cell;
pub mod dates;
pub mod lists;
pub mod look;
pub mod numbers;
pub mod text;

use date_cell::DateCell;
use look::{Format, Look};
use plcs_core::Finding;
use std::borrow::Cow;
use std::ops::ControlFlow;

#[derive(Clone, Debug, PartialEq)]
pub enum Cell<'a> {
    /// As someone typed it into a sheet, perhaps with spaces around it.
    Text(Cow<'a, str>),
    /// A string of JSON.
    Exact(Cow<'a, str>),
    /// A number of JSON, as it is written.
    Numeral(&'a str),
    /// A workbook's text that its format shows with more around it.
    Framed(&'a str, &'a Format),
    Number(f64, Look<'a>),
    Boolean(bool),
    Date(DateCell),
    /// What a formula gave in place of a value, such as `#N/A`.
    Error(Cow<'a, str>),
    /// A formula whose result the workbook does not hold.
    Uncalculated,
    /// The cell to the left is merged with this one, and with all up to this column.
    MergedTo(u32),
}

/// A row that is not empty.
pub struct Line<'r, 'a> {
    /// As a spreadsheet numbers it.
    pub number: u32,
    /// The cells that are not empty, from left to right, each after its column. Columns count from 1.
    pub cells: &'r [(u32, Cell<'a>)],
    /// Its share of the file's bytes.
    pub size: usize,
}

/// A fault after which nothing more of a grid can be read, with its row and column.
pub struct Broken(pub u32, pub u32, pub Finding);

/// Rows that can be read any number of times.
pub trait Grid {
    fn scan(&self, visit: &mut dyn FnMut(Line) -> ControlFlow<()>) -> Result<(), Broken>;

    /// Whether it is saved as in countries that write decimal commas.
    fn suggests_decimal_commas(&self) -> bool {
        false
    }
}

impl Cell<'_> {
    pub fn as_text(&self) -> Option<&str> {
        match self {
            Self::Text(text) | Self::Exact(text) => Some(text),
            Self::Framed(text, _) => Some(text),
            _ => None,
        }
    }
}
