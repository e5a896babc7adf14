//! Ranges of values for product properties.

use plcs_core::ap239::{
    AnyNumberValue, AssignedProperty, NumericalItemWithUnit, PropertyRepresentation,
    PropertyValueRepresentation, ValueRange,
};
use plcs_core::prelude::*;

use crate::oasis::{numerical_context, shared_unit};

/// Gives a product's property a least and a greatest value, with a unit.
///
/// The unit and the context are shared with other values that use the same ones. Nothing checks
/// that the limits are the right way round.
///
/// The inputs and their defaults are published, but for that of `si_unit`. The references and the
/// path are inferred.
#[plcs_template(short_name = "prod_prp_range", context = "OASIS", status = "reconstructed")]
pub fn product_property_range(
    /// The greatest value.
    #[param(example = 210)]
    upper_limit: AnyNumberValue,
    /// The least value.
    #[param(example = 180)]
    lower_limit: AnyNumberValue,
    /// The unit of both.
    #[param(example = "Bar", subclass_of = "Unit")]
    unit: ClassName,
    /// The library that defines `unit`.
    #[param(default = "urn:plcs:rdl:std")]
    unit_ecl_id: Urn,
    /// Whether `unit` belongs to the SI.
    #[param(default = false)]
    si_unit: bool,
    /// The class that says how the values are to be read.
    #[param(
        default = "Numerical_representation_context",
        subclass_of = "Numerical_representation_context"
    )]
    context: ClassName,
    /// The library that defines `context`.
    #[param(default = "urn:plcs:rdl:std")]
    context_ecl_id: Urn,
    /// The property that gets the range.
    property: Ref<AssignedProperty>,
) {
    let measured_in = shared_unit { unit, unit_ecl_id, si_unit };
    let lower =
        NumericalItemWithUnit { unit: measured_in.unit, value_component: lower_limit, ..IGNORE };
    let upper =
        NumericalItemWithUnit { unit: measured_in.unit, value_component: upper_limit, ..IGNORE };
    let range = ValueRange { lower_limit: lower, upper_limit: upper, ..IGNORE };
    let numerical = numerical_context { context, context_ecl_id };

    /// The range in its context. The schema wants its limits among the items too.
    #[reference]
    let representation = PropertyValueRepresentation {
        context_of_items: numerical.context,
        items: [range, lower, upper],
        ..IGNORE
    };

    /// The link from the property to the range.
    #[reference]
    let prop_repr = PropertyRepresentation { property, rep: representation, ..IGNORE };
}
