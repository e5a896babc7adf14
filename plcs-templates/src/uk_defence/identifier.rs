//! Identifiers as UK_Defence writes them.

use plcs_core::ap239::{IdentificationAssignment, IdentificationItem};
use plcs_core::prelude::*;

use crate::oasis::assigning_identification;

/// Gives an instance an identifier, with the organization that issued it.
///
/// The organization is always classed `Organization_identification_code`. It is therefore a
/// different instance from one declared with the same text as an `Organization_name`.
///
/// The first four inputs are published. `type_ecl_id` is this crate's addition, and the reference
/// and the path are inferred.
#[plcs_template(short_name = "ident", context = "UK_Defence", status = "reconstructed")]
pub fn identifier(
    /// The identifier.
    #[param(name = "ID", example = "A-10026")]
    id: Text,
    /// The code of the organization that issued it.
    #[param(example = "NORTHMOOR")]
    source_organization: Text,
    /// What kind of identifier it is.
    #[param(subclass_of = "Identifier_type", example = "Asset_identification_code")]
    r#type: ClassName,
    /// The instance to identify.
    items: Ref<IdentificationItem>,
    /// The library that defines `type`.
    #[param(default = "urn:plcs:rdl:uk_defence")]
    type_ecl_id: Urn,
) {
    let identified = assigning_identification {
        items,
        id,
        id_class_name: r#type,
        id_ecl_id: type_ecl_id,
        org_id: source_organization,
        org_id_class_name: "Organization_identification_code",
    };
    /// The assignment that holds the identifier.
    #[reference]
    let id_assgn: Ref<IdentificationAssignment> = identified.id_assgn;
}
