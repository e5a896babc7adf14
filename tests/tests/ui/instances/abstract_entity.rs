use plcs_core::ap239::File;
use plcs_core::prelude::*;

#[plcs_template]
fn scan() {
    File { ..IGNORE };
}

fn main() {}
