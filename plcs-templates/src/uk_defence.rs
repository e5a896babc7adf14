//! Templates of the UK_Defence business context: assets, their moves and their transport.
//!
//! [`asset_managed_product()`], [`item_transportation()`] and [`product_location_change()`] follow
//! their published pages. [`identifier()`], [`product()`] and [`property()`] are reconstructions.
//!
//! The context keeps its classes in `urn:plcs:rdl:uk_defence`. That library is not bundled, so a
//! class from it is checked only if the standard library has one of the same name.

// Each template brings a module of its own name, so the files' modules are kept out of its way.
#[path = "uk_defence"]
mod files {
    pub mod asset_managed_product;
    pub mod identifier;
    pub mod item_transportation;
    pub mod product;
    pub mod product_location_change;
    pub mod property;
}

pub use files::asset_managed_product::asset_managed_product;
pub use files::identifier::identifier;
pub use files::item_transportation::item_transportation;
pub use files::product::product;
pub use files::product_location_change::product_location_change;
pub use files::property::property;
