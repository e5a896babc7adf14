use plcs_core::ap239::Location;
use plcs_core::prelude::*;

#[plcs_template]
fn docks(names: Vec<Text>, notes: Vec<Text>) {
    for name in names {
        for description in notes {
            Location { name, description };
        }
    }
}

fn main() {}
