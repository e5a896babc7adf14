use plcs_core::prelude::*;
use plcs_templates::oasis::{assigning_descriptor, representing_organization};

#[plcs_template]
fn note(id: Text, note: Text) {
    let owner = representing_organization { org_id: id, org_id_class_name: "Organization_name" };
    assigning_descriptor { descr: note, is_assigned_to: owner.org() };
}

fn main() {}
