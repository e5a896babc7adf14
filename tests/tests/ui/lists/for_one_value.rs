use plcs_core::ap239::Location;
use plcs_core::prelude::*;

#[plcs_template]
fn docks(names: Vec<Text>) {
    Location { name: names };
}

fn main() {}
