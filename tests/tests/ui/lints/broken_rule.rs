// Mistakes: 2
#![deny(deprecated)]

use plcs_core::ap239::{CalendarDate, OffsetOrientation, TimeOffset, YearNumber};
use plcs_core::prelude::*;

#[plcs_template]
fn fires(year: YearNumber) {
    TimeOffset { hour_offset: 24, sense: OffsetOrientation::Ahead };
    CalendarDate { year_component: year, month_component: 4, day_component: 31 };
}

#[plcs_template]
fn neighbour(year: YearNumber, hours: i64) {
    TimeOffset { hour_offset: 23, sense: OffsetOrientation::Ahead };
    TimeOffset { hour_offset: hours, sense: OffsetOrientation::Exact };
    CalendarDate { year_component: year, month_component: 2, day_component: 29 };
}

fn main() {}
