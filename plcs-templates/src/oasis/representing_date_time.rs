//! Moments: a date, a time of day and a time zone.

use plcs_core::ap239::{
    CalendarDate, DateTime, DayInMonthNumber, HourInDay, LocalTime, MinuteInHour,
    MonthInYearNumber, OffsetOrientation, SecondInMinute, TimeOffset, YearNumber,
};
use plcs_core::prelude::*;

/// Makes a date with a time of day and a time zone.
///
/// It is attached to nothing; `assigning_time` makes one and attaches it. The schema allows an
/// exact `sense` only with offsets of zero.
///
/// The inputs are published. The reference and the path are inferred.
#[plcs_template(short_name = "rep_date_time", context = "OASIS", status = "reconstructed")]
pub fn representing_date_time(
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
) {
    let date = CalendarDate { year_component: year, month_component: month, day_component: day };
    let zone = TimeOffset { hour_offset, minute_offset, sense };
    let time = LocalTime {
        hour_component: hour,
        minute_component: minute,
        second_component: second,
        zone,
    };
    /// The date and the time together.
    #[reference]
    let date_time = DateTime { date_component: date, time_component: time };
}
