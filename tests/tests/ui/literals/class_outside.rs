use plcs_core::ap239::Part;
use plcs_core::prelude::*;
use plcs_templates::oasis::assigning_location;

#[plcs_template]
fn stored(entity_for_location: Ref<Part>) {
    assigning_location { entity_for_location, loc_org_id: "Northmoor", la_class_name: "Owner_of" };
}

fn main() {}
