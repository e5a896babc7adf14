#![deny(deprecated)]

use plcs_core::ap239::Location;
use plcs_core::prelude::*;
use plcs_templates::oasis::assigning_identification;

#[plcs_template]
#[unique(name = "One dock", key(name), instance = dock)]
fn fires(name: Text, note: Option<Text>) {
    #[reference]
    let dock = Location { name: "Dock" };
    if let Some(note) = note {
        assigning_identification { items: dock, id: name, id_class_name: "Name", org_id: note };
    }
}

#[plcs_template]
#[unique(name = "One dock", key(name), instance = dock)]
fn neighbour(name: Text, note: Option<Text>) {
    #[reference]
    let dock = Location { name };
    if let Some(note) = note {
        assigning_identification { items: dock, id: name, id_class_name: "Name", org_id: note };
    }
}

fn main() {}
