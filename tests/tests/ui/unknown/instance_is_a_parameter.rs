use plcs_core::ap239::Location;
use plcs_core::prelude::*;
use plcs_templates::oasis::assigning_descriptor;

#[plcs_template]
#[unique(name = "One note", key(note), instance = place)]
fn noted(note: Text, place: Ref<Location>) {
    assigning_descriptor { descr: note, is_assigned_to: place };
}

fn main() {}
