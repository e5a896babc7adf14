//! Tells what a file's bytes are, and turns those of a text file into text.

use super::code_pages::windows_1252;
use crate::report::{Code, Finding};
use std::borrow::Cow;

/// The text of a file saved as UTF-8, UTF-16 or Windows-1252, and a warning if the encoding is a guess.
///
/// # Errors
///
/// If the bytes are no text, or are damaged UTF-16.
pub fn decode(bytes: &[u8]) -> Result<(Cow<'_, str>, Option<Finding>), Finding> {
    if let Some(text) = from_utf16(bytes) {
        return Ok((text?.into(), None));
    }
    if let Some(format) = binary_format(bytes) {
        return Err(Finding::error(Code::WrongFormat, format!("this is {format}, not text")));
    }
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    let valid = match str::from_utf8(bytes) {
        Ok(text) => return Ok((text.into(), None)),
        Err(error) => &bytes[..error.valid_up_to()],
    };
    // Lines that were pasted together from two sources keep their own encodings.
    let mut text = String::with_capacity(bytes.len());
    for line in bytes.split_inclusive(|&byte| byte == b'\n') {
        match str::from_utf8(line) {
            Ok(valid) => text.push_str(valid),
            Err(_) => text.extend(line.iter().map(|&byte| windows_1252(byte))),
        }
    }
    let line = memchr::memchr_iter(b'\n', valid).count() as u32 + 1;
    let column = valid.iter().rev().take_while(|&&byte| byte != b'\n').count() as u32 + 1;
    let warning =
        Finding::warning(Code::Encoding, "the file is not UTF-8, so it is read as Windows-1252")
            .with_help("if letters come out wrong, save it as UTF-8".to_owned());
    Ok((text.into(), Some(warning.at(line, column))))
}

/// `None` unless the bytes are UTF-16, with a byte-order mark or starting with ASCII.
pub(crate) fn from_utf16(bytes: &[u8]) -> Option<Result<String, Finding>> {
    let (unit, body): (fn([u8; 2]) -> u16, _) = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            let message = "the file is UTF-32, which is not read; save it as UTF-8";
            return Some(Err(Finding::error(Code::Encoding, message).at(1, 1)));
        }
        [0xFF, 0xFE, rest @ ..] => (u16::from_le_bytes, rest),
        [0xFE, 0xFF, rest @ ..] => (u16::from_be_bytes, rest),
        [1..0x80, 0, 1..0x80, 0, ..] => (u16::from_le_bytes, bytes),
        [0, 1..0x80, 0, 1..0x80, ..] => (u16::from_be_bytes, bytes),
        _ => return None,
    };
    let (pairs, odd) = body.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    let damaged = |text: &str| {
        let line = text.matches('\n').count() as u32 + 1;
        let message = "the file is UTF-16, but it is damaged or ends inside a character";
        Some(Err(Finding::error(Code::Encoding, message).at(line, 1)))
    };
    for c in char::decode_utf16(pairs.iter().copied().map(unit)) {
        let Ok(c) = c else { return damaged(&text) };
        text.push(c);
    }
    if odd.is_empty() { Some(Ok(text)) } else { damaged(&text) }
}

/// Whether a file that starts with these bytes is XML, in UTF-8, UTF-16 or a code page.
pub(crate) fn is_xml(start: &[u8]) -> bool {
    let is_padding = |byte: &&u8| {
        byte.is_ascii_whitespace() || matches!(byte, 0 | 0xEF | 0xBB | 0xBF | 0xFE | 0xFF)
    };
    start.iter().take(4096).find(|byte| !is_padding(byte)) == Some(&b'<')
        && !start.starts_with(&[0, 0])
}

/// What a file that is no text is, in words.
pub(crate) fn binary_format(bytes: &[u8]) -> Option<&'static str> {
    Some(match bytes {
        [b'P', b'K', 3 | 5 | 7, 4 | 6 | 8, ..] => "a zip archive",
        [0x1F, 0x8B, ..] => "a gzip archive",
        [b'7', b'z', 0xBC, 0xAF, ..] => "a 7z archive",
        [b'%', b'P', b'D', b'F', b'-', ..] => "a PDF document",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "a binary Microsoft Office file",
        [b'{', b'\\', b'r', b't', b'f', ..] => "a rich text (RTF) document",
        _ if bytes.iter().take(64).any(|&byte| byte == 0) => "a binary file",
        _ => return None,
    })
}
