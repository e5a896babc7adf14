// Mistakes: 2
use plcs_core::ap239::{Location, PartVersion};
use plcs_core::prelude::*;

#[plcs_template]
fn dock(name: Text) {
    #[reference]
    let location = Location { nmae: name };
}

#[plcs_template]
fn version(name: Text) {
    PartVersion { of_product: dock { name }.location, ..IGNORE };
}

fn main() {}
