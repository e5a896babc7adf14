use plcs_core::ap239::CalendarDate;
use plcs_core::prelude::*;

#[plcs_template]
fn day(due: Date) {
    CalendarDate { year_component: due.yaer, month_component: due.month, day_component: due.day };
}

fn main() {}
