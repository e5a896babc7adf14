//! Numeric properties as UK_Defence writes them.

use plcs_core::ap239::{AnyNumberValue, AssignedProperty, PropertyAssignmentSelect};
use plcs_core::prelude::*;

use crate::oasis::{
    assigning_product_property, assigning_reference_data, product_property_numeric,
};

/// Gives a product a property with a number and a unit.
///
/// The names of the inputs are published. Their defaults and restrictions, the reference and the
/// path are inferred.
#[plcs_template(short_name = "prop", context = "UK_Defence", status = "reconstructed")]
pub fn property(
    /// Which property it is, such as `Distance`.
    #[param(name = "ID", example = "Distance")]
    id: ClassName,
    /// The library that defines the property's class.
    #[param(default = "urn:plcs:rdl:uk_defence")]
    property_ecl_id: Urn,
    /// The number.
    #[param(example = 146)]
    value: AnyNumberValue,
    /// The unit of `value`.
    #[param(subclass_of = "Unit", example = "Kilometre")]
    unit: ClassName,
    /// The library that defines `unit`.
    #[param(default = "urn:plcs:rdl:std")]
    unit_ecl_id: Urn,
    /// Whether `unit` belongs to the SI.
    #[param(default = "false")]
    si_unit: bool,
    /// How the value was arrived at, such as `Predicted`: a class of the UK_Defence library.
    #[param(example = "Predicted")]
    disposition: Option<ClassName>,
    /// What has the property, usually a view of a product.
    a_property_of: Ref<PropertyAssignmentSelect>,
) {
    let assigned = assigning_product_property {
        property_class_name: id,
        property_ecl_id,
        described_element: a_property_of,
    };
    /// The property.
    #[reference]
    let property: Ref<AssignedProperty> = assigned.property;
    let valued = product_property_numeric { property, value, unit, unit_ecl_id, si_unit };
    if let Some(disposition) = disposition {
        assigning_reference_data {
            items: valued.prop_repr,
            class_name: disposition,
            ecl_id: "urn:plcs:rdl:uk_defence",
        };
    }
}
