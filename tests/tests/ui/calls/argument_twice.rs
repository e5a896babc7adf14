use plcs_core::ap239::Part;
use plcs_core::prelude::*;
use plcs_templates::oasis::assigning_reference_data;

#[plcs_template]
fn classified(items: Ref<Part>) {
    assigning_reference_data { items, class_name: "Spare", class_name: "Tool" };
}

fn main() {}
