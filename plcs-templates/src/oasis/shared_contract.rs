//! The contract that everything done under it shares.

use plcs_core::ap239::Contract;
use plcs_core::prelude::*;

use crate::oasis::assigning_identification;

/// Declares a contract by its number and owner, once per data set.
///
/// This lets every call of `assigning_contract` that names the contract point at one instance.
#[plcs_template(status = "helper")]
#[unique(
    name = "One contract per identifier",
    key(id, id_class_name, id_ecl_id, org_id, org_id_class_name, org_id_ecl_id),
    instance = contract
)]
pub fn shared_contract(
    /// The contract number.
    #[param(example = "C-77")]
    id: Text,
    /// What kind of identifier `id` is.
    #[param(
        subclass_of = "Contract_identification_code",
        example = "Contract_identification_code"
    )]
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
    /// The contract.
    #[reference]
    let contract = Contract { ..IGNORE };
    assigning_identification {
        items: contract,
        id,
        id_class_name,
        id_ecl_id,
        org_id,
        org_id_class_name,
        org_id_ecl_id,
    };
}
