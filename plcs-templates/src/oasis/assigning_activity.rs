//! The role that an instance plays in an activity.

use plcs_core::ap239::{Activity, ActivityItem, AppliedActivityAssignment};
use plcs_core::prelude::*;

use crate::oasis::assigning_reference_data;

/// Links an activity to something that it involves, such as its input.
///
/// The inputs, the reference `appl_act` and the list of entities used are published. The path is
/// inferred.
#[plcs_template(short_name = "asg_act", context = "OASIS", status = "reconstructed")]
pub fn assigning_activity(
    /// How the instance is involved, such as `Activity_input`.
    #[param(subclass_of = "Applied_activity_assignment", example = "Activity_input")]
    role_class_name: ClassName,
    /// The library that defines `role_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    role_ecl_id: Urn,
    /// The activity.
    assigned_activity: Ref<Activity>,
    /// The instance involved in it.
    items: Ref<ActivityItem>,
) {
    /// The link from the activity to the instance.
    #[reference]
    let appl_act = AppliedActivityAssignment { assigned_activity, items, ..IGNORE };
    assigning_reference_data { items: appl_act, class_name: role_class_name, ecl_id: role_ecl_id };
}
