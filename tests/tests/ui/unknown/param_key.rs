use plcs_core::ap239::Location;
use plcs_core::prelude::*;

#[plcs_template]
fn dock(#[param(defualt = "Dock")] name: Text) {
    Location { name };
}

fn main() {
    dock().instantiate(&mut DataSet::new()).unwrap();
}
