//! The role that a person plays for an instance.

use plcs_core::ap239::{
    OrganizationOrPersonInOrganizationAssignment, OrganizationOrPersonInOrganizationItem,
    PersonInOrganization,
};
use plcs_core::prelude::*;

use crate::oasis::{assigning_reference_data, representing_person_in_organization};

/// Links a person in an organization to an instance, in a role such as maintainer.
///
/// The person is made only if the data set does not have them yet.
///
/// The inputs up to `org_id_class_name` are published. That the further names and the titles are
/// lists, the other inputs, the references and the path are inferred.
#[plcs_template(short_name = "asg_pers_org", context = "OASIS", status = "reconstructed")]
pub fn assigning_person_in_organization(
    /// The family name.
    #[param(example = "Okafor")]
    last_name: Text,
    /// The first name.
    #[param(example = "Ada")]
    first_name: Option<Text>,
    /// The names between those two.
    #[param(example = ["Ngozi"])]
    middle_names: Vec<Text>,
    /// The titles before the name.
    #[param(example = ["Dr"])]
    prefix_titles: Vec<Text>,
    /// The titles after the name.
    suffix_titles: Vec<Text>,
    /// The name or code of the organization.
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
    /// The organization's number for the person, which tells namesakes apart.
    person_id: Option<Text>,
    /// The person's role.
    #[param(
        example = "Maintainer_of",
        subclass_of = "Organization_or_person_in_organization_assignment"
    )]
    role_class_name: ClassName,
    /// The library that defines `role_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    role_ecl_id: Urn,
    /// The instance for which they play that role.
    items: Ref<OrganizationOrPersonInOrganizationItem>,
) {
    let member = representing_person_in_organization {
        last_name,
        first_name,
        middle_names,
        prefix_titles,
        suffix_titles,
        org_id,
        org_id_class_name,
        org_id_ecl_id,
        person_id,
    };

    /// The person as a member of the organization.
    #[reference]
    let pers_in_org: Ref<PersonInOrganization> = member.pers_in_org;

    /// The link from the person to the instance.
    #[reference]
    let pers_assgn = OrganizationOrPersonInOrganizationAssignment {
        assigned_entity: pers_in_org,
        items,
        ..IGNORE
    };
    assigning_reference_data {
        items: pers_assgn,
        class_name: role_class_name,
        ecl_id: role_ecl_id,
    };
}
