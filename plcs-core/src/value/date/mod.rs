//! `Date` and `Timestamp`: one parameter for a day, or for a time with its zone.

#[cfg(feature = "jiff")]
mod jiff;

use super::conversions::arguments;
use super::{Field, Given};
use crate::report::{Code, Error, Finding};
use crate::schema::{TypeId, id};
use crate::store::{Cell, Store, View};
use plcs_base::dates::{self, Fields};
use plcs_base::wording::excerpt;
use serde_core::{Deserialize, Deserializer, Serialize, Serializer, de};
use std::fmt;
use std::str::FromStr;

/// A day of the Gregorian calendar, in the years 0 to 9999. As text it is `2026-03-05`.
///
/// With the feature `jiff`, it converts to and from `jiff::civil::Date`.
///
/// ```
/// use plcs_core::Date;
///
/// assert_eq!("2026-03-05".parse::<Date>()?, Date::new(2026, 3, 5)?);
/// assert!(Date::new(2026, 2, 30).is_err());
/// # Ok::<(), plcs_core::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Date {
    year: u16,
    month: u8,
    day: u8,
}

/// A time of day on a date, with its offset from UTC. As text it is `2026-03-05T09:20+01:00`.
///
/// It is as precise as it is written: the seconds may be left out, and then the minutes too. Two are
/// equal if they are written alike. With the feature `jiff`, it converts to and from `jiff::ZonedDateTime`
/// and `jiff::Timestamp`.
///
/// ```
/// use plcs_core::{Date, Timestamp};
///
/// let arrived: Timestamp = "2026-03-05T09:20+01:00".parse()?;
/// assert_eq!(arrived, Timestamp::new(Date::new(2026, 3, 5)?, 9, 20, 60)?);
/// assert_eq!(arrived.with_second(7.5)?.to_string(), "2026-03-05T09:20:07.5+01:00");
/// # Ok::<(), plcs_core::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Timestamp {
    date: Date,
    hour: u8,
    minute: Option<u8>,
    /// The bits of a real.
    second: Option<u64>,
    offset: i16,
}

impl Date {
    /// The date with these parts.
    ///
    /// # Errors
    ///
    /// If the calendar has no such day.
    pub fn new(year: i64, month: i64, day: i64) -> Result<Self, Error> {
        format!("{year:04}-{month:02}-{day:02}").parse()
    }

    /// The year.
    pub fn year(self) -> i64 {
        self.year.into()
    }

    /// The month, from 1.
    pub fn month(self) -> i64 {
        self.month.into()
    }

    /// The day of the month, from 1.
    pub fn day(self) -> i64 {
        self.day.into()
    }

    fn of(Fields { date: [year, month, day], .. }: Fields) -> Self {
        Self { year: year as u16, month: month as u8, day: day as u8 }
    }
}

impl Timestamp {
    /// A time to the minute, in a zone that is `offset_minutes` ahead of UTC.
    ///
    /// # Errors
    ///
    /// If no clock shows that time, or the offset is a day or more.
    pub fn new(date: Date, hour: i64, minute: i64, offset_minutes: i64) -> Result<Self, Error> {
        spelt(date, hour, Some(minute), None, offset_minutes).parse()
    }

    /// The same time with these seconds.
    ///
    /// # Errors
    ///
    /// Unless they are from 0 to 60.
    pub fn with_second(self, second: f64) -> Result<Self, Error> {
        spelt(
            self.date,
            self.hour(),
            self.minute().or(Some(0)),
            Some(second),
            self.offset_minutes(),
        )
        .parse()
    }

    /// The date, in its own zone.
    pub fn date(self) -> Date {
        self.date
    }

    /// The hour, from 0 to 23.
    pub fn hour(self) -> i64 {
        self.hour.into()
    }

    /// The minute, if it is given.
    pub fn minute(self) -> Option<i64> {
        self.minute.map(i64::from)
    }

    /// The second, if it is given.
    pub fn second(self) -> Option<f64> {
        self.second.map(f64::from_bits)
    }

    /// How many minutes its zone is ahead of UTC.
    pub fn offset_minutes(self) -> i64 {
        self.offset.into()
    }

    fn of(fields: Fields) -> Self {
        let clock =
            fields.clock.unwrap_or(dates::Clock { hour: 0, minute: None, second: None, offset: 0 });
        Self {
            date: Date::of(fields),
            hour: clock.hour as u8,
            minute: clock.minute.map(|minute| minute as u8),
            second: clock.second.and_then(|digits| digits.parse().ok()).map(f64::to_bits),
            offset: clock.offset as i16,
        }
    }
}

pub(crate) fn date_fields(text: &str, ty: TypeId) -> Result<Fields<'_>, Finding> {
    dates::parse(text, ty)
        .map_err(|fault| Finding::error(Code::Date, format!("'{}' {fault}", excerpt(text))))
}

