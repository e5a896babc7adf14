use plcs_core::ap239::CalendarDate;
use plcs_core::prelude::*;
use plcs_templates::oasis::assigning_identification;

#[plcs_template]
#[characterization(name = "Where", on = date, template = assigning_identification, about = "")]
fn day(due: Date) {
    #[reference]
    let date =
        CalendarDate { year_component: due.year, month_component: due.month, day_component: due.day };
}

fn main() {}
