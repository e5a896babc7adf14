//! Dates and times as people and spreadsheets write them.

use jiff::SignedDuration;
use jiff::civil::{Date, ISOWeekDate, Weekday};
use plcs_base::wording::excerpt;
use plcs_core::{Code, Error, Finding, Report};
use std::str::FromStr;

/// Bytes of a date with its time.
const LONGEST: usize = 200;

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

/// The zone of times that name none. It is parsed from an offset such as `+01:00`, or from `Z`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TimeZone(i16);

impl TimeZone {
    /// How far it is ahead of UTC.
    pub(crate) fn minutes(self) -> i64 {
        self.0.into()
    }
}

impl FromStr for TimeZone {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let minutes = read_zone(&text.trim().to_lowercase()).ok().flatten();
        minutes.map(|minutes| Self(minutes as i16)).ok_or_else(|| {
            let message = format!("'{}' is no offset such as +01:00, -05:00 or Z", excerpt(text));
            Report::from_iter([Finding::error(Code::Date, message)]).into()
        })
    }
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

/// The last part of a time that is given. A workbook's date cell always has seconds, so a heading may say it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precision {
    Hour,
    Minute,
    Second,
}

impl Precision {
    /// What follows the name in a heading.
    pub fn suffix(self) -> &'static str {
        match self {
            Self::Hour => " (to the hour)",
            Self::Minute => " (to the minute)",
            Self::Second => "",
        }
    }

    /// The name in a heading, and the precision that it states.
    pub fn of_heading(heading: &str) -> (&str, Self) {
        let stated = |it: Self| Some((heading.strip_suffix(it.suffix())?, it));
        [Self::Hour, Self::Minute].into_iter().find_map(stated).unwrap_or((heading, Self::Second))
    }
}

impl Time {
    /// Without the parts past `precision`, if they are 0.
    pub fn to(self, precision: Precision) -> Self {
        let second = self.second.filter(|&it| precision == Precision::Second || it != 0.0);
        let minute =
            self.minute.filter(|&it| precision != Precision::Hour || it != 0 || second.is_some());
        Self { minute, second, ..self }
    }
}

