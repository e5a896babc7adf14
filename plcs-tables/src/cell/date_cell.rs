//! What a workbook holds in a cell that it shows as a date or a time.

use super::dates::{Stamp, Time, TimeZone};
use calamine::ExcelDateTime;
use jiff::civil::{self, Date, DateTime};
use jiff::{SignedDuration, Unit};
use plcs_core::{Code, Finding};

/// It is rounded to the millisecond, as spreadsheets show it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DateCell {
    /// With the minutes that its zone is ahead of UTC, which only an ISO cell can have.
    Day(DateTime, Option<i16>),
    Clock(civil::Time),
    /// A number of days that is neither.
    Other(f64),
}

impl DateCell {
    pub fn of_serial(serial: ExcelDateTime) -> Self {
        let days = serial.as_f64();
        if !(0.0..2_958_466.0).contains(&days) {
            return Self::Other(days);
        }
        let (year, month, day, hour, minute, second, milli) = serial.to_ymd_hms_milli();
        let nanos = i32::from(milli) * 1_000_000;
        let time = civil::Time::new(hour as i8, minute as i8, second as i8, nanos);
        match (Date::new(year as i16, month as i8, day as i8), time) {
            (_, Ok(time)) if days < 1.0 => Self::Clock(time),
            (Ok(date), Ok(time)) if serial.is_datetime() => Self::Day(date.to_datetime(time), None),
            _ => Self::Other(days),
        }
    }

    /// From a date, a time of day or a duration in ISO 8601.
    pub fn of_iso(text: &str) -> Option<Self> {
        let text = text.trim();
        if text.starts_with(['P', '-']) {
            let length: SignedDuration = to_nanoseconds(text).parse().ok()?;
            let length = length.round(Unit::Millisecond).ok()?;
            let time = civil::Time::MIN.checked_add(length);
            return Some(time.map_or(Self::Other(length.as_secs_f64() / 86_400.0), Self::Clock));
        }
        let clock = text.find(':').unwrap_or(text.len());
        let end = text[clock..].find(['Z', '+', '-']).map_or(text.len(), |at| clock + at);
        let zone = match &text[end..] {
            "" => None,
            zone => Some(zone.parse::<TimeZone>().ok()?.minutes() as i16),
        };
        let text = to_nanoseconds(&text[..end]);
        let Ok(moment) = text.parse::<DateTime>() else {
            return Some(Self::Clock(
                text.parse::<civil::Time>().ok()?.round(Unit::Millisecond).ok()?,
            ));
        };
        let moment = moment.round(Unit::Millisecond).ok()?;
        // A time of day is stored on the day from which the spreadsheet counts.
        Some(match (moment.year(), moment.month(), moment.day()) {
            (1899, 12, 30 | 31) => Self::Clock(moment.time()),
            _ => Self::Day(moment, zone),
        })
    }

    pub fn stamp(self) -> Result<Stamp, Finding> {
        let (date, time) = match self {
            Self::Day(moment, _) => (Some(moment.date()), moment.time()),
            Self::Clock(time) => (None, time),
            Self::Other(days) => {
                let message = format!("the cell's value, {days} days, is not a date");
                return Err(Finding::error(Code::Date, message));
            }
        };
        let millis = i32::from(time.second()) * 1000 + i32::from(time.millisecond());
        let time = Time {
            hour: time.hour().into(),
            minute: Some(time.minute().into()),
            second: Some(f64::from(millis) / 1000.0),
            zone: None,
        };
        Ok(Stamp { date, time: Some(time) })
    }

    /// The zone that the file has, though the sheet does not show it.
    pub fn zone(self) -> Option<i64> {
        if let Self::Day(_, zone) = self { zone.map(i64::from) } else { None }
    }
}

/// Without the digits of a second past the ninth, which are the noise of a binary fraction.
fn to_nanoseconds(text: &str) -> String {
    let Some((whole, rest)) = text.split_once('.') else { return text.to_owned() };
    let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
    format!("{whole}.{}{}", &rest[..digits.min(9)], &rest[digits..])
}

#[cfg(test)]
mod tests {
    use super::*;
    use jiff::civil::{date, time};

    #[test]
    fn an_iso_cell_is_rounded_as_a_serial_number_is() {
        let day = |day, hour, minute, zone| {
            DateCell::Day(date(2024, 3, day).at(hour, minute, 0, 0), zone)
        };
        for (text, cell) in [
            ("2024-03-05", day(5, 0, 0, None)),
            ("2024-03-05T23:59:59.99999979045240000", day(6, 0, 0, None)),
            ("2024-03-05T09:20:00.000Z", day(5, 9, 20, Some(0))),
            ("2024-03-05T09:20:00-03:30", day(5, 9, 20, Some(-210))),
            ("10:59:59.99999999999840000", DateCell::Clock(time(11, 0, 0, 0))),
            ("1899-12-30T09:20:00", DateCell::Clock(time(9, 20, 0, 0))),
            ("PT09H19M59.9999999999S", DateCell::Clock(time(9, 20, 0, 0))),
            ("PT36H00M00S", DateCell::Other(1.5)),
        ] {
            assert_eq!(DateCell::of_iso(text), Some(cell), "{text}");
        }
    }
}
