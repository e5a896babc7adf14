//! DEXlib templates for PLCS (ISO 10303-239), checked against the AP239 schema.
//!
//! There is one module for each DEXlib context:
//!
//! | Module | Holds |
//! |---|---|
//! | [`oasis`] | The common ground: classes, identifiers, dates, documents, activities, parts, work orders, approvals, states, people, assemblies. |
//! | [`uk_defence`] | Assets, changes of location and ways of transporting an item. |
//! | [`modavdex`] | Aviation messages and the items that they report on. |
//!
//! Each template is a function, whose page has its inputs, references, path and example. The module
//! of the same name holds the items that go with it.
//!
//! # How far to trust a template
//!
//! Every template states one of three statuses.
//!
//! - **Published** (5): written from its DEXlib page. Where the page contradicts itself or the
//!   schema, the template's documentation says what is done instead.
//! - **Reconstructed** (44): DEXlib has a template of this name, but its page was not available.
//!   The path here is inferred from published parameter lists and calls, the schema and the
//!   standard classes. It is not the standard's text, and a partner's implementation may differ.
//! - **Helper** (10): not in DEXlib. It makes an instance that a data set should hold once, such as
//!   a class or a unit, so that the templates that call it share that instance.
//!
//! # Example
//!
//! ```
//! use plcs_core::prelude::*;
//! use plcs_templates::{modavdex, oasis};
//!
//! let mut data = DataSet::new();
//! let pump = modavdex::reportable_item()
//!     .serial_number("HP-0412")
//!     .part_number("Hydraulic pump")
//!     .instantiate(&mut data)?;
//! oasis::assigning_location()
//!     .entity_for_location(pump.par())
//!     .loc_id("Hangar 3")
//!     .loc_org_id("Northmoor Air Services")
//!     .instantiate(&mut data)?;
//! assert!(data.validate().is_valid());
//! # Ok::<(), plcs_core::Error>(())
//! ```

#![doc(html_root_url = "https://docs.rs/plcs-templates/0.2")]

pub mod modavdex;
pub mod oasis;
pub mod uk_defence;

use plcs_core::Catalogue;

/// Returns every template of this crate, for look-up by name.
pub fn catalogue() -> Catalogue {
    Catalogue::new().with([
        &oasis::assigning_activity::TEMPLATE,
        &oasis::assigning_approval::TEMPLATE,
        &oasis::assigning_asserted_state::TEMPLATE,
        &oasis::assigning_assessed_state::TEMPLATE,
        &oasis::assigning_calendar_date::TEMPLATE,
        &oasis::assigning_code::TEMPLATE,
        &oasis::assigning_contract::TEMPLATE,
        &oasis::assigning_descriptor::TEMPLATE,
        &oasis::assigning_document::TEMPLATE,
        &oasis::assigning_effectivity::TEMPLATE,
        &oasis::assigning_identification::TEMPLATE,
        &oasis::assigning_identification_with_no_organization::TEMPLATE,
        &oasis::assigning_location::TEMPLATE,
        &oasis::assigning_organization::TEMPLATE,
        &oasis::assigning_person_in_organization::TEMPLATE,
        &oasis::assigning_product_property::TEMPLATE,
        &oasis::assigning_reference_data::TEMPLATE,
        &oasis::assigning_security_classification::TEMPLATE,
        &oasis::assigning_time::TEMPLATE,
        &oasis::assigning_zone::TEMPLATE,
        &oasis::external_class::TEMPLATE,
        &oasis::external_class_library::TEMPLATE,
        &oasis::numerical_context::TEMPLATE,
        &oasis::part_category::TEMPLATE,
        &oasis::product_property_numeric::TEMPLATE,
        &oasis::product_property_range::TEMPLATE,
        &oasis::referencing_work_request::TEMPLATE,
        &oasis::representing_activity_actual::TEMPLATE,
        &oasis::representing_assembly_structure::TEMPLATE,
        &oasis::representing_count::TEMPLATE,
        &oasis::representing_date_time::TEMPLATE,
        &oasis::representing_document::TEMPLATE,
        &oasis::representing_location::TEMPLATE,
        &oasis::representing_organization::TEMPLATE,
        &oasis::representing_part::TEMPLATE,
        &oasis::representing_person_in_organization::TEMPLATE,
        &oasis::representing_product_as_realized::TEMPLATE,
        &oasis::representing_product_usage::TEMPLATE,
        &oasis::representing_promissory_usage::TEMPLATE,
        &oasis::representing_quantity::TEMPLATE,
        &oasis::representing_resource_item::TEMPLATE,
        &oasis::representing_text_property::TEMPLATE,
        &oasis::representing_typical_activity::TEMPLATE,
        &oasis::representing_work_order::TEMPLATE,
        &oasis::shared_contract::TEMPLATE,
        &oasis::shared_part::TEMPLATE,
        &oasis::shared_state_definition::TEMPLATE,
        &oasis::shared_unit::TEMPLATE,
        &oasis::view_definition_context::TEMPLATE,
        &uk_defence::asset_managed_product::TEMPLATE,
        &uk_defence::identifier::TEMPLATE,
        &uk_defence::item_transportation::TEMPLATE,
        &uk_defence::product::TEMPLATE,
        &uk_defence::product_location_change::TEMPLATE,
        &uk_defence::property::TEMPLATE,
        &modavdex::modavdexmessage::TEMPLATE,
        &modavdex::modavdexmessage_geographical_change::TEMPLATE,
        &modavdex::part_stock_number::TEMPLATE,
        &modavdex::reportable_item::TEMPLATE,
    ])
}
