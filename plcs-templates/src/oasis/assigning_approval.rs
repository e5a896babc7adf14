//! Who has approved something, or refused to.

use plcs_core::ap239::{
    Approval, ApprovalAssignment, ApprovalItem, ApprovalStatus, ApprovingPersonOrganization,
    OrganizationOrPersonInOrganizationSelect,
};
use plcs_core::prelude::*;

use crate::oasis::assigning_reference_data;

/// Records that a person or an organization has approved an instance, or what else they decided.
///
/// The inputs, the reference `approval_assgn`, that the `Approval` is a reference too, and what
/// `status` classifies are published. The restriction and the path are inferred.
#[plcs_template(short_name = "asg_apr", context = "OASIS", status = "reconstructed")]
pub fn assigning_approval(
    /// What was decided.
    #[param(
        default = "State_of_approval",
        example = "Approved",
        subclass_of = "State_of_approval"
    )]
    status: ClassName,
    /// The library that defines `status`.
    #[param(default = "urn:plcs:rdl:std")]
    status_ecl_id: Urn,
    /// What it was decided about.
    items: Ref<ApprovalItem>,
    /// Who decided.
    person_org: Ref<OrganizationOrPersonInOrganizationSelect>,
) {
    let decision = ApprovalStatus { ..IGNORE };
    assigning_reference_data { items: decision, class_name: status, ecl_id: status_ecl_id };

    /// The approval, which can carry a date.
    #[reference]
    let approval = Approval { status: decision, ..IGNORE };
    ApprovingPersonOrganization {
        person_organization: person_org,
        authorized_approval: approval,
        ..IGNORE
    };

    /// The link from the approval to the instance.
    #[reference]
    let approval_assgn = ApprovalAssignment { assigned_approval: approval, items, ..IGNORE };
}
