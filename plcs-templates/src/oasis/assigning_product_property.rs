//! Properties of products, before they have a value.

use plcs_core::ap239::{AssignedProperty, PropertyAssignmentSelect};
use plcs_core::prelude::*;

use crate::oasis::assigning_reference_data;

/// Says that a product has a property, without giving its value.
///
/// Pass the `property` reference to `product_property_numeric` to add a value.
///
/// The attribute values are published. The names of the inputs, the reference and the path are
/// inferred.
#[plcs_template(short_name = "asg_prod_prp", context = "OASIS", status = "reconstructed")]
pub fn assigning_product_property(
    /// Which property it is.
    #[param(example = "Mass")]
    property_class_name: ClassName,
    /// The library that defines `property_class_name`.
    #[param(default = "urn:plcs:rdl:std", example = "urn:example:rdl")]
    property_ecl_id: Urn,
    /// What has the property, usually a view of a product.
    described_element: Ref<PropertyAssignmentSelect>,
) {
    /// The property.
    #[reference]
    let property = AssignedProperty { described_element, ..IGNORE };
    assigning_reference_data {
        items: property,
        class_name: property_class_name,
        ecl_id: property_ecl_id,
    };
}
