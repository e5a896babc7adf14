//! The parameter types `Date` and `Timestamp`: their parts, and their text in ISO 8601.

use crate::calendar::days_in_month;
use crate::literal::Literal;
use crate::schema::{TypeId, id};

/// One part of a date or a time. It has the name of the parameter that takes it in DEXlib's templates.
pub struct Part {
    pub name: &'static str,
    pub ty: TypeId,
    pub optional: bool,
}

/// A date, perhaps with a time, as its text has it.
#[derive(Clone, Copy)]
pub struct Fields<'a> {
    pub date: [i64; 3],
    pub clock: Option<Clock<'a>>,
}

#[derive(Clone, Copy)]
pub struct Clock<'a> {
    pub hour: i64,
    pub minute: Option<i64>,
    /// Its digits, since a `const fn` cannot round them.
    pub second: Option<&'a str>,
    /// Minutes ahead of UTC.
    pub offset: i64,
}

pub const SENSE: usize = 6;
pub const MINUTE_OFFSET: usize = 8;

const PARTS: &[Part] = &[
    part("year", id::YEAR_NUMBER, false),
    part("month", id::MONTH_IN_YEAR_NUMBER, false),
    part("day", id::DAY_IN_MONTH_NUMBER, false),
    part("hour", id::HOUR_IN_DAY, false),
    part("minute", id::MINUTE_IN_HOUR, true),
    part("second", id::SECOND_IN_MINUTE, true),
    part("sense", id::OFFSET_ORIENTATION, false),
    part("hour_offset", id::INTEGER, false),
    part("minute_offset", id::INTEGER, true),
];

/// None, unless the type is one of the two.
#[inline]
pub const fn parts(ty: TypeId) -> &'static [Part] {
    match ty {
        id::DATE => PARTS.split_at(3).0,
        id::TIMESTAMP => PARTS,
        _ => &[],
    }
}

#[inline]
pub const fn is_dated(ty: TypeId) -> bool {
    matches!(ty, id::DATE | id::TIMESTAMP)
}

/// Reads `2026-03-05`, or `2026-03-05T09:20+01:00`. The error goes on from the text: "is not ...".
pub const fn parse(text: &str, ty: TypeId) -> Result<Fields<'_>, &'static str> {
    let form = match ty {
        id::DATE => "is not a date in the form 2026-03-05",
        _ => "is not a time in the form 2026-03-05T09:20+01:00",
    };
    let Some((year, rest)) = number(text, None, 4) else { return Err(form) };
    let Some((month, rest)) = number(rest, Some(b'-'), 2) else { return Err(form) };
    let Some((day, rest)) = number(rest, Some(b'-'), 2) else { return Err(form) };
    let clock = match (ty, rest.as_bytes()) {
        (id::DATE, []) => None,
        (id::TIMESTAMP, [b'T' | b't' | b' ', ..]) => match clock(rest.split_at(1).1, form) {
            Ok(clock) => Some(clock),
            Err(fault) => return Err(fault),
        },
        _ => return Err(form),
    };
    if month < 1 || month > 12 || day < 1 || day > days_in_month(year, month) {
        return Err("is not a date: the calendar has no such day");
    }
    Ok(Fields { date: [year, month, day], clock })
}

impl Fields<'_> {
    /// In the order of `parts`. An offset of whole hours has no minutes.
    pub fn literals(self) -> [Option<Literal<'static>>; 9] {
        let mut all = [None; 9];
        all[..3].copy_from_slice(&self.date.map(|value| Some(Literal::Integer(value))));
        if let Some(Clock { hour, minute, second, offset }) = self.clock {
            let sense = ["BEHIND", "EXACT", "AHEAD"][(offset.signum() + 1) as usize];
            all[3..].copy_from_slice(&[
                Some(Literal::Integer(hour)),
                minute.map(Literal::Integer),
                second.and_then(|digits| digits.parse().ok()).map(Literal::Real),
                Some(Literal::Enumeration(id::OFFSET_ORIENTATION, sense)),
                Some(Literal::Integer(offset.abs() / 60)),
                Some(offset.abs() % 60).filter(|&minutes| minutes != 0).map(Literal::Integer),
            ]);
        }
        all
    }
}

const fn part(name: &'static str, ty: TypeId, optional: bool) -> Part {
    Part { name, ty, optional }
}

const fn clock<'a>(text: &'a str, form: &'static str) -> Result<Clock<'a>, &'static str> {
    const NO_SUCH_TIME: &str = "has a time that no clock shows";
    let Some((hour, mut rest)) = number(text, None, 2) else { return Err(form) };
    let (mut minute, mut second, mut is_past) = (None, None, hour > 23);
    if let Some((value, after)) = number(rest, Some(b':'), 2) {
        (minute, rest, is_past) = (Some(value), after, is_past || value > 59);
        if let Some((whole, _)) = number(rest, Some(b':'), 2) {
            let (bytes, mut end, mut has_fraction) = (rest.as_bytes(), 3, false);
            if let [_, _, _, b'.', b'0'..=b'9', ..] = bytes {
                end += 1;
                while end < bytes.len() && bytes[end].is_ascii_digit() {
                    (has_fraction, end) = (has_fraction || bytes[end] != b'0', end + 1);
                }
            }
            let (own, after) = rest.split_at(end);
            (second, rest) = (Some(own.split_at(1).1), after);
            is_past = is_past || whole > 60 || whole == 60 && has_fraction;
        }
    }
    let offset = match rest.as_bytes() {
        [] => {
            return Err(
                "has no time zone: end it with Z for UTC, or with an offset such as +01:00",
            );
        }
        [b'Z' | b'z'] => 0,
        [sign @ (b'+' | b'-'), ..] => {
            let Some((hours, rest)) = number(rest, Some(*sign), 2) else { return Err(form) };
            let minutes = match (number(rest, Some(b':'), 2), number(rest, None, 2)) {
                _ if rest.is_empty() => 0,
                (Some((minutes, end)), _) | (_, Some((minutes, end))) if end.is_empty() => minutes,
                _ => return Err(form),
            };
            is_past = is_past || hours > 23 || minutes > 59;
            if *sign == b'+' { hours * 60 + minutes } else { -(hours * 60 + minutes) }
        }
        _ => return Err(form),
    };
    if is_past { Err(NO_SUCH_TIME) } else { Ok(Clock { hour, minute, second, offset }) }
}

/// So many digits after a mark, and the rest of the text.
const fn number(text: &str, mark: Option<u8>, digits: usize) -> Option<(i64, &str)> {
    let (bytes, mut at, mut value) = (text.as_bytes(), 0, 0);
    if let Some(mark) = mark {
        if bytes.is_empty() || bytes[0] != mark {
            return None;
        }
        at = 1;
    }
    let end = at + digits;
    while at < end {
        if at == bytes.len() || !bytes[at].is_ascii_digit() {
            return None;
        }
        (value, at) = (value * 10 + (bytes[at] - b'0') as i64, at + 1);
    }
    Some((value, text.split_at(end).1))
}
