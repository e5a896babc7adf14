//! JSON that can stand inside a `script` element.

use std::borrow::Cow;
use std::io::{self, Write};

pub(super) enum Json<'a> {
    /// It is written as `""`, which is shorter than `null`, and left out at the end of a list.
    Nothing,
    Number(usize),
    Text(Cow<'a, str>),
    List(Vec<Json<'a>>),
    Object(Vec<(&'static str, Json<'a>)>),
}

impl Json<'_> {
    pub fn list(items: impl IntoIterator<Item = Self>) -> Self {
        Self::List(items.into_iter().collect())
    }

    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        match self {
            Self::Nothing => out.write_all(b"\"\""),
            Self::Number(number) => out.write_all(itoa::Buffer::new().format(*number).as_bytes()),
            Self::Text(text) => write_text(out, text),
            Self::List(items) => write_list(out, items),
            Self::Object(members) => {
                for (at, (key, value)) in members.iter().enumerate() {
                    write!(out, "{}\"{key}\":", if at == 0 { '{' } else { ',' })?;
                    value.write(out)?;
                }
                out.write_all(b"}")
            }
        }
    }
}

pub(super) fn write_list(out: &mut impl Write, items: &[Json]) -> io::Result<()> {
    let len =
        items.iter().rposition(|item| !matches!(item, Json::Nothing)).map_or(0, |last| last + 1);
    out.write_all(b"[")?;
    for (at, item) in items[..len].iter().enumerate() {
        out.write_all(if at == 0 { b"" } else { b"," })?;
        item.write(out)?;
    }
    out.write_all(b"]")
}

/// Without a `<`, nothing in the text can end the element or start a comment.
fn write_text(out: &mut impl Write, text: &str) -> io::Result<()> {
    let is_special = |byte: &u8| matches!(byte, ..b' ' | b'"' | b'\\' | b'<');
    out.write_all(b"\"")?;
    for piece in text.as_bytes().split_inclusive(is_special) {
        match piece {
            [plain @ .., last] if is_special(last) => {
                out.write_all(plain)?;
                write!(out, "\\u{last:04x}")?;
            }
            plain => out.write_all(plain)?,
        }
    }
    out.write_all(b"\"")
}

impl From<usize> for Json<'_> {
    fn from(number: usize) -> Self {
        Self::Number(number)
    }
}

impl<'a> From<&'a str> for Json<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Json<'_> {
    fn from(text: String) -> Self {
        Self::Text(text.into())
    }
}
