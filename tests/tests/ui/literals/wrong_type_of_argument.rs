use plcs_core::prelude::*;
use plcs_templates::oasis::shared_unit;

#[plcs_template]
fn litres() {
    shared_unit { unit: "Litre", unit_ecl_id: "urn:plcs:rdl:std", si_unit: 0 };
}

fn main() {}
