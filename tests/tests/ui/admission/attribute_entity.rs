use plcs_core::ap239::{LocationAssignment, Organization, Part};
use plcs_core::prelude::*;

#[plcs_template]
fn stay(part: Ref<Part>) {
    let owner = Organization { ..IGNORE };
    LocationAssignment { entity_for_location: part, location_for_assignment: owner, ..IGNORE };
}

fn main() {}
