//! The sign of a currency, or the name of a unit, beside a number.

/// Each sign, with the units that it may stand for.
const SIGNS: [(&str, &str); 21] = [
    ("£", "GBP EGP FKP GIP SHP"),
    ("€", "EUR"),
    ("US$", "USD"),
    ("CA$", "CAD"),
    ("C$", "CAD"),
    ("AU$", "AUD"),
    ("A$", "AUD"),
    ("NZ$", "NZD"),
    ("R$", "BRL"),
    ("$", "USD CAD AUD NZD SGD HKD TWD MXN ARS CLP COP"),
    ("¥", "JPY CNY"),
    ("₹", "INR"),
    ("₩", "KRW"),
    ("₪", "ILS"),
    ("₺", "TRY"),
    ("₴", "UAH"),
    ("zł", "PLN"),
    ("Kč", "CZK"),
    ("kr", "DKK ISK NOK SEK"),
    ("Fr", "CHF"),
    ("%", "Percent"),
];

/// The number without what stands before or after it, and that mark: `-5` and `£` for `-£5`.
pub fn split(text: &str) -> Option<(String, &str)> {
    let (sign, rest) = text.split_at(if text.starts_with('-') { 1 } else { 0 });
    let start = rest.find(|c: char| c.is_ascii_digit() || c == '-')?;
    let end = rest.rfind(|c: char| c.is_ascii_digit())? + 1;
    let mark = match (rest[..start].trim(), rest[end..].trim()) {
        (mark, "") | ("", mark) => mark.trim_end_matches('.'),
        _ => return None,
    };
    let is_mark = mark
        .chars()
        .any(|c| c.is_alphabetic() || SIGNS.iter().any(|(sign, _)| sign.starts_with(c)));
    is_mark.then(|| (format!("{sign}{}", &rest[start..end]), mark))
}

/// The sign in a number format. A bare dollar is none, since it stands for the reader's own currency.
pub fn in_format(code: &str) -> Option<&str> {
    let stated = code.split_once("[$").and_then(|(_, rest)| rest.split(['-', ']']).next());
    let mut signs = SIGNS.iter().map(|&(sign, _)| sign);
    stated
        .filter(|sign| !sign.is_empty())
        .or_else(|| signs.find(|sign| !sign.is_ascii() && code.contains(sign)))
}

pub fn is_currency(unit: &str) -> bool {
    unit.len() == 3 && plcs_base::classes::units::parent(unit) == Some("Context_dependent_unit")
}

pub fn agrees(mark: &str, unit: &str) -> bool {
    mark.eq_ignore_ascii_case(unit)
        || SIGNS
            .iter()
            .any(|&(sign, codes)| sign == mark && codes.split(' ').any(|code| code == unit))
}
