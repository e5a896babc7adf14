use plcs_core::ap239::{Location, Organization};
use plcs_core::prelude::*;

#[plcs_template]
fn depot(name: Text) {
    #[reference]
    let site: Ref<Organization> = Location { name };
}

fn main() {}
