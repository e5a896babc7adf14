use plcs_core::ap239::CartesianPoint;
use plcs_core::prelude::*;

#[plcs_template]
fn point() {
    CartesianPoint { coordinates: [1, 2, 3, 4], ..IGNORE };
}

fn main() {}
