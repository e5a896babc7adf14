use plcs_core::ap239::Part;
use plcs_core::prelude::*;
use plcs_templates::oasis::assigning_location;

#[plcs_template]
fn stored(part: Ref<Part>) {
    assigning_location { entity_for_location: part, org_id: "Northmoor" };
}

fn main() {}
