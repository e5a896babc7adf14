//! Templates of the MoDAvDEX business context: messages about aircraft and their equipment.
//!
//! [`modavdexmessage_geographical_change()`] follows its published page. [`modavdexmessage()`] and
//! [`reportable_item()`] are reconstructions, and [`part_stock_number()`] is a helper.

// Each template brings a module of its own name, so the files' modules are kept out of its way.
#[path = "modavdex"]
mod files {
    pub mod modavdexmessage;
    pub mod modavdexmessage_geographical_change;
    pub mod part_stock_number;
    pub mod reportable_item;
}

pub use files::modavdexmessage::modavdexmessage;
pub use files::modavdexmessage_geographical_change::modavdexmessage_geographical_change;
pub use files::part_stock_number::part_stock_number;
pub use files::reportable_item::reportable_item;
