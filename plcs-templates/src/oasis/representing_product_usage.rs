//! Spells in which an item was used.

use plcs_core::ap239::{ActivityActual, ActivityMethod, ProductAsRealized};
use plcs_core::prelude::*;

use crate::oasis::{assigning_activity, assigning_identification, assigning_time};

/// Records that an item was used, as on a flight or a shift.
///
/// Give a start, an end or both. The page asks for one of them, which is not checked here. The
/// activity is named `Product usage`, where DEXlib as a rule has `/IGNORE`: without that, files
/// that use `representing_activity_actual` with `assigning_activity` would be read as this
/// template.
///
/// The inputs up to `role_ecl_id` with their defaults, what else it needs, and the call of
/// `assigning_activity` are published. The last three inputs, the reference and the path are
/// inferred.
#[plcs_template(short_name = "rep_prod_use", context = "OASIS", status = "reconstructed")]
#[ordered(start, end)]
pub fn representing_product_usage(
    /// What this use is known by.
    #[param(example = "FLT-2231")]
    id: Text,
    /// What kind of identifier `id` is.
    #[param(default = "Activity_identification_code", subclass_of = "Identifier_type")]
    id_class_name: ClassName,
    /// The library that defines `id_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    id_ecl_id: Urn,
    /// The name or code of the organization that owns `id`.
    #[param(example = "Carrick Depot")]
    id_owner: Text,
    /// What kind of name or code `id_owner` is.
    #[param(
        default = "Organization_name",
        subclass_of = "Organization_identification_code",
        subclass_of = "Organization_name"
    )]
    id_owner_class_name: ClassName,
    /// The library that defines `id_owner_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    id_owner_ecl_id: Urn,
    /// The kind of use.
    method: Ref<ActivityMethod>,
    /// What the item was to the activity.
    #[param(default = "Product_usage", subclass_of = "Applied_activity_assignment")]
    role: ClassName,
    /// The library that defines `role`.
    #[param(default = "urn:plcs:rdl:std")]
    role_ecl_id: Urn,
    /// The item.
    product: Ref<ProductAsRealized>,
    /// When the use began.
    #[param(example = "2026-03-05T09:20Z")]
    start: Option<Timestamp>,
    /// When it ended.
    #[param(example = "2026-03-05T11:05Z")]
    end: Option<Timestamp>,
) {
    /// The use.
    #[reference]
    let act_act = ActivityActual { name: "Product usage", chosen_method: method, ..IGNORE };
    assigning_identification {
        items: act_act,
        id,
        id_class_name,
        id_ecl_id,
        org_id: id_owner,
        org_id_class_name: id_owner_class_name,
        org_id_ecl_id: id_owner_ecl_id,
    };
    assigning_activity {
        items: product,
        assigned_activity: act_act,
        role_class_name: role,
        role_ecl_id,
    };
    if let Some(start) = start {
        assigning_time { items: act_act, date_class_name: "Date_actual_start", ..start };
    }
    if let Some(end) = end {
        assigning_time { items: act_act, date_class_name: "Date_actual_end", ..end };
    }
}
