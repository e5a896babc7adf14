use plcs_core::ap239::Location;
use plcs_core::prelude::*;
use plcs_templates::oasis::assigning_descriptor;

#[plcs_template]
fn dock(notes: Vec<Text>) {
    let location = Location { ..IGNORE };
    for note in notes {
        assigning_descriptor { dsecr: note, is_assigned_to: location };
    }
}

fn main() {}
