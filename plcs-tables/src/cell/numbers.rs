//! Numbers as people write them.

use plcs_core::{Code, Finding};
use std::borrow::Cow;

/// How to read a number such as `1,234`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DecimalMark {
    /// As in `1,234.5`.
    Point,
    /// As in `1.234,5`.
    Comma,
}

/// The text as Rust spells a number, or as it is if it is none. `settle` is asked about `1,234` and `1.234`.
pub fn plain<'t>(
    text: &'t str,
    stated: Option<DecimalMark>,
    settle: impl FnOnce() -> Option<DecimalMark>,
) -> Result<Cow<'t, str>, Finding> {
    if text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok(text.into());
    }
    match [DecimalMark::Point, DecimalMark::Comma].map(|mark| read(text, mark)) {
        [Some(point), Some(comma)] if point != comma => match stated.or_else(settle) {
            Some(DecimalMark::Point) => Ok(point.into()),
            Some(DecimalMark::Comma) => Ok(comma.into()),
            None => {
                let message = format!("{text} is ambiguous: it may be {point} or {comma}");
                let help = "say which with `--decimal-mark point` or `--decimal-mark comma`";
                Err(Finding::error(Code::Ambiguous, message).with_help(help.to_owned()))
            }
        },
        [Some(number), _] | [_, Some(number)] => Ok(number.into()),
        [None, None] => Ok(text.into()),
    }
}

/// The decimal mark, if only one makes `text` a number.
pub fn mark_shown(text: &str) -> Option<DecimalMark> {
    match [DecimalMark::Point, DecimalMark::Comma].map(|mark| read(text, mark).is_some()) {
        [true, false] => Some(DecimalMark::Point),
        [false, true] => Some(DecimalMark::Comma),
        _ => None,
    }
}

/// `12` for `12.0` or `1.2E1`.
pub fn whole(text: Cow<str>) -> Cow<str> {
    match text.parse::<f64>() {
        Ok(value)
            if text.contains(['.', 'e', 'E']) && value.fract() == 0.0 && value.abs() < 1e15 =>
        {
            (value as i64).to_string().into()
        }
        _ => text,
    }
}

/// The shortest text that is read back as `value`, in CSV and in JSON.
pub fn spelt(value: f64) -> String {
    let text = format!("{value:?}");
    text.strip_suffix(".0").map(str::to_owned).unwrap_or(text)
}

fn read(text: &str, mark: DecimalMark) -> Option<String> {
    let (decimal, group) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let (sign, text) = match text.strip_prefix(['-', '−']) {
        Some(rest) => ("-", rest),
        None => ("", text.strip_prefix('+').unwrap_or(text)),
    };
    let (text, exponent) = text.split_at(text.find(['e', 'E']).unwrap_or(text.len()));
    let (whole, fraction) = text.split_once(decimal).unwrap_or((text, ""));
    let groups: Vec<&str> = whole.split([group, ' ', '\u{202F}', '\u{2009}', '\'', '’']).collect();
    let grouped = match groups[..] {
        // India writes 1,84,000.
        [first, ref middle @ .., last] => {
            (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && (middle.iter().all(|group| group.len() == 3)
                    || group == ',' && middle.iter().all(|group| group.len() == 2))
                && last.len() == 3
                && exponent.is_empty()
        }
        _ => true,
    };
    let (whole, point) = (groups.concat(), if fraction.is_empty() { "" } else { "." });
    let number = format!("{sign}{whole}{point}{fraction}{exponent}");
    let digits = whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
    (grouped && digits && number.parse::<f64>().is_ok()).then_some(number)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_that_has_one_reading_needs_no_mark() {
        for (text, number) in [
            ("12,5", "12.5"),
            ("0,125", "0.125"),
            ("1234,567", "1234.567"),
            ("1.234,5", "1234.5"),
            ("1,234.5", "1234.5"),
            ("1.234.567", "1234567"),
            ("1,84,000", "184000"),
            ("−1 234,5", "-1234.5"),
            ("1'234.50", "1234.50"),
            ("1,234E+02", "1.234E+02"),
            ("1,2,3", "1,2,3"),
            ("12 kg", "12 kg"),
        ] {
            assert_eq!(plain(text, None, || None).unwrap(), number);
        }
    }

    #[test]
    fn three_digits_after_one_mark_need_settling() {
        assert!(plain("1,234", None, || None).is_err());
        assert_eq!(plain("1,234", None, || Some(DecimalMark::Point)).unwrap(), "1234");
        assert_eq!(
            plain("1,234", Some(DecimalMark::Comma), || Some(DecimalMark::Point)).unwrap(),
            "1.234"
        );
    }
}
