//! Individual products as UK_Defence writes them.

use plcs_core::ap239::{
    ProductAsIndividual, ProductAsIndividualView, ProductAsRealized,
    ProductDesignVersionToIndividual, ProductVersion,
};
use plcs_core::prelude::*;

use crate::oasis::view_definition_context;
use crate::uk_defence::identifier;

/// Makes an individual product that is built to a given design.
///
/// Every call makes a new individual, even under an identifier already in use.
///
/// The names of the inputs and of the references are published. Their types and the path are
/// inferred.
#[plcs_template(short_name = "prod", context = "UK_Defence", status = "reconstructed")]
pub fn product(
    /// The individual's identifier, such as a serial number.
    #[param(name = "ID", example = "0026")]
    id: Text,
    /// The code of the organization that issued the identifier and the name.
    #[param(example = "HALDEN")]
    source_organization: Text,
    /// What kind of identifier the individual has.
    #[param(
        subclass_of = "Identifier_type",
        usually = "Product_as_individual_identification_code",
        example = "Serial_identification_code"
    )]
    r#type: ClassName,
    /// What the individual is called.
    #[param(example = "Puffin")]
    name: Option<Text>,
    /// The design that it is built to.
    conforms_with: Ref<ProductVersion>,
) {
    /// The individual, over its whole life.
    #[reference]
    let pai = ProductAsIndividual { ..IGNORE };
    identifier { items: pai, id, source_organization, r#type };
    if let Some(name) = name {
        identifier { items: pai, id: name, source_organization, r#type: "Name" };
    }

    /// The individual as built.
    #[reference]
    let par = ProductAsRealized { of_product: pai, ..IGNORE };
    let context = view_definition_context {};
    /// The view of the individual, which can carry properties.
    #[reference]
    let view =
        ProductAsIndividualView { initial_context: context.contxt, defined_version: par, ..IGNORE };
    ProductDesignVersionToIndividual {
        product_design_version: conforms_with,
        individual_product: par,
    };
}
