//! The text that a workbook shows for a number, which is what counts where text is wanted.

use super::text::is_error;
use plcs_base::wording::excerpt;
use plcs_core::{Code, Finding};
use ssfmt::ast::{DigitPlaceholder, FormatPart};
use ssfmt::{FormatOptions, NumberFormat};
use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::Arc;

/// Excel takes no longer format.
const LONGEST: usize = 255;

/// How a number is shown.
#[derive(Clone, Debug, PartialEq)]
pub enum Look<'a> {
    Plain,
    Format(&'a Format),
    /// As the program that saved the workbook showed it.
    Shown(Cow<'a, str>),
}

/// A number format. `None` stands for General.
#[derive(Clone, Debug, PartialEq)]
pub struct Format(Option<Arc<Parsed>>);

#[derive(Debug, PartialEq)]
struct Parsed {
    code: String,
    /// `None` if it cannot be applied.
    format: Option<NumberFormat>,
    frames_text: bool,
}

impl Format {
    /// One for each code. Each different one is parsed once.
    pub fn all<'c>(codes: impl Iterator<Item = &'c str>) -> Vec<Self> {
        let mut known = HashMap::new();
        let one = |code: &'c str| {
            let code = &code[..code.ceil_char_boundary(4 * LONGEST + 1)];
            known.entry(code).or_insert_with(|| Self::new(code)).clone()
        };
        codes.map(one).collect()
    }

    /// From the numbers of formats, which are the workbook's `own` or else built in.
    pub fn numbered(numbers: &[u16], own: &HashMap<u16, String>) -> Vec<Self> {
        let code = |number: &u16| {
            let built_in = || ssfmt::format_code_from_id((*number).into());
            own.get(number).map(String::as_str).or_else(built_in).unwrap_or_default()
        };
        Self::all(numbers.iter().map(code))
    }

    /// Whether it puts something around text, as `"SN-"@` does.
    pub fn frames_text(&self) -> bool {
        self.0.as_ref().is_some_and(|parsed| parsed.frames_text)
    }

    pub fn framed(&self, text: &str) -> String {
        let format = self.0.as_ref().and_then(|parsed| parsed.format.as_ref());
        format.map_or_else(|| text.to_owned(), |format| frame(format, text))
    }

    fn new(code: &str) -> Self {
        let lower = code.to_lowercase();
        if matches!(&*lower, "" | "general" | "@") {
            return Self(None);
        }
        // Other systems of numerals are not applied.
        let is_plain = !lower.contains("[dbnum") && !lower.contains("[natnum");
        let format = (is_plain && code.chars().count() <= LONGEST).then(|| parse(code)).flatten();
        let frames_text = format.as_ref().is_some_and(|format| {
            let framed = frame(format, "\0");
            framed.matches('\0').count() == 1 && framed.trim() != "\0"
        });
        Self(Some(Arc::new(Parsed { code: code.to_owned(), format, frames_text })))
    }
}

