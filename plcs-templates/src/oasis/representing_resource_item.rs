//! Things that can be stocked, demanded or used up.

use plcs_core::ap239::{ResourceItem, ResourceItemSelect};
use plcs_core::prelude::*;

use crate::oasis::assigning_identification;

/// Declares a resource, such as an item of supply, once per data set.
///
/// The first three inputs are published. The other inputs, the reference, the uniqueness constraint
/// and the path are inferred.
#[plcs_template(short_name = "rep_res_item", context = "OASIS", status = "reconstructed")]
#[unique(
    name = "One resource item per identifier",
    key(
        res_item_id,
        res_item_id_class,
        res_item_id_ecl_id,
        res_item_org_id,
        res_item_org_id_class,
        res_item_org_id_ecl_id
    ),
    instance = res_item
)]
pub fn representing_resource_item(
    /// The resource's code or name, such as a stock number.
    #[param(example = "Seal kit")]
    res_item_id: Text,
    /// What kind of identifier `res_item_id` is.
    #[param(
        default = "Resource_item_identification_code",
        subclass_of = "Resource_item_identification_code",
        subclass_of = "Resource_item_name"
    )]
    res_item_id_class: ClassName,
    /// The library that defines `res_item_id_class`.
    #[param(default = "urn:plcs:rdl:std")]
    res_item_id_ecl_id: Urn,
    /// The name or code of the organization that owns `res_item_id`.
    #[param(example = "Carrick Depot")]
    res_item_org_id: Text,
    /// What kind of name or code `res_item_org_id` is.
    #[param(
        default = "Organization_name",
        subclass_of = "Organization_identification_code",
        subclass_of = "Organization_name"
    )]
    res_item_org_id_class: ClassName,
    /// The library that defines `res_item_org_id_class`.
    #[param(default = "urn:plcs:rdl:std")]
    res_item_org_id_ecl_id: Urn,
    /// What serves as the resource, such as a part.
    item: Option<Ref<ResourceItemSelect>>,
) {
    /// The resource.
    #[reference]
    let res_item = ResourceItem { resource_items: item, ..IGNORE };
    assigning_identification {
        items: res_item,
        id: res_item_id,
        id_class_name: res_item_id_class,
        id_ecl_id: res_item_id_ecl_id,
        org_id: res_item_org_id,
        org_id_class_name: res_item_org_id_class,
        org_id_ecl_id: res_item_org_id_ecl_id,
    };
}
