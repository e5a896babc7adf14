//! The message that reports an item's move.

use plcs_core::ap239::{
    ActivityActual, ActivityMethod, DayInMonthNumber, HourInDay, LocationAssignment, Message,
    MinuteInHour, MonthInYearNumber, OffsetOrientation, ProductAsIndividualView, ProductAsRealized,
    SecondInMinute, YearNumber,
};
use plcs_core::prelude::*;

use crate::modavdex::{modavdexmessage, reportable_item};
use crate::oasis::{
    assigning_activity, assigning_location, assigning_time, representing_activity_actual,
    representing_typical_activity,
};

/// Makes a message saying that a serialized item has moved.
///
/// The message's content is the activity that moved the item. The item gets two location
/// assignments: the old place, dated with the departure, and the new place, dated with the arrival.
/// All times are in UTC, and `LITS` owns the identifiers of both places. Messages about the same
/// item share the item, its part and the organizations; the places are made anew each time.
///
/// # Differences from the published page
///
/// - The copy of the page that was available lacks most parameter names. All 44 come from the
///   page's example call, in its order. Minutes and seconds are optional, and `supplier` and `NSN`
///   default to `/NULL`.
/// - That copy also lacks the classes allowed for `activity_type`. The restriction here is that of
///   the parameter it is passed to, `type` of `representing_typical_activity`.
/// - The message holds its content through `Content_item_selected`, an entity that the ISO schema
///   lacks. The result is valid under the `dexlib` schema, which adds it, and not under `iso`. The
///   entity's name is in the entity lists of DEXs D003 and D011; its `contents` attribute and what
///   that admits are unconfirmed.
#[plcs_template(
    name = "MoDAvDEXmessage_geographical_change",
    short_name = "MoDAvmsg_geo_chg",
    context = "MoDAvDEX",
    revision = "1.14",
    status = "published"
)]
#[ordered(activity, to)]
#[ordered(from, to)]
#[ordered(to, sent)]
pub fn modavdexmessage_geographical_change(
    /// The identifier that the sender gives the message.
    #[param(example = "Msg_geo_change_1")]
    msg_identifier: Text,
    /// The year of sending.
    #[param(example = 2007)]
    sent_year: YearNumber,
    /// The month of sending, 1 to 12.
    #[param(example = 11)]
    sent_month: MonthInYearNumber,
    /// The day of sending, 1 to 31.
    #[param(example = 20)]
    sent_day: DayInMonthNumber,
    /// The hour of sending, 0 to 23.
    #[param(example = 14)]
    sent_hour: HourInDay,
    /// The minute of sending.
    #[param(example = 20)]
    sent_minute: Option<MinuteInHour>,
    /// The second of sending.
    #[param(example = 0.0)]
    sent_second: Option<SecondInMinute>,
    /// Who sends the message.
    #[param(example = "BigAirways Ltd")]
    sender_organization: Text,
    /// Who the message is for.
    #[param(example = "AircraftRepairs Ltd")]
    receiver_organization: Text,
    /// The contract under which the message is sent.
    #[param(example = "Ct-1")]
    contract_identifier: Text,
    /// The year of the data's extraction.
    #[param(example = 2007)]
    extract_year: YearNumber,
    /// The month of the data's extraction, 1 to 12.
    #[param(example = 12)]
    extract_month: MonthInYearNumber,
    /// The day of the data's extraction, 1 to 31.
    #[param(example = 20)]
    extract_day: DayInMonthNumber,
    /// The hour of the data's extraction, 0 to 23.
    #[param(example = 14)]
    extract_hour: HourInDay,
    /// The minute of the data's extraction.
    #[param(example = 18)]
    extract_minute: Option<MinuteInHour>,
    /// The second of the data's extraction.
    #[param(example = 0.0)]
    extract_second: Option<SecondInMinute>,
    /// The message's security marking, a class of `urn:plcs:rdl:LITS`.
    #[param(subclass_of = "ModAvDEX_Security_classification", example = "Unclassified")]
    security_class: ClassName,
    /// What the move is known by, or `/NULL` if it has no identifier.
    #[param(example = "/NULL")]
    activity_identifier: Text,
    /// Who carried out the move.
    #[param(example = "BigAirways Ltd")]
    activity_organization: Text,
    /// The year when the move began.
    #[param(example = 2007)]
    activity_year: YearNumber,
    /// The month when the move began, 1 to 12.
    #[param(example = 11)]
    activity_month: MonthInYearNumber,
    /// The day when the move began, 1 to 31.
    #[param(example = 20)]
    activity_day: DayInMonthNumber,
    /// The hour when the move began, 0 to 23.
    #[param(example = 5)]
    activity_hour: HourInDay,
    /// The minute when the move began.
    #[param(example = 30)]
    activity_minute: Option<MinuteInHour>,
    /// The second when the move began.
    #[param(example = 0.0)]
    activity_second: Option<SecondInMinute>,
    /// What kind of activity the move was.
    #[param(subclass_of = "Activity_method", example = "Typical_activity")]
    activity_type: ClassName,
    /// The serial number of the item that moved.
    #[param(example = "FastJet-00001")]
    serial_number: Text,
    /// The number of the part that the item is built to.
    #[param(example = "FastJet")]
    part_number: Text,
    /// The name of the organization that owns both numbers.
    #[param(default = "/NULL", example = "PlaneMaker Ltd")]
    supplier: Text,
    /// The part's NATO stock number.
    #[param(name = "NSN", default = "/NULL", example = "NSN-FastJet")]
    nsn: Text,
    /// The place that the item left.
    #[param(example = "HomeBase")]
    prev_loc_id: Text,
    /// The place that the item reached.
    #[param(example = "ForeignBase")]
    new_loc_id: Text,
    /// The year of departure.
    #[param(example = 2007)]
    from_year: YearNumber,
    /// The month of departure, 1 to 12.
    #[param(example = 11)]
    from_month: MonthInYearNumber,
    /// The day of departure, 1 to 31.
    #[param(example = 20)]
    from_day: DayInMonthNumber,
    /// The hour of departure, 0 to 23.
    #[param(example = 5)]
    from_hour: HourInDay,
    /// The minute of departure.
    #[param(example = 30)]
    from_minute: Option<MinuteInHour>,
    /// The second of departure.
    #[param(example = 0.0)]
    from_second: Option<SecondInMinute>,
    /// The year of arrival.
    #[param(example = 2007)]
    to_year: YearNumber,
    /// The month of arrival, 1 to 12.
    #[param(example = 11)]
    to_month: MonthInYearNumber,
    /// The day of arrival, 1 to 31.
    #[param(example = 20)]
    to_day: DayInMonthNumber,
    /// The hour of arrival, 0 to 23.
    #[param(example = 6)]
    to_hour: HourInDay,
    /// The minute of arrival.
    #[param(example = 20)]
    to_minute: Option<MinuteInHour>,
    /// The second of arrival.
    #[param(example = 0.0)]
    to_second: Option<SecondInMinute>,
) {
    /// The move is an actual activity of some kind.
    let typical = representing_typical_activity {
        id: "/NULL",
        id_class_name: "Activity_method_identification_code",
        id_ecl_id: "urn:plcs:rdl:std",
        id_owner: "/NULL",
        id_owner_class_name: "Organization_name",
        id_owner_ecl_id: "urn:plcs:rdl:std",
        r#type: activity_type,
        type_ecl_id: "urn:plcs:rdl:std",
    };
    /// The kind of activity that the move was.
    #[reference]
    let act_method: Ref<ActivityMethod> = typical.act_method;

    let actual = representing_activity_actual {
        id: activity_identifier,
        id_class_name: "Activity_identification_code",
        id_ecl_id: "urn:plcs:rdl:std",
        id_owner: activity_organization,
        id_owner_class_name: "Organization_name",
        id_owner_ecl_id: "urn:plcs:rdl:std",
        method: act_method,
        date_class_name: "Date_actual_start",
        date_ecl_id: "urn:plcs:rdl:std",
        year: activity_year,
        month: activity_month,
        day: activity_day,
        hour: activity_hour,
        minute: activity_minute,
        second: activity_second,
        sense: OffsetOrientation::Exact,
        hour_offset: 0,
        minute_offset: 0,
    };
    /// The move.
    #[reference]
    let act_act: Ref<ActivityActual> = actual.act_act;

    /// The message has that activity for its content.
    let envelope = modavdexmessage {
        msg_identifier,
        sent_year,
        sent_month,
        sent_day,
        sent_hour,
        sent_minute,
        sent_second,
        sender_organization,
        receiver_organization,
        contract_identifier,
        extract_year,
        extract_month,
        extract_day,
        extract_hour,
        extract_minute,
        extract_second,
        security_class,
        content: act_act,
    };
    /// The message.
    #[reference]
    let message: Ref<Message> = envelope.message;

    /// The item is the input of the activity.
    let item = reportable_item { serial_number, part_number, supplier, nsn };
    /// The item that moved, as built.
    #[reference]
    let par: Ref<ProductAsRealized> = item.par;
    /// The view of the item, which can carry properties.
    #[reference]
    let view: Ref<ProductAsIndividualView> = item.view;
    assigning_activity {
        role_class_name: "Activity_input",
        role_ecl_id: "urn:plcs:rdl:std",
        assigned_activity: act_act,
        items: par,
    };

    /// The item gets a stay at each of the two places.
    let destination = assigning_location {
        la_class_name: "End_location",
        la_ecl_id: "urn:plcs:rdl:std",
        loc_id: new_loc_id,
        loc_id_class_name: "Location_identification_code",
        loc_id_ecl_id: "urn:plcs:rdl:std",
        loc_org_id: "LITS",
        loc_org_id_class_name: "Organization_name",
        loc_org_id_ecl_id: "urn:plcs:rdl:std",
        entity_for_location: par,
    };
    /// The item's stay at the place that it reached.
    #[reference]
    let loc_to: Ref<LocationAssignment> = destination.locn_asst;

    let origin = assigning_location {
        la_class_name: "Start_location",
        la_ecl_id: "urn:plcs:rdl:std",
        loc_id: prev_loc_id,
        loc_id_class_name: "Location_identification_code",
        loc_id_ecl_id: "urn:plcs:rdl:std",
        loc_org_id: "LITS",
        loc_org_id_class_name: "Organization_name",
        loc_org_id_ecl_id: "urn:plcs:rdl:std",
        entity_for_location: par,
    };
    /// The item's stay at the place that it left.
    #[reference]
    let loc_from: Ref<LocationAssignment> = origin.locn_asst;

    /// The dates belong to the stays: arriving starts the new one, and leaving ends the old one.
    assigning_time {
        date_class_name: "Date_actual_start",
        date_ecl_id: "urn:plcs:rdl:std",
        year: to_year,
        month: to_month,
        day: to_day,
        hour: to_hour,
        minute: to_minute,
        second: to_second,
        sense: OffsetOrientation::Exact,
        hour_offset: 0,
        minute_offset: 0,
        items: loc_to,
    };
    assigning_time {
        date_class_name: "Date_actual_end",
        date_ecl_id: "urn:plcs:rdl:std",
        year: from_year,
        month: from_month,
        day: from_day,
        hour: from_hour,
        minute: from_minute,
        second: from_second,
        sense: OffsetOrientation::Exact,
        hour_offset: 0,
        minute_offset: 0,
        items: loc_from,
    };
}
