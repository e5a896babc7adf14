use plcs_core::prelude::*;

#[plcs_template]
fn site(name: Text) {
    bay { name };
}

#[plcs_template]
fn dock(name: Text) {
    site { name };
}

#[plcs_template]
fn bay(name: Text) {
    dock { name };
}

#[plcs_template]
fn port(name: Text) {
    dock { name };
}

fn main() {}
