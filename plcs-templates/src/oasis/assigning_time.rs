//! A moment in the life of an instance.

use plcs_core::ap239::{
    DateOrDateTimeAssignment, DateOrDateTimeItem, DayInMonthNumber, HourInDay, MinuteInHour,
    MonthInYearNumber, OffsetOrientation, SecondInMinute, YearNumber,
};
use plcs_core::prelude::*;

use crate::oasis::{assigning_reference_data, representing_date_time};

/// Attaches a date and time to an instance, in a role such as actual start.
///
/// For a day with no time, use `assigning_calendar_date`.
///
/// The names of the inputs are published. Their defaults and restrictions, the reference and the
/// path are inferred.
#[plcs_template(short_name = "asg_time", context = "OASIS", status = "reconstructed")]
pub fn assigning_time(
    /// What the moment marks, such as `Date_actual_start`.
    #[param(
        subclass_of = "Date_or_date_time_assignment",
        subclass_of = "Date_time",
        subclass_of = "Local_time",
        example = "Date_actual_start"
    )]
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
    /// The hour to record, 0 to 23.
    #[param(example = 9)]
    hour: HourInDay,
    /// The minute to record.
    #[param(example = 20)]
    minute: Option<MinuteInHour>,
    /// The second to record.
    second: Option<SecondInMinute>,
    /// Whether the time zone is ahead of UTC, behind it or exactly on it.
    #[param(example = "ahead")]
    sense: OffsetOrientation,
    /// The whole hours between the time zone and UTC.
    #[param(example = 1)]
    hour_offset: i64,
    /// The minutes between the time zone and UTC, beyond `hour_offset`.
    minute_offset: Option<i64>,
    /// The instance that the moment concerns.
    items: Ref<DateOrDateTimeItem>,
) {
    let moment = representing_date_time {
        year,
        month,
        day,
        hour,
        minute,
        second,
        sense,
        hour_offset,
        minute_offset,
    };
    /// The link from the moment to the instance.
    #[reference]
    let time_assgn = DateOrDateTimeAssignment { assigned_date: moment.date_time, items, ..IGNORE };
    assigning_reference_data {
        items: time_assgn,
        class_name: date_class_name,
        ecl_id: date_ecl_id,
    };
}
