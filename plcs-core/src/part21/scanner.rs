//! A cursor over a file's bytes that does not see line breaks, since one may fall anywhere.

use crate::report::{Code, Finding, limits};
use plcs_base::wording::excerpt;

pub(super) struct Scanner<'a> {
    pub bytes: &'a [u8],
    pub place: Place,
    /// The first of each kind of looseness that was let through.
    pub warnings: Vec<(Loose, Finding)>,
    noted: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Place {
    pub at: usize,
    line: u32,
    line_start: usize,
}

/// What exporters get slightly wrong, but in a way that has one reading.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Loose {
    ByteOrderMark,
    Utf16,
    Utf8,
    Latin1,
    Control,
    Case,
    Real,
    Backslash,
    ShiftedApostrophe,
    Surrogates,
    Header,
    HeaderOrder,
    HeaderEntity,
    Level,
    SectionParameters,
    SectionName,
    ComplexOrder,
    Zero,
    Padding,
    Scope,
}

impl Place {
    #[inline]
    pub fn position(self) -> (u32, u32) {
        (self.line, u32::try_from(self.at.saturating_sub(self.line_start) + 1).unwrap_or(u32::MAX))
    }

    pub fn locate(self, finding: Finding) -> Finding {
        let (line, column) = self.position();
        finding.at(line, column)
    }

    /// Columns count characters, so the later bytes of one take up no room.
    pub fn discount(&mut self, bytes: usize) {
        self.line_start += bytes;
    }
}

