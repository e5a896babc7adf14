//! Turns cells into the rows of an expansion, whatever kind of file they come from.
//!
//! `sheet` finds the table in a grid, with `header`, and `rows` feeds what stands under it. `call`
//! turns one row's values into arguments. `places` leads from a finding back to its cell.

pub mod call;
mod footer;
pub mod habits;
pub mod header;
mod instances;
pub mod places;
pub mod progress;
mod rows;
pub mod sheet;

use crate::form::Forms;
use call::Conventions;
use places::Places;
use progress::Meter;
use sheet::Inferred;

/// What all the inputs of one expansion share.
pub struct Feeder<'a> {
    pub forms: Forms<'a>,
    pub conventions: Conventions,
    pub meter: &'a Meter<'a>,
    pub places: Places<'a>,
    /// How many calls files, sheets and JSON files the expansion has been given.
    pub started: usize,
    pub inferred: Vec<Inferred>,
}