impl Stamp {
    /// `settle` is asked about a date such as 03/04/2010.
    pub fn parse(
        text: &str,
        stated: Option<DateOrder>,
        settle: impl FnOnce() -> Option<DateOrder>,
    ) -> Result<Self, Finding> {
        let lower = text.to_lowercase().replace(['\u{A0}', '\u{202F}'], " ");
        // ISO 8601 reads `T09.20` as a fraction of the hour.
        let (date, time) = split(&lower);
        let is_fraction = time.is_some_and(|time| {
            lower[..lower.len() - time.len()].ends_with('t') && time.get(2..3) == Some(".")
        });
        let read = || {
            if is_fraction || text.len() > LONGEST {
                return Err(Fault::Unreadable);
            }
            let time = time.map(read_time).transpose()?;
            let has_date = !date.is_empty() || time.is_none();
            let date = has_date.then(|| read_date(date, stated, settle)).transpose()?;
            // 24:00 is the next day's midnight.
            Self { date, time }.moved(0).ok_or(Fault::NoSuchTime)
        };
        read().map_err(|fault| fault.finding(&excerpt(text)))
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
        let zone = zone.ok_or_else(no_zone)?;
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

/// A warning for a time such as `09:00-11:00`.
pub fn may_be_a_range(text: &str) -> Option<Finding> {
    let (from, to) = text.rsplit(' ').next()?.split_once('-').filter(|(_, to)| to.contains(':'))?;
    let [from, to] = [from, to].map(|clock| sexagesimal(clock).filter(|fields| fields.len() == 2));
    (from? < to?).then(|| {
        let message =
            format!("'{}' is read as a time with its zone, not as a range of times", excerpt(text));
        Finding::warning(Code::Ambiguous, message).with_help("put a space before a zone".to_owned())
    })
}

pub fn no_zone() -> Finding {
    let help =
        "write it as 2010-04-03 14:20+01:00, or give all such times one with `--time-zone +01:00`";
    Finding::error(Code::Date, "the time has no time zone").with_help(help.to_owned())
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
    let words = text
        .split(' ')
        .take(LONGEST)
        .map(|word| (word.as_ptr().addr() - text.as_ptr().addr(), word));
    let mut starts =
        words.filter(|&(at, word)| starts_time(&text[..at], word, &text[at + word.len()..]));
    starts.next().map_or((text, None), |(at, _)| (&text[..at], Some(&text[at..])))
}

/// Whether a word starts the time: `9:20`, `9h20`, the `9` of `9 pm`, or `9.20` after a whole date.
fn starts_time(before: &str, word: &str, after: &str) -> bool {
    let rest = word.trim_start_matches(|c: char| c.is_ascii_digit());
    let has_year = || before.split(|c: char| !c.is_ascii_digit()).any(|number| number.len() == 4);
    let is_dotted = || rest.starts_with('.') && rest[1..].starts_with(|c: char| c.is_ascii_digit());
    let next = if rest.is_empty() { after.trim_start() } else { rest };
    word.contains(':')
        || (1..=2).contains(&(word.len() - rest.len()))
            && (next.starts_with('h')
                || next.starts_with("uhr")
                || half_of_day(next).is_some()
                || is_dotted() && (has_year() || before.is_empty() && rest.len() == 3))
}

/// The hours that `am` or `pm` adds, in any spelling, and the text after it.
fn half_of_day(text: &str) -> Option<(i64, &str)> {
    let rest = text.strip_prefix(['a', 'p'])?.trim_start_matches(['.', ' ']).strip_prefix('m')?;
    let hours = if text.starts_with('p') { 12 } else { 0 };
    (!rest.starts_with(char::is_alphabetic)).then(|| (hours, rest.trim_start_matches('.')))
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
            ("st" | "nd" | "rd" | "th" | "of" | "at" | "um" | "à" | "kl" | "klo" | "ore", _) => {}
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
    let text = &with_colons(text);
    let end = text.find(|c: char| !c.is_ascii_digit() && !":.,".contains(c)).unwrap_or(text.len());
    let (clock, rest) = (&text[..end], text[end..].trim_start());
    let rest = ["uhr", "hrs", "h"]
        .iter()
        .find_map(|word| {
            rest.strip_prefix(word).filter(|rest| !rest.starts_with(char::is_alphabetic))
        })
        .unwrap_or(rest);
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
    let (hour, rest) = match half_of_day(rest) {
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

/// `9:20:05` for `9.20.05`, and `9:20` for `9h20` or `9 h 20`.
fn with_colons(text: &str) -> String {
    let hour = text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len());
    let has_minutes = |rest: &&str| rest.bytes().take_while(u8::is_ascii_digit).count() == 2;
    let mut marks = [".", "h", " h "].into_iter().filter(|_| hour <= 2);
    match marks.find_map(|mark| text[hour..].strip_prefix(mark).filter(has_minutes)) {
        Some(rest) if rest[2..].starts_with('.') => {
            format!("{}:{}", &text[..hour], rest.replacen('.', ":", 1))
        }
        Some(rest) => format!("{}:{rest}", &text[..hour]),
        None => text.to_owned(),
    }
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
            ("20/11/2007 9:20 p.\u{202F}m.", 21, Some(20), None, None),
            ("20.11.2007 9.20", 9, Some(20), None, None),
            ("20.11.2007 klo 9.20.05", 9, Some(20), Some(5.0), None),
            ("20. 11. 2007, 9:20 Uhr", 9, Some(20), None, None),
            ("20/11/2007 à 9h20", 9, Some(20), None, None),
            ("20/11/2007 9 h 20", 9, Some(20), None, None),
            ("20 Nov 2007 9 pm", 21, None, None, None),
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
            ("2007-11-20T09.20", "not a date"),
            ("2007-11-20 9.5", "not a date"),
            ("Nov 2007", "not a date"),
            ("2007-11-20T1é2", "not a date"),
        ] {
            let fault = read(text).unwrap_err();
            assert!(fault.message().contains(cause), "{fault}");
        }
    }
}
