use plcs_core::ap239::Location;
use plcs_core::prelude::*;
use plcs_templates::oasis::assigning_descriptor;

#[plcs_template]
fn dock(notes: Vec<Text>) {
    let location = Location { ..IGNORE };
    assigning_descriptor { descr: notes, is_assigned_to: location };
}

fn main() {}
