use plcs_core::ap239::Location;
use plcs_core::prelude::*;

#[plcs_template]
#[unique(name = "One dock per name", key(name), instance = location)]
fn dock(name: Text) {
    let location = Location { name };
}

fn main() {}