impl<'a> Scanner<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self {
            bytes,
            place: Place { at: 0, line: 1, line_start: 0 },
            warnings: Vec::new(),
            noted: 0,
        }
    }

    /// One that does not note again what this has noted or allowed.
    pub fn quiet(&self) -> Self {
        Self { noted: self.noted, ..Self::new(self.bytes) }
    }

    /// As `quiet`, for some whole lines. They count from 1.
    pub fn over(&self, span: std::ops::Range<usize>) -> Self {
        let place = Place { at: span.start, line: 1, line_start: span.start };
        Self { bytes: &self.bytes[..span.end], place, ..self.quiet() }
    }

    /// Moves to where one that was made by `over` at this place has got to.
    pub fn catch_up(&mut self, end: Place) {
        self.place = Place { line: self.place.line.saturating_add(end.line - 1), ..end };
    }

    #[inline]
    pub fn rest(&self) -> &'a [u8] {
        self.bytes.get(self.place.at..).unwrap_or_default()
    }

    /// The next byte that is no line break.
    #[inline]
    pub fn peek(&mut self) -> Option<u8> {
        loop {
            let byte = *self.bytes.get(self.place.at)?;
            if byte != b'\n' && byte != b'\r' {
                return Some(byte);
            }
            self.place.at += 1;
            if byte == b'\n' || self.bytes.get(self.place.at) != Some(&b'\n') {
                self.place.line = self.place.line.saturating_add(1);
                self.place.line_start = self.place.at;
            }
        }
    }

    #[inline]
    pub fn skip(&mut self, count: usize) {
        self.place.at += count;
    }

    #[inline]
    pub fn take_if(&mut self, wanted: impl FnOnce(u8) -> bool) -> Option<u8> {
        let byte = self.peek().filter(|&byte| wanted(byte))?;
        self.skip(1);
        Some(byte)
    }

    #[inline]
    pub fn eat(&mut self, byte: u8) -> bool {
        self.take_if(|next| next == byte).is_some()
    }

    /// Takes all of `word`, in any letter case, or nothing.
    pub fn eat_word(&mut self, word: &[u8]) -> bool {
        let (start, mut lower) = (self.place, false);
        for expected in word {
            let Some(byte) = self.take_if(|byte| byte.eq_ignore_ascii_case(expected)) else {
                self.place = start;
                return false;
            };
            lower |= byte != *expected;
        }
        if lower {
            self.note(Loose::Case, start);
        }
        true
    }

    pub fn eat_print_directive(&mut self) -> bool {
        self.eat_word(b"\\N\\") || self.eat_word(b"\\F\\")
    }

    /// The first byte of the next token, after any spaces, comments and print directives.
    #[inline]
    pub fn token(&mut self) -> Result<Option<u8>, Finding> {
        match self.peek() {
            Some(b' ' | b'\t' | 0x0C | b'/' | b'\\') => self.token_after_space(),
            other => Ok(other),
        }
    }

    fn token_after_space(&mut self) -> Result<Option<u8>, Finding> {
        loop {
            let (next, start) = (self.peek(), self.place);
            match next {
                Some(b' ' | b'\t' | 0x0C) => self.skip(1),
                Some(b'\\') if self.eat_print_directive() => {}
                Some(b'/') if self.eat_word(b"/*") => loop {
                    let Some(byte) = self.take_if(|_| true) else {
                        let message = "this comment has no `*/` before the end of the file";
                        return Err(start.locate(Finding::error(Code::CutOff, message)));
                    };
                    if byte == b'*' && self.eat(b'/') {
                        break;
                    }
                    self.place.discount(usize::from(byte & 0xC0 == 0x80));
                },
                other => return Ok(other),
            }
        }
    }

    #[inline]
    pub fn expect(&mut self, byte: u8, what: &str) -> Result<(), Finding> {
        if self.token()? != Some(byte) {
            return Err(self.expected(what));
        }
        self.skip(1);
        Ok(())
    }

    /// Reads a keyword into `name`, in upper case. A user-defined one starts with `!`.
    pub fn keyword(&mut self, name: &mut String, what: &str) -> Result<(), Finding> {
        name.clear();
        self.token()?;
        let start = self.place;
        if self.eat(b'!') {
            name.push('!');
        }
        if !self.peek().is_some_and(|byte| byte.is_ascii_alphabetic() || byte == b'_') {
            return Err(self.expected(what));
        }
        while let Some(byte) = self.take_if(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
            if byte.is_ascii_lowercase() {
                self.note(Loose::Case, start);
            }
            name.push(byte.to_ascii_uppercase().into());
            if name.len() > limits::NAME {
                let message =
                    format!("a name is longer than the limit of {} characters", limits::NAME);
                return Err(start.locate(Finding::error(Code::Limit, message)));
            }
        }
        Ok(())
    }

    /// The digits after a `#`.
    #[inline]
    pub fn instance_number(&mut self) -> Result<u64, Finding> {
        let mut number = 0;
        for (len, &byte) in self.rest().iter().take(19).enumerate() {
            match byte {
                b'0'..=b'9' => number = number * 10 + u64::from(byte - b'0'),
                b'=' | b',' | b')' if len > 0 => {
                    self.skip(len);
                    return Ok(number);
                }
                _ => break,
            }
        }
        self.unusual_instance_number()
    }

    #[inline(never)]
    fn unusual_instance_number(&mut self) -> Result<u64, Finding> {
        let Some(first) = self.take_if(|byte| byte.is_ascii_digit()) else {
            return Err(self.expected("an instance number after `#`"));
        };
        let mut number = u64::from(first - b'0');
        while let Some(digit) = self.take_if(|byte| byte.is_ascii_digit()) {
            match number.checked_mul(10).and_then(|n| n.checked_add(u64::from(digit - b'0'))) {
                Some(more) => number = more,
                None => {
                    return Err(
                        self.fault(Code::Limit, "an instance number is past the limit of 64 bits")
                    );
                }
            }
        }
        Ok(number)
    }

    #[cold]
    pub fn fault(&self, code: Code, message: impl Into<String>) -> Finding {
        self.place.locate(Finding::error(code, message))
    }

    #[cold]
    pub fn expected(&mut self, what: &str) -> Finding {
        let found = match self.peek() {
            None => {
                let message = format!("the file ends where {what} should be; it has been cut off");
                return self.fault(Code::CutOff, message);
            }
            Some(_) if self.rest().starts_with(b"\xC2\xA0") || self.rest()[0] == 0xA0 => {
                "a no-break space".to_owned()
            }
            Some(_) if ["‘", "’"].iter().any(|quote| self.rest().starts_with(quote.as_bytes())) => {
                "a typographic quotation mark in the place of an apostrophe".to_owned()
            }
            Some(_) => {
                let sample = &self.rest()[..self.rest().len().min(20)];
                let sample = String::from_utf8_lossy(sample);
                format!("`{}`", excerpt(sample.split(['\n', '\r']).next().unwrap_or_default()))
            }
        };
        self.fault(Code::Syntax, format!("expected {what}, but found {found}"))
    }

    #[cold]
    pub fn note(&mut self, loose: Loose, place: Place) {
        let bit = 1 << loose as u32;
        if self.noted & bit != 0 {
            return;
        }
        self.noted |= bit;
        let (code, message) = match loose {
            Loose::ByteOrderMark => {
                (Code::ByteOrderMark, "the file starts with a byte-order mark, which is skipped")
            }
            Loose::Utf16 => (Code::Encoding, "the file is UTF-16; Part 21 asks for ASCII"),
            Loose::Utf8 => {
                (Code::Encoding, "text is raw UTF-8, which only edition 3 of Part 21 allows")
            }
            Loose::Latin1 => (
                Code::Encoding,
                "text has bytes that are neither ASCII nor UTF-8; they are read as Latin-1 \
                 (Windows-1252)",
            ),
            Loose::Control => (
                Code::Encoding,
                "text has a tab or another control character without an escape; it is kept",
            ),
            Loose::Case => (
                Code::LetterCase,
                "a keyword or an escape is in lower case; Part 21 asks for upper case",
            ),
            Loose::Real => (
                Code::LooseReal,
                "a real is not written as Part 21 asks, with a digit, a point and a capital E",
            ),
            Loose::Backslash => (
                Code::LooseEscape,
                "a backslash starts no escape, so it is read as itself; Part 21 asks for `\\\\`",
            ),
            Loose::ShiftedApostrophe => {
                (Code::LooseEscape, "the apostrophe after `\\S\\` is doubled; Part 21 asks for one")
            }
            Loose::Surrogates => (
                Code::LooseEscape,
                "a character is written as a UTF-16 surrogate pair; Part 21 asks for `\\X4\\`",
            ),
            Loose::Header => (
                Code::LooseHeader,
                "the header has gaps or values of the wrong type; they are read as text",
            ),
            Loose::HeaderOrder => (
                Code::LooseHeader,
                "a header starts with FILE_DESCRIPTION, FILE_NAME and FILE_SCHEMA, once each and in that order",
            ),
            Loose::HeaderEntity => (
                Code::LooseHeader,
                "Part 21 has no such header entity, and a user's own starts with `!`; it is kept",
            ),
            Loose::Level => (Code::LooseHeader, "Part 21 has no such implementation level"),
            Loose::SectionParameters => (
                Code::LooseStructure,
                "a DATA section takes its name and a list of one of the header's schemas",
            ),
            Loose::SectionName => {
                (Code::LooseStructure, "each of several DATA sections needs a name of its own")
            }
            Loose::ComplexOrder => (
                Code::LooseStructure,
                "the parts of a complex instance are not in alphabetical order",
            ),
            Loose::Zero => {
                (Code::LooseStructure, "an instance has the number 0; Part 21 starts at 1")
            }
            Loose::Padding => {
                (Code::LooseHeader, "control characters after the end of the file are skipped")
            }
            Loose::Scope => (
                Code::Unsupported,
                "the instances of a `&SCOPE` are read, but the scope itself is not kept",
            ),
        };
        self.warnings.push((loose, place.locate(Finding::warning(code, message))));
    }

    /// Drops the warning for a looseness that the file turns out to be entitled to.
    pub fn allow(&mut self, loose: Loose) {
        self.noted |= 1 << loose as u32;
        self.warnings.retain(|&(noted, _)| noted != loose);
    }
}
