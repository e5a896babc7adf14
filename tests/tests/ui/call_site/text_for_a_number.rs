use plcs_templates::oasis::assigning_calendar_date;

fn main() {
    let _ = assigning_calendar_date().year("2024");
}
