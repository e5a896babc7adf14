use plcs_core::ap239::Part;
use plcs_core::prelude::*;
use plcs_templates::oasis::assigning_descriptor;

#[plcs_template]
fn noted(part: Ref<Part>) {
    assigning_descriptor().descr("Fragile").is_assigned_to(part);
}

fn main() {}
