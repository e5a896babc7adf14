//! The rules of the schema. They are stated once, and hold both instances and templates' paths.

mod operand;
pub mod outline;
mod table;

pub use operand::{Handle, LOOKED_BACK_THROUGH, Operand, Population};
pub use table::{RULES, Rule};
