use plcs_core::ap239::Message;
use plcs_core::prelude::*;
use plcs_templates::oasis::assigning_calendar_date;

#[plcs_template]
fn dock(opened: Timestamp) {
    let items = Message { ..IGNORE };
    assigning_calendar_date { items, date_class_name: "Date_actual_start", ..opened };
}

fn main() {}
