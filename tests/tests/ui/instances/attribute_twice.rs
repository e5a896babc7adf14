use plcs_core::ap239::Location;
use plcs_core::prelude::*;

#[plcs_template]
fn dock(name: Text) {
    Location { name, name: "Dock" };
}

fn main() {}
