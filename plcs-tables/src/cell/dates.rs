//! Dates and times as people and spreadsheets write them.

use calamine::ExcelDateTime;
use jiff::SignedDuration;
use jiff::civil::{Date, ISOWeekDate, Weekday};
use plcs_base::wording::excerpt;
use plcs_core::{Code, Finding};

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const DAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// How to read a date such as `03/04/2010`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DateOrder {
    /// Day, month, year.
    DayFirst,
    /// Month, day, year.
    MonthFirst,
}

/// It has a date, a time or both.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stamp {
    pub date: Option<Date>,
    pub time: Option<Time>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Time {
    pub hour: i64,
    pub minute: Option<i64>,
    pub second: Option<f64>,
    /// Minutes ahead of UTC.
    pub zone: Option<i64>,
}

impl Stamp {
    /// `settle` is asked about a date such as 03/04/2010.
    pub fn parse(
        text: &str,
        stated: Option<DateOrder>,
        settle: impl FnOnce() -> Option<DateOrder>,
    ) -> Result<Self, Finding> {
        let lower = text.to_lowercase();
        let (date, time) = split(&lower);
        let read = || {
            let time = time.map(read_time).transpose()?;
            let has_date = !date.is_empty() || time.is_none();
            let date = has_date.then(|| read_date(date, stated, settle)).transpose()?;
            // 24:00 is the next day's midnight.
            Self { date, time }.moved(0).ok_or(Fault::NoSuchTime)
        };
        read().map_err(|fault| fault.finding(&excerpt(text)))
    }

    pub fn of_spreadsheet(serial: ExcelDateTime) -> Result<Self, Finding> {
        let (year, month, day, hour, minute, second, milli) = serial.to_ymd_hms_milli();
        let (value, second) =
            (serial.as_f64(), (u32::from(second) * 1000 + u32::from(milli)) as f64);
        let time = Time {
            hour: hour.into(),
            minute: Some(minute.into()),
            second: Some(second / 1000.0),
            zone: None,
        };
        match Date::new(year as i16, month as i8, day as i8) {
            _ if (0.0..1.0).contains(&value) => Ok(Self { date: None, time: Some(time) }),
            Ok(date) if serial.is_datetime() && (1.0..2_958_466.0).contains(&value) => {
                Ok(Self { date: Some(date), time: Some(time) })
            }
            _ => Err(Finding::error(
                Code::Date,
                format!("the cell's value, {value} days, is not a date"),
            )),
        }
    }

    /// As a `Date` or, `with_time`, a `Timestamp` is spelt.
    pub fn iso(self, with_time: bool) -> Result<String, Finding> {
        let lacks = |what: &str| {
            Finding::error(Code::Date, format!("the cell has no {what}"))
                .with_help("write it as 2010-04-03 14:20+01:00".to_owned())
        };
        let date = self.date.ok_or_else(|| lacks("date"))?;
        if !with_time {
            return Ok(date.to_string());
        }
        let Time { hour, minute, second, zone } = self.time.ok_or_else(|| lacks("time of day"))?;
        let zone = zone.ok_or_else(|| lacks("time zone"))?;
        let minute = minute.map(|minute| format!(":{minute:02}")).unwrap_or_default();
        let second = second
            .map(|second| format!(":{}{second}", if second < 10.0 { "0" } else { "" }))
            .unwrap_or_default();
        Ok(format!(
            "{date}T{hour:02}{minute}{second}{}{:02}:{:02}",
            if zone < 0 { '-' } else { '+' },
            zone.abs() / 60,
            zone.abs() % 60
        ))
    }

    /// The clock moved on by some minutes. `None` if that leads to a day that cannot be told.
    pub fn moved(self, minutes: i64) -> Option<Self> {
        let Some(time) = self.time else { return Some(self) };
        let total = (time.hour * 60 + time.minute.unwrap_or(0)).checked_add(minutes)?;
        let (days, rest) = (total.div_euclid(24 * 60), total.rem_euclid(24 * 60));
        let date = match self.date {
            Some(date) => Some(date.checked_add(SignedDuration::try_from_hours(days * 24)?).ok()?),
            None if days == 0 => None,
            None => return None,
        };
        let minute = (time.minute.is_some() || rest % 60 != 0).then_some(rest % 60);
        Some(Self { date, time: Some(Time { hour: rest / 60, minute, ..time }) })
    }
}

