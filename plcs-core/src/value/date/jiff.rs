//! Conversions to and from jiff's types.

use super::{Date, Timestamp};
use crate::report::{Code, Error, Finding};
use ::jiff::tz::{Offset, TimeZone};
use ::jiff::{ZonedDateTime, civil};

impl From<Date> for civil::Date {
    fn from(date: Date) -> Self {
        // jiff has every day of the years 0 to 9999.
        Self::new(date.year as i16, date.month as i8, date.day as i8).unwrap_or_default()
    }
}

/// Fails before the year 0.
impl TryFrom<civil::Date> for Date {
    type Error = Error;

    fn try_from(date: civil::Date) -> Result<Self, Error> {
        Self::new(date.year().into(), date.month().into(), date.day().into())
    }
}

/// Keeps the offset, and drops the zone's name. Fails before the year 0, and for an offset with seconds.
impl TryFrom<&ZonedDateTime> for Timestamp {
    type Error = Error;

    fn try_from(time: &ZonedDateTime) -> Result<Self, Error> {
        let offset = time.offset().seconds();
        if offset % 60 != 0 {
            return Err(refusal(format_args!("the offset of {time} is not of whole minutes")));
        }
        let to_the_minute = Self::new(
            time.date().try_into()?,
            time.hour().into(),
            time.minute().into(),
            (offset / 60).into(),
        )?;
        to_the_minute.with_second(
            (f64::from(time.second()) * 1e9 + f64::from(time.subsec_nanosecond())) / 1e9,
        )
    }
}

/// As from a reference.
impl TryFrom<ZonedDateTime> for Timestamp {
    type Error = Error;

    fn try_from(time: ZonedDateTime) -> Result<Self, Error> {
        Self::try_from(&time)
    }
}

/// The time in UTC. Fails before the year 0.
impl TryFrom<::jiff::Timestamp> for Timestamp {
    type Error = Error;

    fn try_from(time: ::jiff::Timestamp) -> Result<Self, Error> {
        time.to_zoned_datetime(TimeZone::UTC).try_into()
    }
}

/// What is left out counts as 0, and a leap second as the one before it. Fails at the very end of the year 9999.
impl TryFrom<Timestamp> for ZonedDateTime {
    type Error = Error;

    fn try_from(time: Timestamp) -> Result<Self, Error> {
        const BILLION: i64 = 1_000_000_000;
        let given = time.second().unwrap_or(0.0);
        let most = 60 * BILLION - i64::from(given < 60.0);
        let nanoseconds = ((given * 1e9).round() as i64).min(most);
        let (second, fraction) =
            ((nanoseconds / BILLION).min(59) as i8, (nanoseconds % BILLION) as i32);
        let clock =
            civil::Time::new(time.hour as i8, time.minute.unwrap_or(0) as i8, second, fraction)
                .map_err(refusal)?;
        let zone =
            TimeZone::fixed(Offset::from_seconds(i32::from(time.offset) * 60).map_err(refusal)?);
        civil::Date::from(time.date).to_datetime(clock).to_zoned_datetime(zone).map_err(refusal)
    }
}

/// By way of `ZonedDateTime`.
impl TryFrom<Timestamp> for ::jiff::Timestamp {
    type Error = Error;

    fn try_from(time: Timestamp) -> Result<Self, Error> {
        ZonedDateTime::try_from(time).map(|zoned| zoned.timestamp())
    }
}

fn refusal(cause: impl std::fmt::Display) -> Error {
    Error::invalid([Finding::error(Code::Date, cause.to_string())])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_and_its_date_go_there_and_back() {
        let ours: Timestamp = "2026-03-05T00:20:07.123456789+05:45".parse().unwrap();
        let theirs = ZonedDateTime::try_from(ours).unwrap();
        assert_eq!(Timestamp::try_from(&theirs).unwrap(), ours);
        assert_eq!(
            Timestamp::try_from(theirs.timestamp()).unwrap().to_string(),
            "2026-03-04T18:35:07.123456789Z"
        );
        assert_eq!(Date::try_from(civil::Date::from(ours.date())).unwrap(), ours.date());
        assert!(Date::try_from(civil::date(-1, 1, 1)).is_err());
    }
}
