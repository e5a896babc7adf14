use plcs_core::ap239::Location;
use plcs_core::prelude::*;

#[plcs_template]
fn dock(#[param(usually = "Name")] name: Text) {
    Location { name };
}

fn main() {}
