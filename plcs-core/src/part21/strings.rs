//! Decodes a string token and its control directives (ISO 10303-21, clause 6.3.3).

use super::code_pages::iso_8859;
use super::scanner::{Loose, Place, Scanner};
use crate::encoding::push_guessing;
use crate::{Code, Finding, limits};

/// Reads up to the closing apostrophe into `text`. The opening one has been taken.
pub(super) fn decode(scanner: &mut Scanner, text: &mut String) -> Result<(), Finding> {
    text.clear();
    let start = scanner.place;
    let mut decoder =
        Decoder { scanner, text, raw: Vec::new(), raw_at: start, part: 1, high: None };
    loop {
        if decoder.text.len() + decoder.raw.len() > limits::STRING {
            return Err(start.locate(Finding::error(Code::Limit, limits::long_string())));
        }
        let (next, here) = (decoder.scanner.peek(), decoder.scanner.place);
        let Some(byte) = next else {
            let message = "the file ends inside this string, which has no closing apostrophe";
            return Err(start.locate(Finding::error(Code::CutOff, message)));
        };
        decoder.scanner.skip(1);
        match byte {
            b'\'' if !decoder.scanner.eat(b'\'') => {
                decoder.flush();
                return decoder.whole_character();
            }
            b'\\' => decoder.directive(here)?,
            0x80.. => {
                if decoder.raw.is_empty() {
                    decoder.raw_at = here;
                }
                decoder.raw.push(byte);
            }
            _ => {
                if byte.is_ascii_control() {
                    decoder.scanner.note(Loose::Control, here);
                }
                decoder.push(byte.into())?;
            }
        }
    }
}

struct Decoder<'s, 'a> {
    scanner: &'s mut Scanner<'a>,
    text: &'s mut String,
    /// A run of bytes outside ASCII, whose encoding is told from the whole run.
    raw: Vec<u8>,
    raw_at: Place,
    /// The part of ISO 8859 that `\S\` draws on.
    part: u8,
    /// The first half of a surrogate pair.
    high: Option<u32>,
}

impl Decoder<'_, '_> {
    fn push(&mut self, c: char) -> Result<(), Finding> {
        self.flush();
        self.text.push(c);
        self.whole_character()
    }

    fn flush(&mut self) {
        if self.raw.is_empty() {
            return;
        }
        let utf8 = push_guessing(self.text, &self.raw);
        if utf8 {
            self.scanner.place.discount(self.raw.iter().filter(|&&byte| byte < 0xC0).count());
        }
        self.scanner.note(if utf8 { Loose::Utf8 } else { Loose::Latin1 }, self.raw_at);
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
            (Some(b'N' | b'F'), None) => return Ok(()),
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
            let ends = matches!(self.scanner.peek(), Some(b',' | b')' | b'/' | b'\t') | None);
            self.scanner.place = before;
            if count % 2 == 1 && !ends {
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
