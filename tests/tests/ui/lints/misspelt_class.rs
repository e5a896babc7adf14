// Mistakes: 3
#![deny(deprecated)]

use plcs_core::ap239::Location;
use plcs_core::prelude::*;
use plcs_templates::oasis::{assigning_descriptor, assigning_reference_data};

#[plcs_template]
fn fires(
    #[param(default = "Date_actual_strat")] first: ClassName,
    #[param(subclass_of = "State_of_Approval")] second: ClassName,
) {
    let items = Location { ..IGNORE };
    assigning_reference_data { items, class_name: first };
    assigning_reference_data { items, class_name: second };
    assigning_reference_data { items, class_name: "Serial_identifcation_code" };
}

#[plcs_template]
fn neighbour(#[param(default = "Date_actual_survey")] first: ClassName) {
    let items = Location { ..IGNORE };
    assigning_reference_data { items, class_name: first };
    assigning_reference_data { items, class_name: "Aerial_survey_identification_code" };
    assigning_descriptor { descr: "Serial_identifcation_code", is_assigned_to: items };
}

#[plcs_template(allow(misspelt_class, reason = "the partner spells it so"))]
fn allowed() {
    let items = Location { ..IGNORE };
    assigning_reference_data { items, class_name: "Serial_identifcation_code" };
}

fn main() {}
