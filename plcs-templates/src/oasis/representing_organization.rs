//! Organizations, known by a name or a code.

use plcs_core::ap239::Organization;
use plcs_core::prelude::*;

use crate::oasis::assigning_identification_with_no_organization;

/// Declares an organization by its name or code, once per data set.
///
/// The class is part of the key: the same text given as a name and as a code makes two
/// organizations.
///
/// The inputs, the reference `org` and the fact that there is a uniqueness constraint are
/// published. The constraint's key and the path are inferred.
#[plcs_template(short_name = "rep_org", context = "OASIS", status = "reconstructed")]
#[unique(
    name = "One organization per identifier",
    key(org_id, org_id_class_name, org_id_ecl_id),
    instance = org
)]
pub fn representing_organization(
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
) {
    /// The organization.
    #[reference]
    let org = Organization { ..IGNORE };
    assigning_identification_with_no_organization {
        items: org,
        id: org_id,
        id_class_name: org_id_class_name,
        id_ecl_id: org_id_ecl_id,
    };
}
