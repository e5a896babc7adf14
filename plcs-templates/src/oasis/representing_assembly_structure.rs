//! What an assembly is directly made of.

use plcs_core::ap239::{AnyNumberValue, NextAssemblyUsage, ProductViewDefinition};
use plcs_core::prelude::*;

use crate::oasis::representing_quantity;

/// Says that a part or an item is a direct component of an assembly.
///
/// The inputs, their defaults and that it relates two views are published. That
/// `location_indicator` is optional, the reference and the path are inferred.
#[plcs_template(short_name = "rep_assy", context = "OASIS", status = "reconstructed")]
pub fn representing_assembly_structure(
    /// The view of the assembly.
    parent: Ref<ProductViewDefinition>,
    /// The view of the component.
    child: Ref<ProductViewDefinition>,
    /// Where in the assembly it sits.
    #[param(example = "Position 2")]
    location_indicator: Option<Text>,
    /// How much of it there is.
    #[param(default = 1, example = 2)]
    quantity: AnyNumberValue,
    /// The unit of `quantity`.
    #[param(default = "Count", subclass_of = "Unit")]
    unit: ClassName,
    /// The library that defines `unit`.
    #[param(default = "urn:plcs:rdl:std")]
    unit_ecl_id: Urn,
    /// Whether `unit` belongs to the SI.
    #[param(default = false)]
    si_unit: bool,
) {
    let amount =
        representing_quantity { value: quantity, unit_class_name: unit, unit_ecl_id, si_unit };

    /// The use of the component in the assembly.
    #[reference]
    let usage = NextAssemblyUsage {
        relating_view: parent,
        related_view: child,
        quantity: amount.quantity,
        location_indicator,
        ..IGNORE
    };
}
