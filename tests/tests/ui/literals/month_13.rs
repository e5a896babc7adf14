use plcs_core::ap239::CalendarDate;
use plcs_core::prelude::*;

#[plcs_template]
fn new_year() {
    CalendarDate { year_component: 2024, month_component: 13, day_component: 1 };
}

fn main() {}
