use plcs_core::ap239::Location;
use plcs_core::prelude::*;

#[plcs_template]
#[unique(name = "One dock per name", key(nmae), instance = location)]
fn dock(name: Text) {
    #[reference]
    let location = Location { name };
}

fn main() {}
