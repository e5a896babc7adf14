use plcs_core::ap239::PartVersion;
use plcs_core::prelude::*;

#[plcs_template]
fn version(part: Text) {
    PartVersion { of_product: part, ..IGNORE };
}

fn main() {}
