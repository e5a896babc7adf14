use plcs_core::ap239::TimeOffset;
use plcs_core::prelude::*;

#[plcs_template]
fn utc() {
    TimeOffset { hour_offset: 0, sense: "level" };
}

fn main() {}
