//! The unit that all values measured in it share.

use plcs_core::ap239::Unit;
use plcs_core::prelude::*;

use crate::oasis::assigning_reference_data;

/// Declares a unit of measure, once per data set.
#[plcs_template(status = "helper")]
#[unique(name = "One unit per class", key(unit, unit_ecl_id, si_unit), instance = unit)]
pub fn shared_unit(
    /// The class that names the unit.
    #[param(subclass_of = "Unit", example = "Hour")]
    unit: ClassName,
    /// The library that defines `unit`.
    #[param(example = "urn:plcs:rdl:std")]
    unit_ecl_id: Urn,
    /// Whether the unit belongs to the SI.
    #[param(example = "false")]
    si_unit: bool,
) {
    /// The unit.
    #[reference(name = "unit")]
    let shared = Unit { si_unit, ..IGNORE };
    assigning_reference_data { items: shared, class_name: unit, ecl_id: unit_ecl_id };
}
