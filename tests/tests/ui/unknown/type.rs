use plcs_core::ap239::PartVersion;
use plcs_core::prelude::*;

#[plcs_template]
fn version(part: Ref<Prat>) {
    PartVersion { of_product: part, ..IGNORE };
}

fn main() {}
