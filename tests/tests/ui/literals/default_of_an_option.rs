use plcs_core::ap239::Location;
use plcs_core::prelude::*;

#[plcs_template]
fn dock(#[param(default = "Covered")] description: Option<Text>) {
    Location { description, ..IGNORE };
}

fn main() {}
