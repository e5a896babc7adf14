use plcs_core::ap239::Location;
use plcs_core::prelude::*;

#[plcs_template]
fn dock(name: &str) {
    Location { name };
}

fn main() {}
