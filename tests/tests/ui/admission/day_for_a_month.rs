use plcs_core::ap239::{CalendarDate, DayInMonthNumber};
use plcs_core::prelude::*;

#[plcs_template]
fn first_of(day: DayInMonthNumber) {
    CalendarDate { year_component: 2024, month_component: day, day_component: 1 };
}

fn main() {}
