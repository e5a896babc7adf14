//! Writes tags, and text that stays text.

use super::mapping::is_allowed;

pub(super) fn push_element(out: &mut Vec<u8>, name: &str, text: &str) {
    within(out, name, |out| push_text(out, text));
}

#[inline]
pub(super) fn within(out: &mut Vec<u8>, name: &str, content: impl FnOnce(&mut Vec<u8>)) {
    push(out, ["<", name, ">"]);
    content(out);
    push(out, ["</", name, ">"]);
}

#[inline]
pub(super) fn push<const N: usize>(out: &mut Vec<u8>, pieces: [&str; N]) {
    pieces.iter().for_each(|piece| out.extend_from_slice(piece.as_bytes()));
}

pub(super) fn push_text(out: &mut Vec<u8>, text: &str) {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~') && !matches!(byte, b'<' | b'>' | b'&')) {
        return push(out, [text]);
    }
    for c in text.chars() {
        match c {
            '<' => push(out, ["&lt;"]),
            '>' => push(out, ["&gt;"]),
            '&' => push(out, ["&amp;"]),
            // Any reader would take some of these for the ends of lines.
            '\t' | '\n' | '\r' | '\u{85}' | '\u{2028}' => push(out, [&format!("&#{};", c as u32)]),
            c if is_allowed(c) => push(out, [c.encode_utf8(&mut [0; 4])]),
            _ => push(out, ["\u{FFFD}"]),
        }
    }
}
