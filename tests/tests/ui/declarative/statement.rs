use plcs_core::ap239::Location;
use plcs_core::prelude::*;

#[plcs_template]
fn docks(name: Text) {
    for _ in 0..3 {
        Location { name };
    }
}

fn main() {}
