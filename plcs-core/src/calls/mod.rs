//! DEXlib's notation for calls, and running it on a data set.

mod arguments;
mod entities;
mod expansion;
mod labels;
mod places;
mod row;
mod rows;
mod script;

pub use expansion::{Expansion, Summary};
pub use row::{Entry, Row, Table};
