use plcs_core::ap239::Location;
use plcs_core::prelude::*;
use plcs_templates::oasis::assigning_descriptor;

#[plcs_template]
fn dock(name: Option<Text>) {
    if let Some(name) = name {
        #[reference]
        let location = Location { name };
    }
}

#[plcs_template]
fn harbour(name: Option<Text>) {
    let first = dock { name };
    assigning_descriptor { descr: "First", is_assigned_to: first.location };
}

fn main() {}
