//! DEXlib's notation for calls, and running it on a data set.

mod entities;
mod expansion;
mod labels;
mod places;
mod rows;
mod script;
#[doc(hidden)]
pub mod syntax;

pub use expansion::Expansion;
pub use rows::{Entry, Row, RowValue, Subject};
pub use syntax::quoted;
