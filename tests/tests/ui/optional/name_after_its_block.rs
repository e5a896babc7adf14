use plcs_core::ap239::Location;
use plcs_core::prelude::*;
use plcs_templates::oasis::assigning_descriptor;

#[plcs_template]
fn dock(name: Option<Text>) {
    if let Some(name) = name {
        let location = Location { name };
    }
    assigning_descriptor { descr: "Covered", is_assigned_to: location };
}

fn main() {}