impl Time {
    pub fn is_midnight(self) -> bool {
        self.hour == 0 && self.minute.unwrap_or(0) == 0 && self.second.unwrap_or(0.0) == 0.0
    }
}

/// The order of day and month, if only one makes `text` a date.
pub fn order_shown(text: &str) -> Option<DateOrder> {
    match [DateOrder::DayFirst, DateOrder::MonthFirst]
        .map(|order| Stamp::parse(text, Some(order), || None).is_ok())
    {
        [true, false] => Some(DateOrder::DayFirst),
        [false, true] => Some(DateOrder::MonthFirst),
        _ => None,
    }
}

enum Fault {
    Unreadable,
    NoSuchDay,
    NoSuchTime,
    ShortYear,
    Serial,
    NamedZone,
    Ambiguous,
}

impl Fault {
    fn finding(self, text: &str) -> Finding {
        let iso = "write it as 2010-04-03, 3 Apr 2010 or 2010-04-03 14:20";
        let (code, what, help) = match self {
            Self::Unreadable => (Code::Date, "is not a date in any form that is read", Some(iso)),
            Self::NoSuchDay => (Code::Date, "is not a date: the calendar has no such day", None),
            Self::NoSuchTime => (Code::Date, "has a time that no clock shows", None),
            Self::ShortYear => (Code::Ambiguous, "has no year of four digits", Some(iso)),
            Self::Serial => (
                Code::Date,
                "is a plain number, perhaps a spreadsheet's serial number for a date",
                Some("give the column a date format, and save the file again"),
            ),
            Self::NamedZone => (
                Code::Ambiguous,
                "names its time zone, and such names have several meanings",
                Some("write the offset, such as +01:00, or Z for UTC"),
            ),
            Self::Ambiguous => (
                Code::Ambiguous,
                "is ambiguous: the day or the month may come first, and the column does not \
                 settle which",
                Some("say which with `--date-order dmy` or `--date-order mdy`"),
            ),
        };
        Finding::error(code, format!("'{text}' {what}")).with_help(help.map(str::to_owned))
    }
}

/// The date, which may be empty, and the time.
fn split(text: &str) -> (&str, Option<&str>) {
    let is_iso = |w: &[u8]| w[0].is_ascii_digit() && w[1] == b't' && w[2].is_ascii_digit();
    if let Some(at) = text.as_bytes().windows(3).position(is_iso) {
        return (&text[..at + 1], Some(&text[at + 2..]));
    }
    let Some(colon) = text.find(':') else { return (text, None) };
    let (date, time) = text.split_at(text[..colon].rfind(' ').map_or(0, |space| space + 1));
    (date, Some(time))
}

fn number(text: &str, lengths: std::ops::RangeInclusive<usize>) -> Option<i16> {
    let fits = lengths.contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit());
    text.parse().ok().filter(|_| fits)
}

