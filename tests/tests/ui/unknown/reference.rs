use plcs_core::prelude::*;
use plcs_templates::oasis::{assigning_descriptor, representing_organization};

#[plcs_template]
fn owner(org_id: Text) {
    let owner = representing_organization { org_id, org_id_class_name: "Organization_name" };
    #[reference]
    let org = owner.orgg;
    assigning_descriptor { descr: "Owner", is_assigned_to: org };
}

fn main() {}
