use plcs_core::ap239::Location;
use plcs_core::prelude::*;

#[plcs_template]
fn dock(name: Text) {
    #[reference]
    let mut location = Location { name };
}

fn main() {
    dock().name("North").instantiate(&mut DataSet::new()).unwrap().location();
}
