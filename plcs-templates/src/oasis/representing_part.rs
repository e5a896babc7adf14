//! Designs: a part, a version and a view.

use plcs_core::ap239::{Part, PartVersion, PartViewDefinition};
use plcs_core::prelude::*;

use crate::oasis::{assigning_identification, shared_part, view_definition_context};

/// Declares a version of a part, with a view of that version.
///
/// A part is a design, as opposed to an item built to it. Calls that differ only in the version
/// share the part.
///
/// The first nine inputs and the list of entities used are published. The other inputs, the
/// references, the uniqueness constraint and the path are inferred.
#[plcs_template(short_name = "rep_part", context = "OASIS", status = "reconstructed")]
#[unique(
    name = "One version per part and identifier",
    key(
        part_id,
        part_id_class_name,
        part_id_ecl_id,
        part_org_id,
        part_org_id_class_name,
        part_org_id_ecl_id,
        part_vn_id,
        part_vn_id_class_name,
        part_vn_id_ecl_id,
        part_vn_org_id,
        part_vn_org_id_class_name,
        part_vn_org_id_ecl_id
    ),
    instance = version
)]
pub fn representing_part(
    /// The part number.
    #[param(example = "GB-340")]
    part_id: Text,
    /// What kind of identifier `part_id` is.
    #[param(default = "Part_identification_code", subclass_of = "Identifier_type")]
    part_id_class_name: ClassName,
    /// The library that defines `part_id_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    part_id_ecl_id: Urn,
    /// The name or code of the organization that owns `part_id`.
    #[param(example = "Halden Rotorcraft")]
    part_org_id: Text,
    /// What kind of name or code `part_org_id` is.
    #[param(
        default = "Organization_name",
        subclass_of = "Organization_identification_code",
        subclass_of = "Organization_name"
    )]
    part_org_id_class_name: ClassName,
    /// The library that defines `part_org_id_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    part_org_id_ecl_id: Urn,
    /// The version's identifier, or `/NULL` if it has none.
    #[param(example = "C")]
    part_vn_id: Text,
    /// What kind of identifier `part_vn_id` is.
    #[param(default = "Version_identification_code", subclass_of = "Identifier_type")]
    part_vn_id_class_name: ClassName,
    /// The library that defines `part_vn_id_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    part_vn_id_ecl_id: Urn,
    /// The name or code of the organization that owns `part_vn_id`.
    #[param(example = "Halden Rotorcraft")]
    part_vn_org_id: Text,
    /// What kind of name or code `part_vn_org_id` is.
    #[param(
        default = "Organization_name",
        subclass_of = "Organization_identification_code",
        subclass_of = "Organization_name"
    )]
    part_vn_org_id_class_name: ClassName,
    /// The library that defines `part_vn_org_id_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    part_vn_org_id_ecl_id: Urn,
    /// The field of work that the view serves.
    #[param(default = "Product_life_cycle_support", subclass_of = "Application_domain")]
    domain: ClassName,
    /// The library that defines `domain`.
    #[param(default = "urn:plcs:rdl:std")]
    domain_ecl_id: Urn,
    /// The stage of life that the view applies to.
    #[param(default = "Support_stage", subclass_of = "Life_cycle_stage")]
    life_cycle_stage: ClassName,
    /// The library that defines `life_cycle_stage`.
    #[param(default = "urn:plcs:rdl:std")]
    life_cycle_stage_ecl_id: Urn,
) {
    let shared = shared_part {
        id: part_id,
        id_class_name: part_id_class_name,
        id_ecl_id: part_id_ecl_id,
        org_id: part_org_id,
        org_id_class_name: part_org_id_class_name,
        org_id_ecl_id: part_org_id_ecl_id,
    };
    /// The part, across all its versions.
    #[reference]
    let part: Ref<Part> = shared.part;

    /// The version.
    #[reference]
    let version = PartVersion { of_product: part, ..IGNORE };
    assigning_identification {
        items: version,
        id: part_vn_id,
        id_class_name: part_vn_id_class_name,
        id_ecl_id: part_vn_id_ecl_id,
        org_id: part_vn_org_id,
        org_id_class_name: part_vn_org_id_class_name,
        org_id_ecl_id: part_vn_org_id_ecl_id,
    };

    let context = view_definition_context {
        domain,
        domain_ecl_id,
        life_cycle_stage,
        life_cycle_stage_ecl_id,
    };
    /// The view of the version, which can carry properties.
    #[reference]
    let view =
        PartViewDefinition { initial_context: context.contxt, defined_version: version, ..IGNORE };
}
