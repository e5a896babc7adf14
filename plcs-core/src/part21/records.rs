//! Parses records and their values into a store (ISO 10303-21, table 3).

use super::scanner::{Loose, Scanner};
use super::strings;
use crate::report::{Code, Finding, limits};
use crate::store::{BROKEN, Cell, Kind, KindName, Store, Tag};
use hashbrown::HashMap;
use plcs_base::wording::excerpt;

pub(super) struct Records {
    pub store: Store,
    /// The values of the record being read, then those of the lists that are open.
    pub row: Vec<Cell>,
    text: String,
    kinds: HashMap<Box<[u8]>, Kind>,
}

/// Whether a byte in a string stands for itself.
static PLAIN: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], b' ');
    while byte <= b'~' {
        table[byte as usize] = byte != b'\'' && byte != b'\\';
        byte += 1;
    }
    table
};

impl Records {
    pub fn new() -> Self {
        Self { store: Store::new(), row: Vec::new(), text: String::new(), kinds: HashMap::new() }
    }

    /// `SIMPLE_RECORD` or `SUBSUPER_RECORD`. Leaves the values in `row`.
    #[inline]
    pub fn record(&mut self, scanner: &mut Scanner) -> Result<Kind, Finding> {
        self.row.clear();
        if scanner.token()? == Some(b'(') {
            return self.complex_record(scanner);
        }
        let kind = self.kind(scanner)?;
        self.parameters(scanner, 0)?;
        Ok(kind)
    }

    /// `"(" [ PARAMETER_LIST ] ")"`, pushed onto `row`.
    pub fn parameters(&mut self, scanner: &mut Scanner, depth: usize) -> Result<(), Finding> {
        scanner.expect(b'(', "`(`")?;
        if depth >= limits::NESTING {
            let message = format!("values are nested deeper than the limit of {}", limits::NESTING);
            return Err(scanner.fault(Code::Limit, message));
        }
        if scanner.token()? == Some(b')') {
            scanner.skip(1);
            return Ok(());
        }
        loop {
            let value = self.parameter(scanner, depth)?;
            self.row.push(value);
            match scanner.token()? {
                Some(b',') => scanner.skip(1),
                Some(b')') => {
                    scanner.skip(1);
                    return Ok(());
                }
                _ => return Err(no_separator(scanner, value)),
            }
        }
    }

    #[inline]
    fn kind(&mut self, scanner: &mut Scanner) -> Result<Kind, Finding> {
        let rest = scanner.rest();
        if let Some(end) = memchr::memchr(b'(', &rest[..rest.len().min(128)])
            && let Some(&kind) = self.kinds.get(&rest[..end])
        {
            scanner.skip(end);
            return Ok(kind);
        }
        scanner.keyword(&mut self.text, "an entity's name")?;
        if let Some(&kind) = self.kinds.get(self.text.as_bytes()) {
            return Ok(kind);
        }
        let kind = self.store.add_kind(KindName::Simple(self.text.as_str().into()));
        if kind != BROKEN {
            self.kinds.insert(self.text.as_bytes().into(), kind);
        }
        Ok(kind)
    }

    fn complex_record(&mut self, scanner: &mut Scanner) -> Result<Kind, Finding> {
        let start = scanner.place;
        scanner.skip(1);
        let mut parts: Vec<(Box<str>, Vec<Cell>)> = Vec::new();
        while parts.is_empty() || scanner.token()? != Some(b')') {
            if parts.len() == limits::NAME {
                let message =
                    format!("a complex instance is past the limit of {} parts", limits::NAME);
                return Err(scanner.fault(Code::Limit, message));
            }
            scanner.keyword(&mut self.text, "an entity's name")?;
            let name = self.text.as_str().into();
            self.parameters(scanner, 0)?;
            parts.push((name, self.row.split_off(0)));
        }
        scanner.skip(1);
        if !parts.is_sorted_by(|a, b| a.0 <= b.0) {
            scanner.note(Loose::ComplexOrder, start);
        }
        parts.sort_by(|a, b| a.0.cmp(&b.0));
        self.row.extend(parts.iter().flat_map(|(_, values)| values));
        let names = parts.into_iter().map(|(name, values)| (name, values.len()));
        Ok(self.store.add_kind(KindName::Complex(names.collect())))
    }

    #[inline]
    fn parameter(&mut self, scanner: &mut Scanner, depth: usize) -> Result<Cell, Finding> {
        match scanner.token()? {
            Some(b'\'') => self.string(scanner),
            Some(b'#') => {
                scanner.skip(1);
                match scanner.instance_number() {
                    Ok(number) => Ok(self.store.unresolved(number)),
                    Err(_) if scanner.peek().is_some_and(|byte| byte.is_ascii_alphabetic()) => {
                        Err(edition_3(scanner, "a constant's name"))
                    }
                    Err(fault) => Err(fault),
                }
            }
            Some(b'(') => {
                let start = self.row.len();
                self.parameters(scanner, depth + 1)?;
                let list = self.store.list(&self.row[start..]);
                self.row.truncate(start);
                Ok(list)
            }
            Some(byte @ (b'$' | b'*')) => {
                scanner.skip(1);
                Ok(if byte == b'$' { Cell::UNSET } else { Cell::DERIVED })
            }
            Some(b'0'..=b'9' | b'+' | b'-') => self.number(scanner),
            Some(b'.') => self.enumeration(scanner),
            Some(b'"') => self.binary(scanner),
            Some(b'@') => Err(edition_3(scanner, "a value instance (`@`)")),
            Some(b'<') => Err(edition_3(scanner, "a reference to a resource (`<...>`)")),
            _ => self.typed(scanner, depth),
        }
    }

