use plcs_core::ap239::Activity;
use plcs_core::prelude::*;
use plcs_templates::oasis::assigning_calendar_date;

#[plcs_template]
fn due(items: Ref<Activity>) {
    assigning_calendar_date {
        items,
        date_class_name: "Date_planned_end",
        year: 2024,
        month: 1,
        day: 32,
    };
}

fn main() {}
