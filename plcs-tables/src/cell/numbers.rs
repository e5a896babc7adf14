//! Numbers as people write them, and the text that a workbook shows for one.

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

/// A workbook's number as an identifier: `7` in the format `000` is `007`.
pub fn shown(value: f64, format: &str) -> Result<String, Finding> {
    if value.abs() >= 1e15 || value.is_nan() {
        let message = format!(
            "text is needed, but the cell is the number {value:E}, of which a spreadsheet keeps \
             only 15 digits"
        );
        let help = "format the column as text, and enter the value again";
        return Err(Finding::error(Code::WrongType, message).with_help(help.to_owned()));
    }
    let rounded = format!("{value:.14e}").parse().unwrap_or(value).to_string();
    Ok(padded(&rounded, format).unwrap_or(rounded))
}

/// Applies a format of zeros and fixed text, unless it would hide a digit.
fn padded(number: &str, format: &str) -> Option<String> {
    let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
    // `None` is the place of a digit.
    let (mut mask, mut decimals) = (Vec::new(), None);
    let mut chars = format.split(';').next()?.chars();
    while let Some(c) = chars.next() {
        match (c, &mut decimals) {
            ('0', Some(count)) => *count += 1,
            (_, Some(_)) => return None,
            ('0', _) => mask.push(None),
            ('.', _) => decimals = Some(0),
            ('\\', _) => mask.push(Some(chars.next()?)),
            ('"', _) => mask.extend(chars.by_ref().take_while(|&c| c != '"').map(Some)),
            ('-' | ' ', _) => mask.push(Some(c)),
            _ => return None,
        }
    }
    let (places, decimals) = (mask.iter().filter(|c| c.is_none()).count(), decimals.unwrap_or(0));
    if places == 0 || whole.starts_with('-') || fraction.len() > decimals || format.len() > 255 {
        return None;
    }
    let digits = format!("{whole:0>places$}");
    let (mut text, mut rest, mut take) = (String::new(), &*digits, digits.len() - places + 1);
    for c in mask {
        match c {
            Some(c) => text.push(c),
            None => {
                text.push_str(&rest[..take]);
                (rest, take) = (&rest[take..], 1);
            }
        }
    }
    Some(if decimals == 0 { text } else { format!("{text}.{fraction:0<decimals$}") })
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

    #[test]
    fn an_identifier_is_what_the_sheet_shows() {
        for (value, format, text) in [
            (7.0, "General", "7"),
            (7.0, "000", "007"),
            (1234.0, "000", "1234"),
            (1.1, "0.00", "1.10"),
            (1.25, "0.0", "1.25"),
            (0.1 + 0.2, "General", "0.3"),
            (42.0, "\"SN\"\\-0000", "SN-0042"),
            (1615995550340.0, "0000\\-00\\-000\\-0000", "1615-99-555-0340"),
        ] {
            assert_eq!(shown(value, format).unwrap(), text);
        }
        assert!(shown(1234567890123456789.0, "0").is_err());
    }
}
