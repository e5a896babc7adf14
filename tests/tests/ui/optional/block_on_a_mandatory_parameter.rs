use plcs_core::ap239::Location;
use plcs_core::prelude::*;

#[plcs_template]
fn dock(name: Text) {
    if let Some(name) = name {
        Location { name };
    }
}

fn main() {}
