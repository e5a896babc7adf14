use plcs_core::ap239::Location;
use plcs_core::prelude::*;

const NAME: i64 = 7;

#[plcs_template]
fn dock() {
    Location { name: NAME };
}

fn main() {}
