//! Reads any text as a date, in a cell and in ISO 8601. One that is read must come back from its own spelling.

#![no_main]

#[allow(dead_code)]
#[path = "../../plcs-tables/src/cell/dates.rs"]
mod dates;

use dates::{DateOrder, Stamp};
use plcs_core::{Date, Timestamp};

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(date) = text.parse::<Date>() {
        assert_eq!(date.to_string().parse().ok(), Some(date));
    }
    if let Ok(time) = text.parse::<Timestamp>() {
        assert_eq!(time.to_string().parse().ok(), Some(time));
    }
    for order in [None, Some(DateOrder::DayFirst), Some(DateOrder::MonthFirst)] {
        if let Ok(stamp) = Stamp::parse(text, order, || None)
            && let Ok(iso) = stamp.iso(stamp.time.is_some())
            && stamp.date.is_some_and(|date| date.year() >= 1000)
        {
            assert_eq!(Stamp::parse(&iso, None, || None).ok(), Some(stamp), "{iso}");
        }
    }
    dates::may_be_a_range(text);
});
