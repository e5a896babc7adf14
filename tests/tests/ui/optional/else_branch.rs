use plcs_core::ap239::{Location, Organization};
use plcs_core::prelude::*;

#[plcs_template]
fn dock(name: Option<Text>) {
    if let Some(name) = name {
        Location { name };
    } else {
        Organization { name: "Dock" };
    }
}

fn main() {}
