use plcs_core::ap239::{CalendarDate, DayInMonthNumber, MonthInYearNumber, YearNumber};
use plcs_core::prelude::*;

#[plcs_template]
#[ordered(start, edn)]
fn span(start_year: YearNumber, end_year: YearNumber, month: MonthInYearNumber, day: DayInMonthNumber) {
    CalendarDate { year_component: start_year, month_component: month, day_component: day };
    CalendarDate { year_component: end_year, month_component: month, day_component: day };
}

fn main() {}
