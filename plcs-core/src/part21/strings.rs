//! Decodes a string token and its control directives (ISO 10303-21, clause 6.3.3).

use super::scanner::{Loose, Place, Scanner};
use crate::report::{Code, Finding, limits};
use crate::system::code_pages::{iso_8859, windows_1252};

/// Reads up to the closing apostrophe into `text`. The opening one has been taken.
pub(super) fn decode(scanner: &mut Scanner, text: &mut String) -> Result<(), Finding> {
    let start = scanner.place;
    let mut seen = Decoder::new(scanner, text, Seen::default()).string()?;
    // What a string shows late can change the meaning of what came before.
    if seen.latin1 && seen.utf8 || seen.lone_backslash && seen.print_directive {
        scanner.place = start;
        seen = Decoder::new(scanner, text, seen).string()?;
    }
    if let Some(place) = seen.first_raw {
        scanner.note(if seen.latin1 { Loose::Latin1 } else { Loose::Utf8 }, place);
    }
    Ok(())
}

/// What a string has shown of how its exporter writes.
#[derive(Clone, Copy, Default)]
struct Seen {
    first_raw: Option<Place>,
    utf8: bool,
    /// Bytes that are not UTF-8. Others of the string, such as those of `É»`, then only look like it.
    latin1: bool,
    /// Backslashes are not doubled, so `\F\` is a folder and no print directive.
    lone_backslash: bool,
    print_directive: bool,
}

struct Decoder<'s, 'a> {
    scanner: &'s mut Scanner<'a>,
    text: &'s mut String,
    seen: Seen,
    /// A run of bytes outside ASCII.
    raw: Vec<u8>,
    /// The part of ISO 8859 that `\S\` draws on.
    part: u8,
    /// The first half of a surrogate pair.
    high: Option<u32>,
}

impl<'s, 'a> Decoder<'s, 'a> {
    fn new(scanner: &'s mut Scanner<'a>, text: &'s mut String, seen: Seen) -> Self {
        text.clear();
        Self { scanner, text, seen, raw: Vec::new(), part: 1, high: None }
    }

    fn string(mut self) -> Result<Seen, Finding> {
        let start = self.scanner.place;
        loop {
            if self.text.len() + self.raw.len() > limits::STRING {
                return Err(start.locate(Finding::error(Code::Limit, limits::long_string())));
            }
            let (next, here) = (self.scanner.peek(), self.scanner.place);
            let Some(byte) = next else {
                let message = "this string has no closing apostrophe before the end of the file";
                return Err(start.locate(Finding::error(Code::CutOff, message)));
            };
            self.scanner.skip(1);
            match byte {
                b'\'' if !self.scanner.eat(b'\'') => {
                    self.flush();
                    return self.whole_character().map(|()| self.seen);
                }
                b'\\' => self.directive(here)?,
                0x80.. => {
                    self.whole_character()?;
                    self.seen.first_raw.get_or_insert(here);
                    self.raw.push(byte);
                }
                _ => {
                    if byte.is_ascii_control() {
                        self.scanner.note(Loose::Control, here);
                    }
                    self.push(byte.into())?;
                }
            }
        }
    }

    fn push(&mut self, c: char) -> Result<(), Finding> {
        self.flush();
        self.text.push(c);
        self.whole_character()
    }

    fn flush(&mut self) {
        if self.raw.is_empty() {
            return;
        }
        if let Some(valid) = str::from_utf8(&self.raw).ok().filter(|_| !self.seen.latin1) {
            self.text.push_str(valid);
            self.scanner.place.discount(valid.len() - valid.chars().count());
            self.seen.utf8 = true;
        } else {
            self.text.extend(self.raw.iter().map(|&byte| windows_1252(byte)));
            self.seen.latin1 = true;
        }
        self.raw.clear();
    }

    fn whole_character(&self) -> Result<(), Finding> {
        self.high.map_or(Ok(()), |high| Err(self.no_character(high)))
    }

    fn no_character(&self, code: u32) -> Finding {
        self.scanner
            .fault(Code::Syntax, format!("the escape for {code:04X} stands for no character"))
    }

