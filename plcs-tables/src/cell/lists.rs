//! A list in one cell: a member on each line, or a JSON array where that would not be exact.

use super::{Cell, text};
use plcs_core::{SchemaType, Sort};
use serde_json::Value;

/// Members that are no text may also stand on one line, between semicolons; and references between commas.
pub fn members<'c>(cell: &'c Cell, ty: SchemaType) -> Vec<Cell<'c>> {
    let Cell::Text(all) = cell else { return vec![cell.clone()] };
    // A note may well be `[12]`.
    let suits = |array: &Vec<Cell>| {
        ty.sort() != Sort::Text
            || !array.is_empty() && array.iter().all(|member| matches!(member, Cell::Exact(_)))
    };
    if let Some(array) = array(all).filter(suits) {
        return array;
    }
    let separators: &[char] = match ty.sort() {
        Sort::Text if ty == SchemaType::STRING || ty == SchemaType::URN => &['\n', '\r'],
        Sort::Typed => &['\n', '\r'],
        Sort::Instance => &['\n', '\r', ';', ','],
        _ => &['\n', '\r', ';'],
    };
    all.split(separators)
        .filter(|member| !member.trim().is_empty())
        .map(|member| Cell::Text(member.into()))
        .collect()
}

/// The cell that `members` reads back as just these. Each comes with whether it is text.
pub fn spelt(members: &[(String, bool)], ty: SchemaType) -> String {
    let separators: &[char] =
        if ty.sort() == Sort::Instance { &['\n', '\r', ';', ','] } else { &['\n', '\r', ';'] };
    let is_plain = |(member, is_text): &(String, bool)| {
        !member.contains(separators) && (!is_text || text::escaped(member, true) == **member)
    };
    let lines = members.iter().map(|(member, _)| &**member).collect::<Vec<_>>().join("\n");
    // Several lines that start with a minus sign would be a formula.
    if members.iter().all(is_plain)
        && !lines.starts_with('[')
        && !(members.len() > 1 && lines.starts_with('-'))
    {
        return lines;
    }
    let items = members.iter().map(|(member, is_text)| {
        if *is_text { Value::from(&**member).to_string() } else { member.clone() }
    });
    format!("[{}]", items.collect::<Vec<_>>().join(", "))
}

fn array(text: &str) -> Option<Vec<Cell<'_>>> {
    let items: Vec<&serde_json::value::RawValue> = serde_json::from_str(text.trim()).ok()?;
    let members = items.into_iter().map(|item| match serde_json::from_str(item.get()).ok()? {
        Value::String(text) => Some(Cell::Exact(text.into())),
        Value::Number(_) => Some(Cell::Numeral(item.get())),
        Value::Bool(value) => Some(Cell::Boolean(value)),
        _ => None,
    });
    members.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_integer_in_an_array_keeps_all_its_digits() {
        let (cell, ty) =
            (Cell::Text("[-1, 9007199254740993]".into()), SchemaType::simple("INTEGER").unwrap());
        assert_eq!(members(&cell, ty)[1], Cell::Numeral("9007199254740993"));
    }
}
