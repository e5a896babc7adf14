use plcs_core::ap239::CalendarDate;
use plcs_core::prelude::*;

#[plcs_template]
fn day(year: u32) {
    CalendarDate { year_component: year, month_component: 1, day_component: 1 };
}

fn main() {}
