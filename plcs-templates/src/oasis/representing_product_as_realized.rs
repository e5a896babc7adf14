//! Physical items, each tied to its part.

use plcs_core::ap239::{
    Part, ProductAsIndividual, ProductAsIndividualView, ProductAsRealized,
    ProductDesignToIndividual,
};
use plcs_core::prelude::*;

use crate::oasis::{
    assigning_identification, assigning_identification_with_no_organization,
    view_definition_context,
};

/// Declares a physical item that is built to a part, once per data set.
///
/// The inputs up to `vn_id_class_name`, their defaults and the tie to a `Part` are published. The
/// other inputs, the references, the uniqueness constraint and the path are inferred.
#[plcs_template(short_name = "rep_prod_rlzd", context = "OASIS", status = "reconstructed")]
#[unique(name = "One item per identifier and part", key(id, id_class_name, id_ecl_id, id_owner, id_owner_class_name, id_owner_ecl_id, product_design), instance = par)]
pub fn representing_product_as_realized(
    /// The item's serial number, or another identifier.
    #[param(example = "HP-0412")]
    id: Text,
    /// What kind of identifier `id` is.
    #[param(default = "Serial_identification_code", subclass_of = "Identifier_type")]
    id_class_name: ClassName,
    /// The library that defines `id_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    id_ecl_id: Urn,
    /// The name or code of the organization that owns `id`.
    #[param(example = "Carrick Depot")]
    id_owner: Text,
    /// What kind of name or code `id_owner` is.
    #[param(
        default = "Organization_name",
        subclass_of = "Organization_identification_code",
        subclass_of = "Organization_name"
    )]
    id_owner_class_name: ClassName,
    /// The library that defines `id_owner_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    id_owner_ecl_id: Urn,
    /// The identifier of the item's build state, or `/NULL` if it has none.
    #[param(default = "/NULL")]
    vn_id: Text,
    /// What kind of identifier `vn_id` is.
    #[param(
        default = "Product_as_individual_identification_code",
        subclass_of = "Identifier_type"
    )]
    vn_id_class_name: ClassName,
    /// The library that defines `vn_id_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    vn_id_ecl_id: Urn,
    /// The part that it is built to.
    product_design: Ref<Part>,
) {
    /// The item, over its whole life.
    #[reference]
    let pai = ProductAsIndividual { ..IGNORE };
    assigning_identification {
        items: pai,
        id,
        id_class_name,
        id_ecl_id,
        org_id: id_owner,
        org_id_class_name: id_owner_class_name,
        org_id_ecl_id: id_owner_ecl_id,
    };
    ProductDesignToIndividual { product_design, individual_product: pai };

    /// The item as built.
    #[reference]
    let par = ProductAsRealized { of_product: pai, ..IGNORE };
    assigning_identification_with_no_organization {
        items: par,
        id: vn_id,
        id_class_name: vn_id_class_name,
        id_ecl_id: vn_id_ecl_id,
    };

    let context = view_definition_context {};

    /// The view of the item, which can carry properties and be part of an assembly.
    #[reference]
    let view =
        ProductAsIndividualView { initial_context: context.contxt, defined_version: par, ..IGNORE };
}
