//! Work that has really taken place.

use plcs_core::ap239::{
    ActivityActual, ActivityMethod, DayInMonthNumber, HourInDay, MinuteInHour, MonthInYearNumber,
    OffsetOrientation, SecondInMinute, YearNumber,
};
use plcs_core::prelude::*;

use crate::oasis::{assigning_identification, assigning_time};

/// Records an activity that took place, with its method and its time.
///
/// Every call makes a new activity. There is no uniqueness constraint, since any number of unnamed
/// activities may have `/NULL` for an identifier.
///
/// The names of the inputs and the reference `act_act` are published. The defaults, the
/// restrictions and the path are inferred.
#[plcs_template(short_name = "rep_act_act", context = "OASIS", status = "reconstructed")]
pub fn representing_activity_actual(
    /// The activity's identifier, or `/NULL` if it has none.
    #[param(example = "MV-1")]
    id: Text,
    /// What kind of identifier `id` is.
    #[param(default = "Activity_identification_code", subclass_of = "Identifier_type")]
    id_class_name: ClassName,
    /// The library that defines `id_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    id_ecl_id: Urn,
    /// The name or code of the organization that owns `id`.
    #[param(example = "Carrick Depot")]
    id_owner: Text,
    /// What kind of name or code `id_owner` is.
    #[param(
        default = "Organization_name",
        subclass_of = "Organization_identification_code",
        subclass_of = "Organization_name"
    )]
    id_owner_class_name: ClassName,
    /// The library that defines `id_owner_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    id_owner_ecl_id: Urn,
    /// The kind of work that was done.
    method: Ref<ActivityMethod>,
    /// Which point of the activity the date and time mark.
    #[param(default = "Date_actual_start", subclass_of = "Date_or_date_time_assignment")]
    date_class_name: ClassName,
    /// The library that defines `date_class_name`.
    #[param(default = "urn:plcs:rdl:std")]
    date_ecl_id: Urn,
    /// The year of the activity.
    #[param(example = 2026)]
    year: YearNumber,
    /// The month of the activity, 1 to 12.
    #[param(example = 3)]
    month: MonthInYearNumber,
    /// The day of the activity, 1 to 31.
    #[param(example = 5)]
    day: DayInMonthNumber,
    /// The hour of the activity, 0 to 23.
    #[param(example = 9)]
    hour: HourInDay,
    /// The minute of the activity.
    #[param(example = 20)]
    minute: Option<MinuteInHour>,
    /// The second of the activity.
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
    /// The activity.
    #[reference]
    let act_act = ActivityActual { chosen_method: method, ..IGNORE };
    assigning_identification {
        items: act_act,
        id,
        id_class_name,
        id_ecl_id,
        org_id: id_owner,
        org_id_class_name: id_owner_class_name,
        org_id_ecl_id: id_owner_ecl_id,
    };
    assigning_time {
        items: act_act,
        date_class_name,
        date_ecl_id,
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
}
