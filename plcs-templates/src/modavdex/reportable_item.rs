//! The serialized items that MoDAvDEX messages are about.

use plcs_core::ap239::{
    Part, PartVersion, ProductAsIndividual, ProductAsIndividualView, ProductAsRealized,
    ProductDesignVersionToIndividual,
};
use plcs_core::prelude::*;

use crate::modavdex::part_stock_number;
use crate::oasis::{assigning_identification, representing_part, view_definition_context};

/// Declares a serialized item and the part it is built to, once per data set.
///
/// Messages that give the same serial number, part number and supplier are about the same item. The
/// part gets a single version, identified as `/NULL`.
///
/// The names of the inputs, the references `par` and `view` and the types of all the references are
/// published. The other names, the uniqueness constraint and the path are inferred.
#[plcs_template(short_name = "rep_itm", context = "MoDAvDEX", status = "reconstructed")]
#[unique(
    name = "One item per serial number",
    key(serial_number, part_number, supplier),
    instance = par
)]
pub fn reportable_item(
    /// The item's serial number.
    #[param(example = "HP-0412")]
    serial_number: Text,
    /// The number of the part that the item is built to.
    #[param(example = "Hydraulic pump")]
    part_number: Text,
    /// The name of the organization that owns both numbers.
    #[param(default = "/NULL")]
    supplier: Text,
    /// The part's NATO stock number.
    #[param(name = "NSN", default = "/NULL")]
    nsn: Text,
) {
    let design = representing_part {
        part_id: part_number,
        part_org_id: supplier,
        part_vn_id: "/NULL",
        part_vn_org_id: "/NULL",
    };
    /// The part that the item is built to.
    #[reference]
    let part: Ref<Part> = design.part;
    /// That part's version.
    #[reference]
    let part_version: Ref<PartVersion> = design.version;
    part_stock_number { part, nsn };

    /// The item, over its whole life.
    #[reference]
    let pai = ProductAsIndividual { ..IGNORE };
    assigning_identification {
        items: pai,
        id: serial_number,
        id_class_name: "Serial_identification_code",
        org_id: supplier,
    };

    /// The item as built.
    #[reference]
    let par = ProductAsRealized { of_product: pai, ..IGNORE };
    let context = view_definition_context {};
    /// The view of the item, which can carry properties.
    #[reference]
    let view =
        ProductAsIndividualView { initial_context: context.contxt, defined_version: par, ..IGNORE };
    ProductDesignVersionToIndividual {
        product_design_version: part_version,
        individual_product: par,
    };
}
