//! The general-purpose templates of the OASIS PLCS committee, on which the others build.
//!
//! [`assigning_location()`] follows its published page. The other `assigning_` and `representing_`
//! templates and [`product_property_numeric()`] are reconstructions. The rest are helpers, each
//! for one instance that many calls share.

// Each template brings a module of its own name, so the files' modules are kept out of its way.
#[path = "oasis"]
mod files {
    pub mod assigning_activity;
    pub mod assigning_calendar_date;
    pub mod assigning_contract;
    pub mod assigning_descriptor;
    pub mod assigning_document;
    pub mod assigning_identification;
    pub mod assigning_identification_with_no_organization;
    pub mod assigning_location;
    pub mod assigning_organization;
    pub mod assigning_product_property;
    pub mod assigning_reference_data;
    pub mod assigning_security_classification;
    pub mod assigning_time;
    pub mod external_class;
    pub mod external_class_library;
    pub mod numerical_context;
    pub mod part_category;
    pub mod product_property_numeric;
    pub mod representing_activity_actual;
    pub mod representing_date_time;
    pub mod representing_document;
    pub mod representing_organization;
    pub mod representing_part;
    pub mod representing_resource_item;
    pub mod representing_typical_activity;
    pub mod shared_contract;
    pub mod shared_part;
    pub mod shared_unit;
    pub mod view_definition_context;
}

pub use files::assigning_activity::assigning_activity;
pub use files::assigning_calendar_date::assigning_calendar_date;
pub use files::assigning_contract::assigning_contract;
pub use files::assigning_descriptor::assigning_descriptor;
pub use files::assigning_document::assigning_document;
pub use files::assigning_identification::assigning_identification;
pub use files::assigning_identification_with_no_organization::assigning_identification_with_no_organization;
pub use files::assigning_location::assigning_location;
pub use files::assigning_organization::assigning_organization;
pub use files::assigning_product_property::assigning_product_property;
pub use files::assigning_reference_data::assigning_reference_data;
pub use files::assigning_security_classification::assigning_security_classification;
pub use files::assigning_time::assigning_time;
pub use files::external_class::external_class;
pub use files::external_class_library::external_class_library;
pub use files::numerical_context::numerical_context;
pub use files::part_category::part_category;
pub use files::product_property_numeric::product_property_numeric;
pub use files::representing_activity_actual::representing_activity_actual;
pub use files::representing_date_time::representing_date_time;
pub use files::representing_document::representing_document;
pub use files::representing_organization::representing_organization;
pub use files::representing_part::representing_part;
pub use files::representing_resource_item::representing_resource_item;
pub use files::representing_typical_activity::representing_typical_activity;
pub use files::shared_contract::shared_contract;
pub use files::shared_part::shared_part;
pub use files::shared_unit::shared_unit;
pub use files::view_definition_context::view_definition_context;