fn read_date(
    text: &str,
    stated: Option<DateOrder>,
    settle: impl FnOnce() -> Option<DateOrder>,
) -> Result<Date, Fault> {
    let named = |names: &[&str], word: &str| {
        names.iter().position(|name| word.len() >= 3 && name.starts_with(word))
    };
    let (mut numbers, mut month, mut week, mut rest) = (Vec::new(), None, false, text);
    loop {
        rest = rest.trim_start_matches([' ', '-', '/', '.', ',']);
        let Some(first) = rest.chars().next() else { break };
        let digits = first.is_ascii_digit();
        let ends = |c: char| if digits { !c.is_ascii_digit() } else { !c.is_alphabetic() };
        let word;
        (word, rest) = rest.split_at(rest.find(ends).unwrap_or(rest.len()));
        match (word, named(&MONTHS, word)) {
            _ if digits => numbers.push(word),
            (_, Some(at)) if month.is_none() => month = Some(at as i16 + 1),
            ("w", _) => week = true,
            ("st" | "nd" | "rd" | "th" | "of" | "at", _) => {}
            _ if named(&DAYS, word).is_some() => {}
            _ => return Err(Fault::Unreadable),
        }
    }
    let year = |text| number(text, 4..=4).ok_or(Fault::ShortYear);
    let part = |text| number(text, 1..=2).ok_or(Fault::Unreadable);
    let of_week = |y, w, d| {
        let day = Weekday::from_monday_one_offset(part(d)? as i8).map_err(|_| Fault::NoSuchDay)?;
        let date = ISOWeekDate::new(year(y)?, part(w)? as i8, day);
        date.map(ISOWeekDate::date).map_err(|_| Fault::NoSuchDay)
    };
    let (year, month, day) = match (month, &numbers[..]) {
        (None, &[y, w, d]) if week => return of_week(y, w, d),
        (None, &[y, wd]) if week && wd.len() == 3 => return of_week(y, &wd[..2], &wd[2..]),
        _ if week => return Err(Fault::Unreadable),
        (Some(month), &[y, d]) if y.len() == 4 => (year(y)?, month, part(d)?),
        (Some(month), &[d, y]) => (year(y)?, month, part(d)?),
        (None, &[all]) if all.len() == 8 => (year(&all[..4])?, part(&all[4..6])?, part(&all[6..])?),
        (None, &[y, d]) if y.len() == 4 && d.len() == 3 && text.contains('-') => {
            let day = number(d, 3..=3).ok_or(Fault::Unreadable)?;
            let date = Date::new(year(y)?, 1, 1).and_then(|d| d.with().day_of_year(day).build());
            return date.map_err(|_| Fault::NoSuchDay);
        }
        (None, &[whole] | &[whole, _]) if whole.len() == 5 => return Err(Fault::Serial),
        (None, &[y, m, d]) if y.len() == 4 => (year(y)?, part(m)?, part(d)?),
        (None, &[first, second, y]) => {
            let (first, second, year) = (part(first)?, part(second)?, year(y)?);
            let evident = match (first > 12, second > 12) {
                (true, _) => Some(DateOrder::DayFirst),
                (_, true) => Some(DateOrder::MonthFirst),
                _ => (first == second).then_some(DateOrder::DayFirst),
            };
            match stated.or(evident).or_else(settle).ok_or(Fault::Ambiguous)? {
                DateOrder::DayFirst => (year, second, first),
                DateOrder::MonthFirst => (year, first, second),
            }
        }
        _ => return Err(Fault::Unreadable),
    };
    Date::new(year, month as i8, day as i8).map_err(|_| Fault::NoSuchDay)
}

fn read_time(text: &str) -> Result<Time, Fault> {
    let end = text.find(|c: char| !c.is_ascii_digit() && !":.,".contains(c)).unwrap_or(text.len());
    let (clock, rest) = (&text[..end], text[end..].trim_start());
    let (clock, fraction) =
        clock.split_once(['.', ',']).map_or((clock, None), |(c, f)| (c, Some(f)));
    let fields = sexagesimal(clock).ok_or(Fault::Unreadable)?;
    let second = match (fields.get(2), fraction) {
        (Some(whole), _) => Some(
            format!("{whole}.{}", fraction.unwrap_or("0"))
                .parse()
                .map_err(|_| Fault::Unreadable)?,
        ),
        (None, Some(_)) => return Err(Fault::Unreadable),
        (None, None) => None,
    };
    let halves = [("am", 0), ("a.m.", 0), ("pm", 12), ("p.m.", 12)];
    let half = halves.iter().find_map(|&(mark, hours)| Some((hours, rest.strip_prefix(mark)?)));
    let (hour, rest) = match half {
        Some((hours, rest)) if (1..=12).contains(&fields[0]) => (fields[0] % 12 + hours, rest),
        Some(_) => return Err(Fault::NoSuchTime),
        None => (fields[0], rest),
    };
    let time = Time { hour, minute: fields.get(1).copied(), second, zone: read_zone(rest.trim())? };
    let fits = (hour < 24 || Time { hour: hour - 24, ..time }.is_midnight())
        && time.minute.is_none_or(|minute| minute < 60)
        && second.is_none_or(|second| second <= 60.0);
    if fits { Ok(time) } else { Err(Fault::NoSuchTime) }
}

