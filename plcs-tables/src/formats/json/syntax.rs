//! Finds the objects of a JSON file and their members, as slices of its text, so that each has a place.

use crate::cell::Cell;
use plcs_base::wording::excerpt;
use plcs_core::{Code, Finding};
use serde_core::de::{Deserializer as _, MapAccess, Visitor};
use serde_json::value::RawValue;
use serde_json::{Deserializer, from_str};
use std::borrow::Cow;
use std::fmt;

/// Each broken line may cost a pass over the rest of the file.
const BROKEN_LINES: usize = 100;

pub struct Member<'t> {
    pub key: Cow<'t, str>,
    /// The key as it stands in the text.
    pub place: &'t str,
    pub value: &'t str,
}

/// Visits each value of the file, or each item of a value that is an array. A fault comes with its offset.
pub fn each_item<'t>(text: &'t str, mut visit: impl FnMut(Result<&'t str, (usize, Finding)>)) {
    let mut start = 0;
    for _ in 0..BROKEN_LINES {
        let mut values = Deserializer::from_str(&text[start..]).into_iter::<&RawValue>();
        let error = loop {
            match values.next() {
                Some(Ok(value)) => match items(value.get()) {
                    Some(items) => items.into_iter().for_each(|item| visit(Ok(item))),
                    None => visit(Ok(value.get())),
                },
                Some(Err(error)) => break error,
                None => return,
            }
        };
        let broken = text[start + values.byte_offset()..].trim_start();
        let line = broken.split('\n').next().unwrap_or_default();
        let is_line = broken.starts_with('{') && broken[line.len()..].starts_with("\n{");
        // In JSON Lines a fault is in its own line, even if the parser notices it in the next.
        let (error, source) = match is_line.then(|| from_str::<&RawValue>(line)) {
            Some(Err(error)) => (error, line),
            _ => (error, &text[start..]),
        };
        let before: usize =
            source.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
        let at = text
            .floor_char_boundary(offset(text, source) + before + error.column().saturating_sub(1));
        visit(Err((at, fault(&error, &text[at..]))));
        if !is_line {
            return;
        }
        start = offset(text, line) + line.len();
    }
}

/// Where in `text` its slice `part` starts.
pub fn offset(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

/// In order, and with repeated keys. `None` unless `value` is an object.
pub fn members(value: &str) -> Option<Vec<Member<'_>>> {
    value.starts_with('{').then(|| Deserializer::from_str(value).deserialize_map(Members).ok())?
}

/// `None` unless `value` is an array.
pub fn items(value: &str) -> Option<Vec<&str>> {
    let items: Vec<&RawValue> = value.starts_with('[').then(|| from_str(value).ok())??;
    Some(items.into_iter().map(RawValue::get).collect())
}

pub fn string(value: &str) -> Option<Cow<'_, str>> {
    let inner = value.strip_prefix('"')?.strip_suffix('"')?;
    if inner.contains('\\') { from_str(value).ok().map(Cow::Owned) } else { Some(inner.into()) }
}

/// `None` for `null`.
pub fn scalar(value: &str) -> Result<Option<Cell<'_>>, Finding> {
    Ok(Some(match value {
        "null" => return Ok(None),
        "true" | "false" => Cell::Boolean(value == "true"),
        _ if value.starts_with(['[', '{']) => return Err(expected("a single value", value)),
        _ if value.starts_with('"') => Cell::Exact(string(value).ok_or_else(|| {
            Finding::error(
                Code::Encoding,
                "the string has half of a surrogate pair, which is no character",
            )
        })?),
        _ => Cell::Numeral(value),
    }))
}

pub fn expected(what: &str, value: &str) -> Finding {
    Finding::error(Code::WrongType, format!("expected {what}, but found {}", excerpt(value)))
}

fn fault(error: &serde_json::Error, rest: &str) -> Finding {
    if error.is_eof() {
        return Finding::error(
            Code::CutOff,
            "the JSON stops before its last bracket or quotation mark",
        );
    }
    let message = error.to_string();
    let message = message.rsplit_once(" at line ").map_or(&*message, |(message, _)| message);
    let help = match rest.chars().next() {
        Some('/' | '#') => Some("JSON has no comments"),
        Some('\'' | '“' | '”') => Some("JSON needs straight double quotation marks"),
        Some('}' | ']') => Some("JSON allows no comma before a closing bracket"),
        Some('`') => Some("remove the Markdown code fence"),
        Some('N' | 'I' | 'T' | 'F') => {
            Some("JSON has `null`, `true` and `false`, but no NaN or Infinity")
        }
        _ => None,
    };
    Finding::error(Code::Syntax, format!("this is not valid JSON: {message}"))
        .with_help(help.map(str::to_owned))
}

struct Members;

impl<'t> Visitor<'t> for Members {
    type Value = Vec<Member<'t>>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'t>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut members = Vec::new();
        while let Some((key, value)) = map.next_entry::<&RawValue, &RawValue>()? {
            let (place, value) = (key.get(), value.get());
            members.push(Member { key: string(place).unwrap_or(place.into()), place, value });
        }
        Ok(members)
    }
}
