//! People, as members of an organization.

use plcs_core::ap239::{Organization, Person, PersonInOrganization};
use plcs_core::prelude::*;

use crate::oasis::{assigning_identification_with_no_organization, representing_organization};

/// Declares a person in an organization, once per data set.
///
/// Calls with the same first and last name and the same organization mean one person, unless
/// `person_id` differs.
///
/// The inputs up to `org_id_class_name` are published, as those of
/// `assigning_person_in_organization`. That the further names and the titles are lists, the other
/// inputs, the references, the uniqueness constraint and the path are inferred.
#[plcs_template(context = "OASIS", status = "reconstructed")]
#[unique(name = "One person per name and organization", key(last_name, first_name, org_id, org_id_class_name, org_id_ecl_id, person_id), instance = pers_in_org)]
pub fn representing_person_in_organization(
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
) {
    /// The person.
    #[reference]
    let person = Person { last_name, first_name, middle_names, prefix_titles, suffix_titles };
    let employer = representing_organization { org_id, org_id_class_name, org_id_ecl_id };

    /// The organization.
    #[reference]
    let org: Ref<Organization> = employer.org;

    /// The person as a member of the organization.
    #[reference]
    let pers_in_org =
        PersonInOrganization { concerned_person: person, containing_organization: org, ..IGNORE };
    if let Some(id) = person_id {
        assigning_identification_with_no_organization {
            items: pers_in_org,
            id,
            id_class_name: "Person_in_organization_identification_code",
        };
    }
}
