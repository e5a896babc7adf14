use plcs_core::ap239::Location;
use plcs_core::prelude::*;

#[plcs_template(allow(twin_block))]
fn dock(name: Text) {
    Location { name };
}

fn main() {}
