//! The contract that an instance falls under.

use plcs_core::ap239::{Contract, ContractAssignment, ContractItem};
use plcs_core::prelude::*;

use crate::oasis::shared_contract;

/// Places an instance under a contract.
///
/// The contract is made only if the data set does not have it yet.
///
/// Little of this template is published: the input `cnt_id_class_name`, and which templates it
/// calls. The other inputs, the references and the path are inferred.
#[plcs_template(short_name = "asg_ctr", context = "OASIS", status = "reconstructed")]
pub fn assigning_contract(
    /// The contract number.
    #[param(example = "C-77")]
    cnt_id: Text,
    /// What kind of identifier `cnt_id` is.
    #[param(
        default = "Contract_identification_code",
        subclass_of = "Contract_identification_code"
    )]
    cnt_id_class_name: ClassName,
    /// The library that defines `cnt_id_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    cnt_id_ecl_id: Urn,
    /// The name or code of the organization that owns `cnt_id`.
    #[param(example = "Carrick Depot")]
    cnt_org_id: Text,
    /// What kind of name or code `cnt_org_id` is.
    #[param(
        default = "Organization_name",
        subclass_of = "Organization_identification_code",
        subclass_of = "Organization_name"
    )]
    cnt_org_id_class_name: ClassName,
    /// The library that defines `cnt_org_id_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    cnt_org_id_ecl_id: Urn,
    /// The instance that the contract covers.
    items: Ref<ContractItem>,
) {
    let shared = shared_contract {
        id: cnt_id,
        id_class_name: cnt_id_class_name,
        id_ecl_id: cnt_id_ecl_id,
        org_id: cnt_org_id,
        org_id_class_name: cnt_org_id_class_name,
        org_id_ecl_id: cnt_org_id_ecl_id,
    };
    /// The contract.
    #[reference]
    let contract: Ref<Contract> = shared.contract;
    /// The link from the contract to the instance.
    #[reference]
    let contract_asg = ContractAssignment { assigned_contract: contract, items };
}
