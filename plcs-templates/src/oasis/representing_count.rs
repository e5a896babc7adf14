//! Numbers of things.

use plcs_core::ap239::{AnyNumberValue, Unit, ValueWithUnit};
use plcs_core::prelude::*;

use crate::oasis::assigning_reference_data;

/// Makes a number of things, with a unit of its own.
///
/// For any other unit, or to share the unit, use `representing_quantity`.
///
/// The input, the references and both instances are published. The class of the unit, `Count`, is
/// inferred.
#[plcs_template(short_name = "rep_count", context = "OASIS", status = "reconstructed")]
pub fn representing_count(
    /// How many there are.
    #[param(default = 1, example = 4)]
    value: AnyNumberValue,
) {
    let own = Unit { si_unit: false, ..IGNORE };
    assigning_reference_data { items: own, class_name: "Count" };

    /// The number with its unit.
    #[reference]
    let count = ValueWithUnit { unit: own, value_component: value };
    /// The unit, which no other call shares.
    #[reference]
    let unit = own;
}
