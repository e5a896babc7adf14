//! Numbers with units.

use plcs_core::ap239::{AnyNumberValue, ValueWithUnit};
use plcs_core::prelude::*;

use crate::oasis::shared_unit;

/// Makes a number with a unit.
///
/// The unit is shared with other values that use it.
///
/// The inputs and the entities are published. The reference, the sharing and the path are inferred.
#[plcs_template(short_name = "rep_quantity", context = "OASIS", status = "reconstructed")]
pub fn representing_quantity(
    /// The number.
    #[param(example = 2.5)]
    value: AnyNumberValue,
    /// The unit of `value`.
    #[param(example = "Litre", subclass_of = "Unit")]
    unit_class_name: ClassName,
    /// The library that defines `unit_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    unit_ecl_id: Urn,
    /// Whether the unit belongs to the SI.
    #[param(default = false)]
    si_unit: bool,
) {
    let measured_in = shared_unit { unit: unit_class_name, unit_ecl_id, si_unit };

    /// The number with its unit.
    #[reference]
    let quantity = ValueWithUnit { unit: measured_in.unit, value_component: value };
}
