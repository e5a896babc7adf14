//! Numeric values of product properties.

use plcs_core::ap239::{
    AnyNumberValue, AssignedProperty, NumericalItemWithUnit, PropertyRepresentation,
    PropertyValueRepresentation,
};
use plcs_core::prelude::*;

use crate::oasis::{numerical_context, shared_unit};

/// Gives a product's property a number and a unit.
///
/// The unit and the context are shared with other values that use the same ones.
///
/// The inputs are published. The defaults of `si_unit` and `context` are borrowed from related
/// templates, and the references and the path are inferred.
#[plcs_template(short_name = "prod_prp_num", context = "OASIS", status = "reconstructed")]
pub fn product_property_numeric(
    /// The number.
    #[param(example = 12.5)]
    value: AnyNumberValue,
    /// The unit of `value`.
    #[param(subclass_of = "Unit", example = "Litre")]
    unit: ClassName,
    /// The library that defines `unit`.
    #[param(default = "urn:plcs:rdl:std")]
    unit_ecl_id: Urn,
    /// Whether `unit` belongs to the SI.
    #[param(default = "false")]
    si_unit: bool,
    /// The class that says how the value is to be read.
    #[param(
        default = "Numerical_representation_context",
        subclass_of = "Numerical_representation_context"
    )]
    context: ClassName,
    /// The library that defines `context`.
    #[param(default = "urn:plcs:rdl:std")]
    context_ecl_id: Urn,
    /// The property that gets the value.
    property: Ref<AssignedProperty>,
) {
    let measured_in = shared_unit { unit, unit_ecl_id, si_unit };
    let item = NumericalItemWithUnit { unit: measured_in.unit, value_component: value, ..IGNORE };
    let numerical = numerical_context { context, context_ecl_id };
    /// The value in its context.
    #[reference]
    let representation =
        PropertyValueRepresentation { context_of_items: numerical.context, items: item, ..IGNORE };
    /// The link from the property to the value.
    #[reference]
    let prop_repr = PropertyRepresentation { property, rep: representation, ..IGNORE };
}
