use plcs_core::ap239::Location;
use plcs_core::prelude::*;
use plcs_templates::oasis::assigning_descriptor;

#[plcs_template]
fn dock(name: Text) {
    #[reference]
    let location = Location { name }
    assigning_descriptor { descr: name, is_assigned_to: location };
}

#[plcs_template]
fn harbour(name: Text) {
    let first = dock { name };
    assigning_descriptor { descr: name, is_assigned_to: first.location };
}

fn main() {
    dock().name("A").instantiate(&mut DataSet::new()).unwrap().location();
}
