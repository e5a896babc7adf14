use plcs_core::ap239::{Part, PartVersion};
use plcs_core::prelude::*;

#[plcs_template]
fn version() {
    PartVersion { of_product: Part { ..IGNORE }, ..IGNORE };
}

fn main() {}