    #[inline]
    fn string(&mut self, scanner: &mut Scanner) -> Result<Cell, Finding> {
        let rest = scanner.rest();
        if let [b'\'', b'/', b'I', b'G', b'N', b'O', b'R', b'E', b'\'', b',' | b')', ..] = rest {
            scanner.skip(9);
            return Ok(Cell::IGNORE);
        }
        let plain = rest[1..].iter().take(4096).take_while(|&&byte| PLAIN[byte as usize]).count();
        if let [b'\'', b',' | b')', ..] = rest[1 + plain..]
            && let Ok(text) = str::from_utf8(&rest[1..=plain])
        {
            scanner.skip(plain + 2);
            return Ok(self.store.string(Tag::Text, text));
        }
        scanner.skip(1);
        strings::decode(scanner, &mut self.text)?;
        Ok(self.store.string(Tag::Text, &self.text))
    }

    fn number(&mut self, scanner: &mut Scanner) -> Result<Cell, Finding> {
        let rest = scanner.rest();
        let short = rest.iter().take(9).take_while(|byte| byte.is_ascii_digit()).count();
        if short > 0 && matches!(rest.get(short), Some(b',' | b')')) {
            scanner.skip(short);
            let value = rest[..short].iter().fold(0, |n, digit| n * 10 + i64::from(digit - b'0'));
            return Ok(self.store.integer(value));
        }
        let (start, text) = (scanner.place, &mut self.text);
        text.clear();
        let sign = |byte| byte == b'+' || byte == b'-';
        text.extend(scanner.take_if(sign).map(char::from));
        let whole = digits(scanner, text);
        let point = scanner.eat(b'.');
        text.extend(point.then_some('.'));
        if !(point && digits(scanner, text) || whole) {
            return Err(scanner.expected("a digit"));
        }
        let exponent = scanner.take_if(|byte| byte == b'E' || byte == b'e');
        if exponent.is_some() {
            text.push('E');
            text.extend(scanner.take_if(sign).map(char::from));
            if !digits(scanner, text) {
                return Err(scanner.expected("the digits of an exponent"));
            }
        }
        let too_large =
            || start.locate(Finding::error(Code::Limit, "a number is past the limit of 64 bits"));
        if !point && exponent.is_none() {
            return Ok(self.store.integer(text.parse().map_err(|_| too_large())?));
        }
        if !whole || !point || exponent == Some(b'e') {
            scanner.note(Loose::Real, start);
        }
        let is_zero = || text.bytes().take_while(|&byte| byte != b'E').all(|byte| byte <= b'0');
        let held = |value: &f64| value.is_finite() && (*value != 0.0 || is_zero());
        let value = text.parse().ok().filter(held);
        Ok(self.store.real(value.ok_or_else(too_large)?))
    }

    fn enumeration(&mut self, scanner: &mut Scanner) -> Result<Cell, Finding> {
        let start = scanner.place;
        scanner.skip(1);
        if scanner.peek().is_some_and(|byte| byte.is_ascii_digit()) {
            scanner.place = start;
            return self.number(scanner);
        }
        scanner.keyword(&mut self.text, "the name of an enumeration's value")?;
        if !scanner.eat(b'.') {
            return Err(scanner.expected("the closing `.` of an enumeration's value"));
        }
        Ok(self.store.string(Tag::Enumeration, &self.text))
    }

    fn binary(&mut self, scanner: &mut Scanner) -> Result<Cell, Finding> {
        scanner.skip(1);
        self.text.clear();
        while let Some(digit) = scanner.take_if(|byte| byte.is_ascii_hexdigit()) {
            self.text.push(digit.to_ascii_uppercase().into());
            if self.text.len() > limits::STRING {
                return Err(scanner.fault(Code::Limit, limits::long_string()));
            }
            while scanner.eat_print_directive() {}
        }
        if !self.text.starts_with(['0', '1', '2', '3']) || !scanner.eat(b'"') {
            return Err(scanner.expected("the digits of a binary (text goes between apostrophes)"));
        }
        Ok(self.store.string(Tag::Binary, &self.text))
    }

    fn typed(&mut self, scanner: &mut Scanner, depth: usize) -> Result<Cell, Finding> {
        let (mut name, start) = (String::new(), self.row.len());
        let place = scanner.place;
        scanner.keyword(&mut name, "a value")?;
        if matches!(scanner.token()?, Some(b',' | b')')) {
            let message = format!("expected a value, but found the bare word {}", excerpt(&name));
            let help = "text goes between apostrophes, and an enumeration's value between points";
            return Err(place
                .locate(Finding::error(Code::Syntax, message))
                .with_help(help.to_owned()));
        }
        self.parameters(scanner, depth + 1)?;
        let [inner] = self.row[start..] else {
            let message = format!("the typed value {name}(...) must hold exactly one value");
            return Err(scanner.fault(Code::Syntax, message));
        };
        self.row.truncate(start);
        Ok(self.store.typed(&name, inner))
    }
}

#[cold]
fn no_separator(scanner: &mut Scanner, after: Cell) -> Finding {
    let fault = scanner.expected("`,` or `)`");
    let in_word =
        after.tag() == Tag::Text && scanner.peek().is_some_and(|b| b.is_ascii_alphabetic());
    fault.with_help(in_word.then(|| "an apostrophe inside text is written twice".to_owned()))
}

fn digits(scanner: &mut Scanner, text: &mut String) -> bool {
    let before = text.len();
    text.extend(std::iter::from_fn(|| {
        scanner.take_if(|byte| byte.is_ascii_digit()).map(char::from)
    }));
    text.len() > before
}

pub(super) fn edition_3(scanner: &Scanner, what: &str) -> Finding {
    scanner.fault(
        Code::Unsupported,
        format!("{what} belongs to edition 3 of Part 21, and is not read"),
    )
}
