use plcs_core::ap239::Location;
use plcs_core::prelude::*;

#[plcs_template]
fn dock() {
    Location { name: 7 };
}

fn main() {}
