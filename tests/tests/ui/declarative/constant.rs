use plcs_core::ap239::Location;
use plcs_core::prelude::*;

const NAME: &str = "Dock";

#[plcs_template]
fn dock() {
    Location { name: NAME };
}

fn main() {}
