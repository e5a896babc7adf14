use plcs_core::ap239::{LocationAssignment, Part};
use plcs_core::prelude::*;

#[plcs_template]
fn stay(part: Ref<Part>) {
    LocationAssignment { entity_for_location: part, ..IGNORE };
}

fn main() {}
