use plcs_core::ap239::Location;
use plcs_core::prelude::*;

#[plcs_template]
fn dock(name: Option<Text>) {
    if let Some(name) = name {
        #[reference]
        let location = Location { name };
    }
}

fn main() {
    dock().instantiate(&mut DataSet::new()).unwrap().location();
}
