use plcs_core::ap239::Location;
use plcs_core::prelude::*;

#[plcs_template]
fn dock(id: Text) {
    Location { name: format!("Dock {id}") };
}

fn main() {}
