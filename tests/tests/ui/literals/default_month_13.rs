use plcs_core::ap239::{CalendarDate, MonthInYearNumber};
use plcs_core::prelude::*;

#[plcs_template]
fn new_year(#[param(default = 13)] month: MonthInYearNumber) {
    CalendarDate { year_component: 2024, month_component: month, day_component: 1 };
}

fn main() {}
