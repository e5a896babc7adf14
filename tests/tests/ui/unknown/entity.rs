use plcs_core::prelude::*;

#[plcs_template]
fn dock(name: Text) {
    Locaton { name };
}

fn main() {}
