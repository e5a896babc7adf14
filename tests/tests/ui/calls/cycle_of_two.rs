use plcs_core::prelude::*;

#[plcs_template]
fn dock(name: Text) {
    #[reference]
    let location = bay { name }.location;
}

#[plcs_template]
fn bay(name: Text) {
    #[reference]
    let location = dock { name }.location;
}

fn main() {}
