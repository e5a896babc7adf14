use plcs_core::ap239::Location;
use plcs_core::prelude::*;

#[plcs_template]
fn dock(name: Text) {
    let location = Location { ..IGNORE };
    location.name.push(name);
}

fn main() {}