/// The text of a date or a time, from the cells of its parts. `None` if they make none.
pub(crate) fn date_of_parts(store: &Store, parts: &[Cell]) -> Option<String> {
    let whole = |at: usize| {
        store
            .as_number(parts[at])
            .filter(|value| value.fract() == 0.0 && value.abs() < 1e6)
            .map(|value| value as i64)
    };
    let date = Date::new(whole(0)?, whole(1)?, whole(2)?).ok()?;
    if parts.len() == 3 {
        return Some(date.to_string());
    }
    let minutes =
        if parts[dates::MINUTE_OFFSET].is_set() { whole(dates::MINUTE_OFFSET)? } else { 0 };
    let distance =
        whole(7).filter(|&hours| hours >= 0 && (0..60).contains(&minutes))? * 60 + minutes;
    let offset = match store.view(parts[dates::SENSE]) {
        View::Enumeration("AHEAD") => distance,
        View::Enumeration("BEHIND") => -distance,
        _ => Some(distance).filter(|&distance| distance == 0)?,
    };
    let second = store.as_number(parts[5]);
    let text = spelt(date, whole(3)?, whole(4), second, offset);
    ((second.is_none() || parts[4].is_set()) && dates::parse(&text, id::TIMESTAMP).is_ok())
        .then_some(text)
}

fn spelt(date: Date, hour: i64, minute: Option<i64>, second: Option<f64>, offset: i64) -> String {
    let minute = minute.map(|minute| format!(":{minute:02}")).unwrap_or_default();
    let second = second
        .map(|second| format!(":{}{}", if second < 10.0 { "0" } else { "" }, second + 0.0))
        .unwrap_or_default();
    let (sign, distance) = (if offset < 0 { '-' } else { '+' }, offset.unsigned_abs());
    let zone = if offset == 0 {
        "Z".to_owned()
    } else {
        format!("{sign}{:02}:{:02}", distance / 60, distance % 60)
    };
    format!("{date}T{hour:02}{minute}{second}{zone}")
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{:04}-{:02}-{:02}", self.year, self.month, self.day))
    }
}

impl fmt::Display for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&spelt(self.date, self.hour(), self.minute(), self.second(), self.offset_minutes()))
    }
}

/// All that goes by way of the text.
macro_rules! as_text {
    ($($name:ident = $id:expr),*) => {$(
        arguments! {
            $name => $name = |value| Given::Text(value.to_string().into());
        }

        impl FromStr for $name {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self, Error> {
                date_fields(text.trim(), $id).map(Self::of).map_err(|fault| Error::invalid([fault]))
            }
        }

        impl Field for $name {
            fn to_given(&self) -> Given<'_> {
                Given::Text(self.to_string().into())
            }

            fn from_given(given: Given<'_>) -> Self {
                Self::of(dates::parse(&given.spelt(), $id).unwrap_or(Fields { date: [1970, 1, 1], clock: None }))
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, f)
            }
        }

        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let text = String::deserialize(deserializer)?;
                date_fields(&text, $id).map(Self::of).map_err(|fault| de::Error::custom(fault.message()))
            }
        }
    )*};
}

as_text!(Date = id::DATE, Timestamp = id::TIMESTAMP);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_is_written_as_precisely_as_it_was_read() {
        for (text, written) in [
            ("2026-03-05T09Z", "2026-03-05T09Z"),
            ("2026-03-05 09:20+00:00", "2026-03-05T09:20Z"),
            ("2026-03-05t09:20:00-0330", "2026-03-05T09:20:00-03:30"),
            ("0001-12-31T23:59:60.0+01", "0001-12-31T23:59:60+01:00"),
            ("2024-02-29T00:00:01.2345678901234567Z", "2024-02-29T00:00:01.2345678901234567Z"),
        ] {
            assert_eq!(text.parse::<Timestamp>().unwrap().to_string(), written);
        }
    }

    #[test]
    fn what_is_no_time_is_refused_by_name() {
        for (text, cause) in [
            ("2026-03-05T09:20", "no time zone"),
            ("2026-02-29T09:20Z", "no such day"),
            ("2026-03-05T24:00Z", "no clock"),
            ("2026-03-05T09:20:60.5Z", "no clock"),
            ("2026-03-05T09:20+24:00", "no clock"),
            ("2026-03-05", "in the form"),
            ("2026-03-05T09:2é", "in the form"),
            ("", "in the form"),
        ] {
            let error = text.parse::<Timestamp>().unwrap_err().to_string();
            assert!(error.contains(cause), "{error}");
        }
        assert!(
            [Date::new(-1, 1, 1), Date::new(10_000, 1, 1), Date::new(2026, 13, 1)]
                .iter()
                .all(Result::is_err)
        );
    }
}
