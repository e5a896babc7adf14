//! Identifiers that belong to an organization.

use plcs_core::ap239::{IdentificationAssignment, IdentificationItem, Organization};
use plcs_core::prelude::*;

use crate::oasis::{assigning_identification_with_no_organization, assigning_organization};

/// Gives an instance an identifier and names the organization that owns it.
///
/// The owner is attached to the identifier, in the role `Owner_of`, so one instance can carry
/// identifiers from several organizations.
///
/// The names of the inputs are published. Their defaults and restrictions, the references and the
/// path are inferred.
#[plcs_template(short_name = "asg_id", context = "OASIS", status = "reconstructed")]
pub fn assigning_identification(
    /// The identifier.
    #[param(example = "HP-0412")]
    id: Text,
    /// What kind of identifier `id` is.
    #[param(subclass_of = "Identifier_type", example = "Serial_identification_code")]
    id_class_name: ClassName,
    /// The library that defines `id_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    id_ecl_id: Urn,
    /// The name or code of the identifier's owner.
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
    /// The instance to identify.
    items: Ref<IdentificationItem>,
) {
    let identified =
        assigning_identification_with_no_organization { items, id, id_class_name, id_ecl_id };
    /// The assignment that holds the identifier.
    #[reference]
    let id_assgn: Ref<IdentificationAssignment> = identified.id_assgn;
    let owned = assigning_organization {
        items: id_assgn,
        org_id,
        org_id_class_name,
        org_id_ecl_id,
        org_assgn_class_name: "Owner_of",
    };
    /// The identifier's owner.
    #[reference]
    let org: Ref<Organization> = owned.org;
}
