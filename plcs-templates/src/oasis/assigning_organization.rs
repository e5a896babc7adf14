//! The role that an organization plays for an instance.

use plcs_core::ap239::{
    Organization, OrganizationOrPersonInOrganizationAssignment,
    OrganizationOrPersonInOrganizationItem,
};
use plcs_core::prelude::*;

use crate::oasis::{assigning_reference_data, representing_organization};

/// Links an organization to an instance in a role such as owner.
///
/// The organization is made only if the data set does not have it yet.
///
/// The first four inputs are published. The other two, the references and the path are inferred.
#[plcs_template(short_name = "asg_org", context = "OASIS", status = "reconstructed")]
pub fn assigning_organization(
    /// The organization's name or code.
    #[param(example = "Carrick Depot")]
    org_id: Text,
    /// What kind of name or code `org_id` is.
    #[param(
        subclass_of = "Organization_identification_code",
        subclass_of = "Organization_name",
        example = "Organization_name"
    )]
    org_id_class_name: ClassName,
    /// The library that defines `org_id_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    org_id_ecl_id: Urn,
    /// The organization's role, such as `Owner_of`.
    #[param(
        subclass_of = "Organization_or_person_in_organization_assignment",
        example = "Owner_of"
    )]
    org_assgn_class_name: ClassName,
    /// The library that defines `org_assgn_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    org_assgn_ecl_id: Urn,
    /// The instance for which it plays that role.
    items: Ref<OrganizationOrPersonInOrganizationItem>,
) {
    let represented = representing_organization { org_id, org_id_class_name, org_id_ecl_id };
    /// The organization.
    #[reference]
    let org: Ref<Organization> = represented.org;
    /// The link from the organization to the instance.
    #[reference]
    let org_assgn =
        OrganizationOrPersonInOrganizationAssignment { assigned_entity: org, items, ..IGNORE };
    assigning_reference_data {
        items: org_assgn,
        class_name: org_assgn_class_name,
        ecl_id: org_assgn_ecl_id,
    };
}
