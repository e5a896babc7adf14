use plcs_core::ap239::Location;
use plcs_core::prelude::*;

#[plcs_template]
fn dock(name: Text) -> Ref<Location> {
    let location = Location { name };
    location
}

fn main() {}