impl Look<'_> {
    /// The format's code, or the text that is shown: whatever would have a currency's sign in it.
    pub fn marks(&self) -> &str {
        match self {
            Self::Format(Format(Some(parsed))) => &parsed.code,
            Self::Shown(text) => text,
            _ => "",
        }
    }

    /// Whether it is shown as a hundred times its value.
    pub fn is_percentage(&self, value: f64) -> bool {
        match self {
            Self::Format(Format(Some(parsed))) => {
                parsed.format.as_ref().is_some_and(NumberFormat::is_percentage)
            }
            Self::Shown(text) => text
                .strip_suffix('%')
                .and_then(|shown| shown.trim().replace(',', ".").parse().ok())
                .is_some_and(|shown: f64| (shown - value * 100.0).abs() < (shown - value).abs()),
            _ => false,
        }
    }

    /// A number as an identifier: `7` in the format `000` is `007`. The warning says that this is in doubt.
    pub fn text(&self, value: f64) -> Result<(String, Option<Finding>), Finding> {
        const HELP: &str = "format the column as text, and enter the value again";
        if value.abs() >= 1e15 || value.is_nan() {
            let message = format!(
                "text is needed, but the cell is the number {value:E}, of which a spreadsheet keeps \
                 only 15 digits"
            );
            return Err(Finding::error(Code::WrongType, message).with_help(HELP.to_owned()));
        }
        let plain = format!("{value:.14e}").parse().unwrap_or(value).to_string();
        let doubt = |text: &str, why: String| {
            let message = format!("the cell is read as '{}', but {why}", excerpt(text));
            let warning = Finding::warning(Code::Ambiguous, message).with_help(HELP.to_owned());
            Ok((text.to_owned(), Some(warning)))
        };
        let shown = match self {
            Self::Plain | Self::Format(Format(None)) => return Ok((plain, None)),
            Self::Shown(text) if text.is_empty() || is_error(text) || text.contains("E+") => {
                return Ok((plain, None));
            }
            // The decimal mark is that of whoever saved the file.
            Self::Shown(text) if text.replace(',', ".").parse() == Ok(value) => {
                text.replace(',', ".")
            }
            Self::Shown(text) => text.to_string(),
            Self::Format(Format(Some(parsed))) => {
                let applied = parsed
                    .format
                    .as_ref()
                    .and_then(|format| format.try_format(value, &FormatOptions::default()).ok());
                let Some(shown) = applied else {
                    let code = excerpt(&parsed.code);
                    return doubt(&plain, format!("its format, {code}, cannot be applied to it"));
                };
                shown
            }
        };
        let shown = shown.trim();
        let digits = |text: &str| text.chars().filter(char::is_ascii_digit).collect::<String>();
        let mut unmatched = digits(shown).into_bytes().into_iter();
        let all = digits(&plain);
        if !all.trim_start_matches('0').bytes().all(|digit| unmatched.any(|other| other == digit))
            || shown.is_empty()
        {
            doubt(&plain, format!("its format shows only '{}'", excerpt(shown)))
        } else if value.abs() >= 1000.0 && self.groups_digits(shown) {
            doubt(
                shown,
                "its format groups the digits, as each country does in its own way".to_owned(),
            )
        } else {
            Ok((shown.to_owned(), None))
        }
    }

    fn groups_digits(&self, shown: &str) -> bool {
        match self {
            Self::Format(Format(Some(parsed))) => {
                let sections = parsed.format.iter().flat_map(NumberFormat::sections);
                sections
                    .flat_map(|section| &section.parts)
                    .any(|part| *part == FormatPart::ThousandsSeparator)
            }
            _ => {
                shown.contains(',')
                    || super::numbers::mark_shown(shown).is_none() && shown.contains('.')
            }
        }
    }
}

/// `None` also for fractions and scientific notation, which round, and for dates.
fn parse(code: &str) -> Option<NumberFormat> {
    // ssfmt knows `General` only at the start of a section, and takes any slash for a fraction's.
    const SLASH: &str = "\"\u{E000}\"";
    let pieces = code.split('"').enumerate();
    let pieces = pieces.map(|(at, piece)| {
        if at % 2 == 0 {
            piece.replace("General", "0").replace("\\/", SLASH)
        } else {
            piece.to_owned()
        }
    });
    let format = NumberFormat::parse(&pieces.collect::<Vec<_>>().join("\"")).ok()?;
    let mut sections = format.sections().to_vec();
    for section in &mut sections {
        let (mut is_padded, mut is_whole) = (false, true);
        for part in &mut section.parts {
            match part {
                FormatPart::Fraction { .. } | FormatPart::Scientific { .. } => return None,
                part if part.is_date_part() => return None,
                FormatPart::Literal(text) => *text = text.replace('\u{E000}', "/"),
                FormatPart::DecimalPoint => is_whole = false,
                FormatPart::Digit(DigitPlaceholder::Zero) => is_padded = true,
                // In `0####` the zero fills every place after it too.
                FormatPart::Digit(digit) if is_padded && is_whole => {
                    *digit = DigitPlaceholder::Zero
                }
                _ => {}
            }
        }
    }
    Some(NumberFormat::from_sections(sections))
}

