//! Orders to do work.

use plcs_core::ap239::{
    ActivityItem, ActivityMethod, Approval, DirectedActivity,
    OrganizationOrPersonInOrganizationSelect, WorkOrder, WorkRequest,
};
use plcs_core::prelude::*;

use crate::oasis::{
    assigning_activity, assigning_approval, assigning_calendar_date, assigning_identification,
};

/// Declares an order to do a kind of work on some items, with its approval, once per data set.
///
/// The inputs up to `org_id_class_name` and the calls of `assigning_approval` and
/// `assigning_activity` are published. The defaults of the classes, the other inputs, the
/// references, the uniqueness constraint and the path are inferred.
#[plcs_template(short_name = "rep_wrk_ord", context = "OASIS", status = "reconstructed")]
#[unique(name = "One order per identifier", key(id, id_class_name, id_ecl_id, org_id, org_id_class_name, org_id_ecl_id), instance = work_order)]
pub fn representing_work_order(
    /// The order's number.
    #[param(example = "WO-2041")]
    id: Text,
    /// What kind of identifier `id` is.
    #[param(
        default = "Work_order_identification_code",
        subclass_of = "Work_order_identification_code"
    )]
    id_class_name: ClassName,
    /// The library that defines `id_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    id_ecl_id: Urn,
    /// The name or code of the organization that owns `id`.
    #[param(example = "Carrick Depot")]
    org_id: Text,
    /// What kind of name or code `org_id` is.
    #[param(
        default = "Organization_name",
        subclass_of = "Organization_identification_code",
        subclass_of = "Organization_name"
    )]
    org_id_class_name: ClassName,
    /// The library that defines `org_id_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    org_id_ecl_id: Urn,
    /// Whether the order is approved.
    #[param(example = "Approved", subclass_of = "State_of_approval")]
    status: ClassName,
    /// The library that defines `status`.
    #[param(default = "urn:plcs:rdl:std")]
    status_ecl_id: Urn,
    /// Who decided that.
    person_org: Ref<OrganizationOrPersonInOrganizationSelect>,
    /// The kind of work to do.
    method: Ref<ActivityMethod>,
    /// The day on which the order was issued.
    #[param(example = "2026-03-05")]
    issued: Option<Date>,
    /// What the work is to be done on.
    #[param(example = ["pump"])]
    items: Vec<Ref<ActivityItem>>,
    /// The requests that the order answers.
    in_response_to: Vec<Ref<WorkRequest>>,
) {
    /// The order.
    #[reference]
    let work_order = WorkOrder { in_response_to, ..IGNORE };
    assigning_identification {
        items: work_order,
        id,
        id_class_name,
        id_ecl_id,
        org_id,
        org_id_class_name,
        org_id_ecl_id,
    };
    let decided = assigning_approval { items: work_order, status, status_ecl_id, person_org };

    /// The approval of the order.
    #[reference]
    let approval: Ref<Approval> = decided.approval;
    if let Some(issued) = issued {
        assigning_calendar_date {
            items: work_order,
            date_class_name: "Work_order_issue_date",
            ..issued
        };
    }

    /// The work that is ordered.
    #[reference]
    let activity = DirectedActivity { directive: work_order, chosen_method: method, ..IGNORE };
    for item in items {
        assigning_activity {
            items: item,
            assigned_activity: activity,
            role_class_name: "Activity_input",
        };
    }
}
