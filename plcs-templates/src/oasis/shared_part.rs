//! The part that all its versions share.

use plcs_core::ap239::{Part, ProductCategoryAssignment};
use plcs_core::prelude::*;

use crate::oasis::{assigning_identification, part_category};

/// Declares a part by its number and owner, once per data set.
///
/// This lets calls of `representing_part` for different versions hang them all on one part.
#[plcs_template(status = "helper")]
#[unique(
    name = "One part per identifier",
    key(id, id_class_name, id_ecl_id, org_id, org_id_class_name, org_id_ecl_id),
    instance = part
)]
pub fn shared_part(
    /// The part number.
    #[param(example = "GB-340")]
    id: Text,
    /// What kind of identifier `id` is.
    #[param(subclass_of = "Identifier_type", example = "Part_identification_code")]
    id_class_name: ClassName,
    /// The library that defines `id_class_name`.
    #[param(example = "urn:plcs:rdl:std")]
    id_ecl_id: Urn,
    /// The name or code of the organization that owns `id`.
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
    #[param(example = "urn:plcs:rdl:std")]
    org_id_ecl_id: Urn,
) {
    /// The part.
    #[reference]
    let part = Part { ..IGNORE };
    assigning_identification {
        items: part,
        id,
        id_class_name,
        id_ecl_id,
        org_id,
        org_id_class_name,
        org_id_ecl_id,
    };
    let parts = part_category {};
    ProductCategoryAssignment { category: parts.category, products: part };
}