/// Text in the last section of a format, if that has a place for it.
fn frame(format: &NumberFormat, text: &str) -> String {
    let parts = format.sections().last().map_or(&[][..], |section| &section.parts);
    let pieces = parts.iter().map(|part| match part {
        FormatPart::TextPlaceholder => text,
        FormatPart::Literal(fixed) | FormatPart::EscapedLiteral(fixed) => fixed,
        _ => "",
    });
    pieces.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(value: f64, code: &str) -> (String, bool) {
        let (text, warning) = Look::Format(&Format::new(code)).text(value).unwrap();
        (text, warning.is_some())
    }

    #[test]
    fn an_identifier_is_what_the_sheet_shows() {
        for (value, code, text) in [
            (7.0, "General", "7"),
            (7.0, "@", "7"),
            (7.0, "000", "007"),
            (0.0, "000", "000"),
            (1234.0, "000", "1234"),
            (1.1, "0.00", "1.10"),
            (0.1 + 0.2, "General", "0.3"),
            (42.0, r#""SN"\-0000"#, "SN-0042"),
            (42.0, r#""SN-"General"#, "SN-42"),
            (42.0, r#"0000"-A1""#, "0042-A1"),
            (42.0, r"00000_);[Red]\(00000\)", "00042"),
            (42.0, "[$-409]0####", "00042"),
            (123456789.0, r"[<=99999]00000;00000\-0000", "12345-6789"),
            (1615995550340.0, r"0000\-00\-000\-0000", "1615-99-555-0340"),
            (615995550340.0, "0000-00-000-0000", "0615-99-555-0340"),
            (23.0, r"00\/00", "00/23"),
            (1234.0, r"00\.00\.00", "00.12.34"),
            (999999999999999.0, "0000000000000000", "0999999999999999"),
        ] {
            assert_eq!(read(value, code), (text.to_owned(), false), "{code}");
        }
        assert!(Look::Plain.text(1234567890123456789.0).is_err());
    }

    #[test]
    fn a_format_that_hides_digits_or_cannot_be_applied_is_reported() {
        for (value, code, text) in [
            (1.25, "0.0", "1.25"),
            (47.0, "000/00", "47"),
            (47.0, "[DBNum1]0", "47"),
            (12345678.0, "0.00E+00", "12345678"),
            (10026.0, "#,##0", "10,026"),
        ] {
            assert_eq!(read(value, code), (text.to_owned(), true), "{code}");
        }
    }

    #[test]
    fn only_a_format_with_fixed_text_frames_text() {
        assert_eq!(Format::new(r#""SN-"@"#).framed("A7"), "SN-A7");
        for code in ["@", "000", r#""SN"0"#, r#"_(* #,##0_);_(* \(#,##0\);_(* "-"_);_(@_)"#] {
            assert!(!Format::new(code).frames_text(), "{code}");
        }
    }

    #[test]
    fn no_format_panics() {
        let long = ["0".repeat(40), ",".repeat(12), "%".repeat(30)];
        let mut pieces = vec![
            "0", "#", "?", ".", ",", "%", ";", "\"", "\\", "é", "[", "]", "[>1]", "[$", "_", "*",
            "/", "E+", "@", "h", "s.0", "General", "-",
        ];
        pieces.extend(long.iter().map(String::as_str));
        let mut state = 1u64;
        for _ in 0..20_000 {
            let piece = |_| {
                state = state.wrapping_mul(6364136223846793005).wrapping_add(1);
                pieces[(state >> 33) as usize % pieces.len()]
            };
            let format = Format::new(&(0..5).map(piece).collect::<String>());
            for value in [0.0, -1.5, 1e-9, 999999999999999.0] {
                assert!(Look::Format(&format).text(value).is_ok());
            }
        }
    }
}
