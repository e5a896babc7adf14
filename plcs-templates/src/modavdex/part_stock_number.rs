//! The stock number that all items of a part share.

use plcs_core::ap239::{IdentificationAssignment, Part};
use plcs_core::prelude::*;

use crate::oasis::assigning_identification_with_no_organization;

/// Gives a part a NATO stock number, once per part and number.
///
/// Without it, each reportable item of a part would repeat the part's number.
#[plcs_template(status = "helper")]
#[unique(name = "One assignment per part and stock number", key(part, nsn), instance = id_assgn)]
pub fn part_stock_number(
    /// The part that is stocked under the number.
    part: Ref<Part>,
    /// The NATO stock number.
    #[param(name = "NSN", example = "1615-99-000-0340")]
    nsn: Text,
) {
    let identified = assigning_identification_with_no_organization {
        items: part,
        id: nsn,
        id_class_name: "NSN_code",
    };
    /// The assignment that holds the number.
    #[reference]
    let id_assgn: Ref<IdentificationAssignment> = identified.id_assgn;
}
