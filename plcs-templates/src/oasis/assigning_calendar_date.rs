//! A day in the life of an instance.

use plcs_core::ap239::{
    CalendarDate, DateOrDateTimeAssignment, DateOrDateTimeItem, DayInMonthNumber,
    MonthInYearNumber, YearNumber,
};
use plcs_core::prelude::*;

use crate::oasis::assigning_reference_data;

/// Attaches a date to an instance, in a role such as planned start.
///
/// To give the time of day as well, use `assigning_time`.
///
/// The inputs and the reference `date_assgn` are published. The default of `date_ecl_id` is this
/// crate's choice, and the path is inferred.
#[plcs_template(short_name = "asg_cdate", context = "OASIS", status = "reconstructed")]
pub fn assigning_calendar_date(
    /// What the date marks, such as `Date_planned_start`.
    #[param(subclass_of = "Date_or_date_time_assignment", example = "Date_planned_start")]
    date_class_name: ClassName,
    /// The library that defines `date_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    date_ecl_id: Urn,
    /// The year to record.
    #[param(example = 2026)]
    year: YearNumber,
    /// The month to record, 1 to 12.
    #[param(example = 3)]
    month: MonthInYearNumber,
    /// The day to record, 1 to 31.
    #[param(example = 5)]
    day: DayInMonthNumber,
    /// The instance that the date concerns.
    items: Ref<DateOrDateTimeItem>,
) {
    let date = CalendarDate { year_component: year, month_component: month, day_component: day };
    /// The link from the date to the instance.
    #[reference]
    let date_assgn = DateOrDateTimeAssignment { assigned_date: date, items, ..IGNORE };
    assigning_reference_data {
        items: date_assgn,
        class_name: date_class_name,
        ecl_id: date_ecl_id,
    };
}
