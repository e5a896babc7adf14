use plcs_core::ap239::PartVersion;
use plcs_core::prelude::*;
use plcs_templates::oasis::representing_organization;

#[plcs_template]
fn depot(org_id: Text) {
    let owner = representing_organization { org_id, org_id_class_name: "Organization_name" };
    PartVersion { of_product: owner.org, ..IGNORE };
}

fn main() {}
