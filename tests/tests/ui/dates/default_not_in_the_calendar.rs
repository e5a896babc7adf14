use plcs_core::ap239::CalendarDate;
use plcs_core::prelude::*;

#[plcs_template]
fn day(#[param(default = "2026-02-30")] due: Date) {
    CalendarDate { year_component: due.year, month_component: due.month, day_component: due.day };
}

fn main() {}
