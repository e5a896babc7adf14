use plcs_core::ap239::{Part, PartVersion};
use plcs_core::prelude::*;

#[plcs_template]
fn version(part: Part) {
    PartVersion { of_product: part, ..IGNORE };
}

fn main() {}
