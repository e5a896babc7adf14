use plcs_core::ap239::Location;
use plcs_core::prelude::*;

#[plcs_template]
fn docks(name: Text) {
    while false {
        Location { name };
    }
}

fn main() {}
