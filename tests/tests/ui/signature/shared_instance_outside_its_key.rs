use plcs_core::ap239::Location;
use plcs_core::prelude::*;

#[plcs_template]
#[unique(name = "One dock", key(name), instance = location, shared)]
fn dock(name: Text, description: Text) {
    #[reference]
    let location = Location { name, description };
}

fn main() {}
