//! What an assembly holds at some depth.

use plcs_core::ap239::{AnyNumberValue, ProductViewDefinition, PromissoryUsage};
use plcs_core::prelude::*;

use crate::oasis::representing_quantity;

/// Says that a part is somewhere in an assembly, without the levels between them.
///
/// The names of the inputs and their defaults are published. Their types, the reference and the
/// path are inferred.
#[plcs_template(short_name = "rep_prom_usg", context = "OASIS", status = "reconstructed")]
pub fn representing_promissory_usage(
    /// The view of the assembly.
    top_level_part: Ref<ProductViewDefinition>,
    /// The view of the part in it.
    constituent_part: Ref<ProductViewDefinition>,
    /// How much of it there is.
    #[param(default = 1, example = 2)]
    quantity: AnyNumberValue,
    /// Where in the assembly it sits.
    #[param(example = "Position 2")]
    location_indicator: Option<Text>,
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

    /// The use of the part in the assembly.
    #[reference]
    let usage = PromissoryUsage {
        relating_view: top_level_part,
        related_view: constituent_part,
        quantity: amount.quantity,
        location_indicator,
        ..IGNORE
    };
}