fn read_zone(text: &str) -> Result<Option<i64>, Fault> {
    let offset = match text {
        "" => return Ok(None),
        "z" | "utc" | "gmt" => return Ok(Some(0)),
        _ if text.chars().all(char::is_alphabetic) => return Err(Fault::NamedZone),
        _ => text.trim_start_matches("utc").trim_start_matches("gmt").trim_start(),
    };
    let digits = offset.strip_prefix(['+', '-', '−']).ok_or(Fault::Unreadable)?;
    let minutes = match sexagesimal(digits).ok_or(Fault::Unreadable)?[..] {
        [hours @ 0..24] => hours * 60,
        [hours @ 0..24, minutes @ 0..60] => hours * 60 + minutes,
        _ => return Err(Fault::NoSuchTime),
    };
    Ok(Some(if offset.starts_with('+') { minutes } else { -minutes }))
}

/// One to three fields, as in `14:20:05` or `142005`.
fn sexagesimal(text: &str) -> Option<Vec<i64>> {
    let fields: Vec<&str> = match text.len() {
        4 | 6 if !text.contains(':') => {
            (0..text.len()).step_by(2).map(|at| text.get(at..at + 2)).collect::<Option<_>>()?
        }
        _ => text.split(':').collect(),
    };
    let fields = (fields.len() <= 3).then_some(fields)?;
    fields.into_iter().map(|field| number(field, 1..=2).map(i64::from)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<Stamp, Finding> {
        Stamp::parse(text, None, || None)
    }

    #[test]
    fn one_day_in_many_spellings() {
        for text in [
            "2007-11-20",
            "2007/11/20",
            "20071120",
            "2007-W47-2",
            "2007W472",
            "2007-324",
            "20/11/2007",
            "11/20/2007",
            "20.11.2007",
            "20 Nov 2007",
            "20-NOV-2007",
            "20NOV2007",
            "November 20, 2007",
            "Tuesday, 20th of November 2007",
            "2007 Nov. 20",
        ] {
            assert_eq!(
                read(text),
                Ok(Stamp { date: Date::new(2007, 11, 20).ok(), time: None }),
                "{text}"
            );
        }
    }

    #[test]
    fn a_time_is_as_precise_as_it_is_written() {
        for (text, hour, minute, second, zone) in [
            ("2007-11-20T06", 6, None, None, None),
            ("2007-11-20 6:05", 6, Some(5), None, None),
            ("20071120T060507Z", 6, Some(5), Some(7.0), Some(0)),
            ("2007-11-20T06:05:07,25-03:30", 6, Some(5), Some(7.25), Some(-210)),
            ("Nov 20, 2007 at 12:05 AM", 0, Some(5), None, None),
            ("20 Nov 2007 2:05:00 pm GMT+1", 14, Some(5), Some(0.0), Some(60)),
            ("2007-11-19T24:00", 0, Some(0), None, None),
        ] {
            let time = Some(Time { hour, minute, second, zone });
            assert_eq!(
                read(text),
                Ok(Stamp { date: Date::new(2007, 11, 20).ok(), time }),
                "{text}"
            );
        }
    }

    #[test]
    fn what_is_refused_is_refused_by_name() {
        for (text, cause) in [
            ("03/04/2010", "ambiguous"),
            ("20-Nov-07", "four digits"),
            ("39406.5", "serial number"),
            ("2007-02-29", "no such day"),
            ("2007-11-20 24:01", "no clock"),
            ("2007-11-20 14:20 IST", "time zone"),
            ("2007-11-20-05:00", "not a date"),
            ("Nov 2007", "not a date"),
            ("2007-11-20T1é2", "not a date"),
        ] {
            let fault = read(text).unwrap_err();
            assert!(fault.message().contains(cause), "{fault}");
        }
    }
}
