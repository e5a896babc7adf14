use plcs_core::ap239::{CalendarDate, IdentificationAssignment};
use plcs_core::prelude::*;

#[plcs_template]
fn numbered_date(date: Ref<CalendarDate>) {
    IdentificationAssignment { items: date, ..IGNORE };
}

fn main() {}