    /// What follows the backslash at `start`.
    fn directive(&mut self, start: Place) -> Result<(), Finding> {
        let after = self.scanner.place;
        if self.scanner.eat(b'\\') {
            return self.push('\\');
        }
        let letter = self.scanner.take_if(|byte| byte.is_ascii_alphanumeric());
        let second = self.scanner.take_if(|byte| byte.is_ascii_alphanumeric());
        let closed = self.scanner.eat(b'\\');
        match (letter, second) {
            _ if !closed => {}
            (Some(b'N' | b'F'), None) if !self.seen.lone_backslash => {
                self.seen.print_directive = true;
                return Ok(());
            }
            (Some(b'P'), Some(page @ b'A'..=b'I')) => {
                self.part = page - b'A' + 1;
                return Ok(());
            }
            (Some(b'S'), None) => {
                if let Some(byte) = self.scanner.take_if(|byte| (b' '..=b'~').contains(&byte)) {
                    return self.shifted(byte);
                }
            }
            (Some(b'X'), None) => {
                if let Some(code) = self.hex(2) {
                    return self.code_point(code, start);
                }
            }
            (Some(x @ (b'X' | b'x')), Some(width @ (b'2' | b'4'))) => {
                let digits = if width == b'2' { 4 } else { 8 };
                // In lower case it may as well be a folder's name, unless it is well formed.
                if x == b'X' || self.is_run(digits) {
                    if x == b'x' {
                        self.scanner.note(Loose::Case, start);
                    }
                    return self.run(digits, start);
                }
            }
            _ => {}
        }
        self.scanner.place = after;
        self.scanner.note(Loose::Backslash, start);
        self.seen.lone_backslash = true;
        self.push('\\')
    }

    fn shifted(&mut self, byte: u8) -> Result<(), Finding> {
        if byte == b'\'' {
            // Some exporters double this apostrophe too. A lone one would have to end the value.
            let before = self.scanner.place;
            let mut count = 0;
            while self.scanner.eat(b'\'') {
                count += 1;
            }
            while self.scanner.eat(b' ') {}
            let ends =
                matches!(self.scanner.peek(), Some(b',' | b')' | b'/' | b'\\' | b'\t') | None);
            self.scanner.place = before;
            if count % 2 == 1 && !ends {
                self.scanner.note(Loose::ShiftedApostrophe, before);
                self.scanner.eat(b'\'');
            }
        }
        match iso_8859(self.part, byte + 0x80) {
            Some(c) => self.push(c),
            None => Err(self.no_character(u32::from(byte) + 0x80)),
        }
    }

    fn is_run(&mut self, digits: usize) -> bool {
        let (before, mut count) = (self.scanner.place, 0);
        while self.scanner.take_if(|byte| byte.is_ascii_hexdigit()).is_some() {
            count += 1;
        }
        let closed = self.scanner.eat_word(b"\\X0\\");
        self.scanner.place = before;
        closed && count % digits == 0
    }

    fn run(&mut self, digits: usize, start: Place) -> Result<(), Finding> {
        while !self.scanner.eat_word(b"\\X0\\") && self.text.len() <= limits::STRING {
            let Some(code) = self.hex(digits) else {
                return Err(self
                    .scanner
                    .expected(&format!("{digits} hexadecimal digits or `\\X0\\`")));
            };
            self.code_point(code, start)?;
        }
        Ok(())
    }

    fn code_point(&mut self, code: u32, start: Place) -> Result<(), Finding> {
        let code = match (self.high, code) {
            (None, 0xD800..0xDC00) => {
                self.high = Some(code);
                return Ok(());
            }
            (Some(high), 0xDC00..0xE000) => {
                self.high = None;
                self.scanner.note(Loose::Surrogates, start);
                0x10000 + ((high - 0xD800) << 10) + (code - 0xDC00)
            }
            _ => code,
        };
        let c = char::from_u32(code).ok_or_else(|| self.no_character(code))?;
        self.push(c)
    }

    fn hex(&mut self, digits: usize) -> Option<u32> {
        let (start, mut code, mut lower) = (self.scanner.place, 0, false);
        for _ in 0..digits {
            let digit = self.scanner.take_if(|byte| byte.is_ascii_hexdigit())?;
            lower |= digit.is_ascii_lowercase();
            code = code << 4 | char::from(digit).to_digit(16)?;
        }
        if lower {
            self.scanner.note(Loose::Case, start);
        }
        Some(code)
    }
}
