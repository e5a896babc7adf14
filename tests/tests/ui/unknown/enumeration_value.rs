use plcs_core::ap239::{OffsetOrientation, TimeOffset};
use plcs_core::prelude::*;

#[plcs_template]
fn utc() {
    TimeOffset { hour_offset: 0, sense: OffsetOrientation::Exakt };
}

fn main() {}
