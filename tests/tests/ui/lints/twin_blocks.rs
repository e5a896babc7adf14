#![deny(deprecated)]

use plcs_core::ap239::Location;
use plcs_core::prelude::*;
use plcs_templates::oasis::assigning_identification;

#[plcs_template]
fn fires(front: Option<Text>, back: Vec<Text>) {
    let items = Location { ..IGNORE };
    if let Some(id) = front {
        assigning_identification { items, id, id_class_name: "Name", org_id: "Yard" };
    }
    for id in back {
        assigning_identification { items, id, id_class_name: "Name", org_id: "Yard" };
    }
}

#[plcs_template]
fn neighbour(front: Option<Text>, back: Vec<Text>) {
    let items = Location { ..IGNORE };
    if let Some(id) = front {
        assigning_identification { items, id, id_class_name: "Name", org_id: "Yard" };
    }
    for id in back {
        assigning_identification { items, id, id_class_name: "Name", org_id: "Port" };
    }
}

fn main() {}
