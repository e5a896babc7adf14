//! Text in a cell: how it is tidied on the way in, and the apostrophe that keeps it exactly as it is.

use plcs_base::notation::is_placeholder;
use plcs_base::wording::excerpt;
use plcs_core::{Code, Finding};
use std::borrow::Cow;
use unicode_normalization::UnicodeNormalization;

/// The errors of formulas that do not end in `!` or `?`. Most are a language's "not available".
const BARE_ERRORS: [&str; 12] = [
    "#N/A",
    "#NV",
    "#N/D",
    "#N/B",
    "#I/T",
    "#Н/Д",
    "#Δ/Υ",
    "#YOK",
    "#HIÁNYZIK",
    "#NENÍ_K_DISPOZICI",
    "#GETTING_DATA",
    "#N.D.",
];

/// The exact text of a cell that is written as `'text` or as `="text"`.
///
/// The apostrophe counts only before text that needs one, so that 's-Hertogenbosch keeps its own.
pub fn unescaped(cell: &str) -> Option<&str> {
    let cell = cell.trim_start_matches(' ');
    let Some(rest) = cell.strip_prefix('\'') else {
        let inner = cell.trim_end().strip_prefix("=\"")?.strip_suffix('"')?;
        return (!inner.contains('"')).then_some(inner);
    };
    let bare = rest.trim_start_matches('\'');
    (is_unsafe(bare) || is_placeholder(bare) || bare.bytes().all(|byte| byte.is_ascii_digit()))
        .then_some(rest)
}

/// The cell that a spreadsheet takes as text, and that is read back as exactly `text`.
pub fn escaped(text: &str, optional: bool) -> Cow<'_, str> {
    match is_unsafe(text) || optional && is_placeholder(text) || unescaped(text).is_some() {
        true => format!("'{text}").into(),
        false => text.into(),
    }
}

/// As `escaped`, for a workbook's text cell, which is never a formula.
pub fn kept(text: &str, optional: bool) -> Cow<'_, str> {
    match is_altered(text) || optional && is_placeholder(text) || unescaped(text).is_some() {
        true => format!("'{text}").into(),
        false => text.into(),
    }
}

/// Whether reading would change or refuse it.
pub fn is_altered(text: &str) -> bool {
    text.is_empty() || tidy(text) != text || is_error(text) || is_rounded(text)
}

/// Removes the differences that nobody can see in a sheet, and that would split one key into two.
pub fn tidy(text: &str) -> Cow<'_, str> {
    let text = text
        .trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\u{200B}' | '\u{FEFF}'));
    if text.is_ascii() && !text.contains('\r') {
        return text.into();
    }
    let text = text.replace("\r\n", "\n").replace('\r', "\n").replace('\u{A0}', " ");
    // Composing all text would also swap signs such as the ohm for letters.
    let combines =
        |c| matches!(c, '\u{300}'..='\u{36F}' | '\u{1160}'..='\u{11FF}' | '\u{3099}' | '\u{309A}');
    if text.contains(combines) { text.nfc().collect::<String>().into() } else { text.into() }
}

/// Whether it is what a formula gives in place of a value, in any language.
pub fn is_error(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('#') else {
        // LibreOffice's own errors.
        let number = text.strip_prefix("Err:").or_else(|| text.strip_prefix("Fehler:"));
        return number
            .is_some_and(|number| matches!(number.as_bytes(), [b'5', b'0'..=b'4', b'0'..=b'9']));
    };
    let is_word = |word: &str| {
        let word = word.strip_suffix("/0").unwrap_or(word);
        word.chars().nth(2).is_some()
            && word.chars().all(|c| c.is_uppercase() || matches!(c, '_' | '/' | '.' | ' '))
    };
    rest.trim_start_matches(['¡', '¿']).strip_suffix(['!', '?']).is_some_and(is_word)
        || BARE_ERRORS.contains(&text)
        || rest.len() > 2 && rest.bytes().all(|byte| byte == b'#')
}

pub fn formula_error(text: &str) -> Finding {
    let message = format!("the cell holds the spreadsheet error {}", excerpt(text));
    Finding::error(Code::WrongType, message)
        .with_help("mend the formula, or clear the cell".to_owned())
}

/// Whether it looks like `1.23457E+11`, which is how Excel saves a number of twelve digits or more.
pub fn is_rounded(text: &str) -> bool {
    let Some((digits, exponent)) = text.split_once("E+") else { return false };
    let fits = match digits.as_bytes() {
        [b'1'..=b'9'] => true,
        [b'1'..=b'9', b'.' | b',', rest @ ..] => rest.iter().all(u8::is_ascii_digit),
        _ => false,
    };
    fits && exponent.parse::<u8>().is_ok_and(|exponent| exponent >= 11)
}

fn is_unsafe(text: &str) -> bool {
    text.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) || is_altered(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_short_text_comes_back_and_none_starts_a_formula() {
        let pieces =
            ["", "'", "=", "\"", " ", "\r", "\t", "a", "7", "-", "/NULL", "#N/A", "e\u{301}"];
        let count = pieces.len();
        for n in 0..count.pow(4) {
            let text: String = (0..4).map(|at| pieces[n / count.pow(at) % count]).collect();
            let cell = escaped(&text, true);
            assert_eq!(unescaped(&cell).map_or_else(|| tidy(&cell), Cow::from), text);
            assert!(!cell.starts_with(['=', '-', ' ', '\t', '\r']) && !cell.is_empty(), "{cell:?}");
        }
    }

    #[test]
    fn errors_are_known_in_any_language_and_numbers_with_a_hash_are_none() {
        for error in
            ["#REF!", "#¿NOMBRE?", "#¡DIV/0!", "#ДЕЛ/0!", "#ÜBERLAUF!", "#N/B", "Err:502", "####"]
        {
            assert!(is_error(error), "{error}");
        }
        for name in ["#12", "#1!", "#A!", "#PORT", "#Really?", "Err:5", "###"] {
            assert!(!is_error(name), "{name}");
        }
    }

    #[test]
    fn an_apostrophe_that_belongs_to_the_text_stays() {
        assert_eq!(unescaped("'s-Hertogenbosch"), None);
        assert_eq!(unescaped("'007"), Some("007"));
        assert_eq!(unescaped("=\"007\""), Some("007"));
    }
}
