use plcs_core::ap239::Location;
use plcs_core::prelude::*;

#[unique(name = "One dock per name", key(name), instance = location)]
#[plcs_template]
fn dock(name: Text) {
    #[reference]
    let location = Location { name };
}

fn main() {}
