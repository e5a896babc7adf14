// Mistakes: 5
use plcs_core::ap239::CalendarDate;
use plcs_core::prelude::*;
use plcs_templates::oasis::assigning_calendar_date;

#[plcs_template]
fn due(date: Ref<CalendarDate>) {
    assigning_calendar_date { items: date, date_class_name: "Owner_of", yaer: 2024, month: 13 };
}

fn main() {}
