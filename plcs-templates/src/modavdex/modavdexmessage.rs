//! The envelope common to MoDAvDEX messages.

use plcs_core::ap239::{
    ContentItemSelected, DayInMonthNumber, HourInDay, Message, MessageContentItem, MinuteInHour,
    MonthInYearNumber, OffsetOrientation, SecondInMinute, YearNumber,
};
use plcs_core::prelude::*;

use crate::oasis::{
    assigning_contract, assigning_identification, assigning_organization,
    assigning_security_classification, assigning_time,
};

/// Wraps an instance in a message with sender, receiver, times and contract.
///
/// Both times are in UTC.
///
/// The names of the inputs and the reference `message` are published. The path is inferred, and the
/// roles `Sender_of` and `Receiver_of` in it are unconfirmed. It uses `Content_item_selected`,
/// which the `dexlib` schema has and the `iso` schema lacks; that entity's `contents` attribute is
/// unconfirmed too.
#[plcs_template(
    name = "MoDAvDEXmessage",
    short_name = "MoDAvmsg",
    context = "MoDAvDEX",
    status = "reconstructed"
)]
pub fn modavdexmessage(
    /// The identifier that the sender gives the message.
    #[param(example = "M-1")]
    msg_identifier: Text,
    /// The year of sending.
    #[param(example = 2026)]
    sent_year: YearNumber,
    /// The month of sending, 1 to 12.
    #[param(example = 3)]
    sent_month: MonthInYearNumber,
    /// The day of sending, 1 to 31.
    #[param(example = 5)]
    sent_day: DayInMonthNumber,
    /// The hour of sending, 0 to 23.
    #[param(example = 9)]
    sent_hour: HourInDay,
    /// The minute of sending.
    sent_minute: Option<MinuteInHour>,
    /// The second of sending.
    sent_second: Option<SecondInMinute>,
    /// Who sends the message.
    #[param(example = "Carrick Depot")]
    sender_organization: Text,
    /// Who the message is for.
    #[param(example = "Northmoor Air Services")]
    receiver_organization: Text,
    /// The contract under which the message is sent.
    #[param(example = "C-77")]
    contract_identifier: Text,
    /// The year of the data's extraction.
    #[param(example = 2026)]
    extract_year: YearNumber,
    /// The month of the data's extraction, 1 to 12.
    #[param(example = 3)]
    extract_month: MonthInYearNumber,
    /// The day of the data's extraction, 1 to 31.
    #[param(example = 5)]
    extract_day: DayInMonthNumber,
    /// The hour of the data's extraction, 0 to 23.
    #[param(example = 9)]
    extract_hour: HourInDay,
    /// The minute of the data's extraction.
    extract_minute: Option<MinuteInHour>,
    /// The second of the data's extraction.
    extract_second: Option<SecondInMinute>,
    /// The message's security marking, a class of `urn:plcs:rdl:LITS`.
    #[param(example = "Unclassified")]
    security_class: ClassName,
    /// The instance that the message reports.
    content: Ref<MessageContentItem>,
) {
    let selected = ContentItemSelected { contents: content, ..IGNORE };
    /// The message.
    #[reference]
    let message = Message { contains: selected, ..IGNORE };
    assigning_identification {
        items: message,
        id: msg_identifier,
        id_class_name: "Message_identification_code",
        org_id: sender_organization,
    };

    assigning_time {
        items: message,
        date_class_name: "Date_message_sent",
        year: sent_year,
        month: sent_month,
        day: sent_day,
        hour: sent_hour,
        minute: sent_minute,
        second: sent_second,
        sense: OffsetOrientation::Exact,
        hour_offset: 0,
        minute_offset: 0,
    };
    assigning_time {
        items: message,
        date_class_name: "Date_actual_extraction",
        year: extract_year,
        month: extract_month,
        day: extract_day,
        hour: extract_hour,
        minute: extract_minute,
        second: extract_second,
        sense: OffsetOrientation::Exact,
        hour_offset: 0,
        minute_offset: 0,
    };

    assigning_organization {
        items: message,
        org_id: sender_organization,
        org_id_class_name: "Organization_name",
        org_assgn_class_name: "Sender_of",
    };
    assigning_organization {
        items: message,
        org_id: receiver_organization,
        org_id_class_name: "Organization_name",
        org_assgn_class_name: "Receiver_of",
    };

    assigning_contract { items: message, cnt_id: contract_identifier, cnt_org_id: "/NULL" };
    assigning_security_classification {
        items: message,
        security_class_name: security_class,
        security_ecl_id: "urn:plcs:rdl:LITS",
    };
}
