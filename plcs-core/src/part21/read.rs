//! Reads the sections of an exchange file, and carries on after a fault.

use super::header::{Header, Section};
use super::records::{Records, edition_3};
use super::scanner::{Loose, Place, Scanner};
use super::write::row_text;
use crate::encoding::{binary_format, from_utf16};
use crate::store::{BROKEN, Cell, Kind, Store, Tag, View};
use crate::suggest::excerpt;
use crate::{Code, Finding, limits};

/// As much of a file as could be read, and what is wrong with it.
pub(crate) struct File {
    pub store: Store,
    pub header: Header,
    pub positions: Positions,
    pub findings: Vec<Finding>,
    /// Whether the reader got to the end, so that an instance that it has not seen is not there.
    pub whole: bool,
}

/// Where each instance starts in the file that it was read from.
#[derive(Default)]
pub(crate) struct Positions {
    lines: Vec<u32>,
    /// The instances that do not start their lines.
    columns: Vec<(u32, u32)>,
}

impl Positions {
    pub fn locate(&self, index: u32, finding: Finding) -> Finding {
        let Some(&line) = self.lines.get(index as usize) else { return finding };
        let column = self.columns.binary_search_by_key(&index, |&(index, _)| index);
        finding.at(line, column.map_or(1, |at| self.columns[at].1))
    }
}

/// With a `schema`, a file for any other gets one finding and is not read further.
pub(crate) fn read(bytes: &[u8], schema: Option<&str>) -> File {
    let utf16 = from_utf16(bytes);
    let source = if let Some(Ok(text)) = &utf16 { text.as_bytes() } else { bytes };
    let mut reader = Reader {
        scanner: Scanner::new(source),
        records: Records::new(),
        header: Header::default(),
        positions: Positions::default(),
        findings: Vec::new(),
        rewind: source.len() + (1 << 20),
    };
    if utf16.is_some() {
        reader.scanner.note(Loose::Utf16, reader.scanner.place);
        reader.scanner.allow(Loose::Utf8);
    }
    let outcome = match &utf16 {
        Some(Err(damaged)) => Err(damaged.clone()),
        _ => reader.file(schema),
    };
    let Reader { scanner, records, header, positions, mut findings, .. } = reader;
    let mut file = match outcome {
        Err(only)
            if matches!(only.code(), Code::WrongFormat | Code::OtherSchema | Code::Encoding) =>
        {
            File { store: Store::new(), header, positions, findings: vec![only], whole: false }
        }
        outcome => {
            let whole = outcome.is_ok();
            findings.extend(scanner.warnings.into_iter().chain(outcome.err()));
            File { store: records.store, header, positions, findings, whole }
        }
    };
    file.resolve();
    file
}

impl File {
    fn resolve(&mut self) {
        for (repeat, first) in self.store.resolve() {
            let number = self.store.number(repeat);
            let line = self.positions.lines[first as usize];
            let message = format!("#{number} is defined twice, here and on line {line}");
            let finding = Finding::error(Code::DuplicateNumber, message).on_instance(number);
            self.findings.push(self.positions.locate(repeat, finding));
        }
        if self.store.overflowed && self.whole {
            self.findings.push(limits::overflow());
            self.whole = false;
        }
    }
}

/// A finding for each reference by one instance to a number that is not there. It needs no schema.
pub(crate) fn dangling_references(store: &Store, index: u32) -> Vec<Finding> {
    let nested = |cell: &&Cell| matches!(cell.tag(), Tag::List | Tag::TypedNested | Tag::Dangling);
    let mut pending: Vec<Cell> = store.row(index).iter().rev().filter(nested).copied().collect();
    let mut findings = Vec::new();
    while let Some(cell) = pending.pop() {
        match store.view(cell) {
            View::Typed(_, inner) => pending.push(inner),
            View::Dangling(missing) => {
                let number = store.number(index);
                let message = format!("#{number} refers to #{missing}, which is not in the file");
                findings.push(Finding::error(Code::DanglingReference, message).on_instance(number));
            }
            _ => pending.extend(store.members(cell).iter().rev().filter(nested)),
        }
    }
    findings
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    records: Records,
    header: Header,
    positions: Positions,
    findings: Vec<Finding>,
    /// How many more bytes may be read twice. A string that lost an apostrophe swallows the
    /// instances after it, so recovery goes back; the budget keeps that linear.
    rewind: usize,
}

impl Reader<'_> {
    /// `EXCHANGE_FILE`. An error is a fault after which nothing more can be read.
    fn file(&mut self, schema: Option<&str>) -> Result<(), Finding> {
        self.start()?;
        self.header_section(schema)?;
        loop {
            self.scanner.token()?;
            if self.scanner.eat_word(b"DATA") {
                self.data_section()?;
            } else if self.scanner.eat_word(b"END-ISO-10303-21") {
                self.scanner.expect(b';', "`;` after END-ISO-10303-21")?;
                return self.after_the_end();
            } else {
                self.refuse_edition_3()?;
                return Err(self.scanner.expected("DATA or END-ISO-10303-21"));
            }
        }
    }

    fn start(&mut self) -> Result<(), Finding> {
        let start = self.scanner.place;
        if self.scanner.eat_word(b"\xEF\xBB\xBF") {
            self.scanner.note(Loose::ByteOrderMark, start);
            self.scanner.place.discount(3);
        }
        let first = self.scanner.token()?;
        if self.scanner.eat_word(b"ISO-10303-21") {
            return self.scanner.expect(b';', "`;` after ISO-10303-21");
        }
        let rest = self.scanner.rest();
        let format = binary_format(rest).unwrap_or(match first {
            None => "an empty file",
            Some(b'<') => "an XML file, perhaps ISO 10303-28",
            Some(b'{' | b'[') => "a JSON file",
            Some(b'/' | b'-' | b'%') => "perhaps a calls file",
            _ if rest.starts_with(b"SCHEMA") || rest.starts_with(b"(*") => "an EXPRESS schema",
            _ => "some other text",
        });
        let message =
            format!("this is {format}, not a Part 21 file, which starts with `ISO-10303-21;`");
        Err(self.scanner.fault(Code::WrongFormat, message))
    }

    fn header_section(&mut self, schema: Option<&str>) -> Result<(), Finding> {
        self.scanner.token()?;
        let start = self.scanner.place;
        if !self.scanner.eat_word(b"HEADER") {
            return Err(self.scanner.expected("HEADER"));
        }
        self.scanner.expect(b';', "`;` after HEADER")?;
        let (mut records, mut name, mut seen) = (Records::new(), String::new(), Vec::new());
        while !self.section_ends()? {
            let place = self.scanner.place;
            records.row.clear();
            let record = (|| {
                self.scanner.keyword(&mut name, "a header entity or ENDSEC")?;
                records.parameters(&mut self.scanner, 0)?;
                self.scanner.expect(b';', "`;`")
            })();
            if let Err(fault) = record {
                self.recover(fault.reworded(|message| format!("in the header: {message}")), place)?;
                // The next thing is the header's ENDSEC, unless that is what is missing.
                if self.scanner.peek() == Some(b'#') {
                    return self.instances();
                }
                seen.extend(Header::REQUIRED);
                continue;
            }
            seen.extend(Header::REQUIRED.into_iter().find(|&required| required == name));
            if !self.header.take(&name, &records.store, &records.row) {
                self.scanner.note(Loose::Header, place);
            }
            if self.header.is_edition_3() {
                self.scanner.allow(Loose::Utf8);
            }
            if let Some(expected) = schema.filter(|_| name == "FILE_SCHEMA")
                && let Some(other) = self.header.other_schema(expected)
            {
                let message =
                    format!("this file is for the schema {}, not {expected}", excerpt(&other));
                return Err(place.locate(Finding::error(Code::OtherSchema, message)));
            }
        }
        if !Header::REQUIRED.iter().all(|required| seen.contains(required)) {
            self.scanner.note(Loose::Header, start);
        }
        Ok(())
    }

    fn section_ends(&mut self) -> Result<bool, Finding> {
        self.scanner.token()?;
        let ends = self.scanner.eat_word(b"ENDSEC");
        if ends {
            self.scanner.expect(b';', "`;` after ENDSEC")?;
        }
        Ok(ends)
    }

    fn data_section(&mut self) -> Result<(), Finding> {
        let mut parameters = None;
        if self.scanner.token()? == Some(b'(') {
            let mut records = Records::new();
            records.parameters(&mut self.scanner, 0)?;
            parameters = Some(row_text(&records.store, &records.row));
        }
        self.scanner.expect(b';', "`;` after DATA")?;
        self.header.sections.push(Section { first: self.records.store.len(), parameters });
        self.instances()
    }

    fn instances(&mut self) -> Result<(), Finding> {
        // The instances whose `&SCOPE` is open. Each one's record follows its ENDSCOPE.
        let mut scopes = Vec::new();
        loop {
            let (first, place) = (self.scanner.token()?, self.scanner.place);
            let mut number = None;
            let outcome = if first == Some(b'#') {
                self.instance(&mut number, &mut scopes)
            } else if !scopes.is_empty() && self.scanner.eat_word(b"ENDSCOPE") {
                number = scopes.pop();
                self.end_scope()
            } else if self.section_ends()? {
                return match scopes.pop() {
                    None => Ok(()),
                    Some(open) => {
                        Err(self.scanner.fault(Code::Syntax, format!("#{open} has no ENDSCOPE")))
                    }
                };
            } else {
                let fault = self.scanner.expected("an instance or ENDSEC");
                if self.scanner.eat_word(b"END-ISO-10303-21") {
                    return Err(fault);
                }
                Err(fault)
            };
            match (outcome, number) {
                (Ok(Some(kind)), Some(number)) => self.push(kind, number, place),
                (Ok(_), _) => {}
                (Err(fault), None) => self.recover(fault, place)?,
                (Err(fault), Some(number)) => {
                    self.records.row.clear();
                    self.push(BROKEN, number, place);
                    let fault = fault.reworded(|message| format!("in #{number}: {message}"));
                    self.recover(fault.on_instance(number), place)?;
                }
            }
            if self.records.store.overflowed {
                return Err(place.locate(limits::overflow()));
            }
        }
    }

    /// `ENTITY_INSTANCE`. Gives no kind if it only opens a scope.
    #[inline]
    fn instance(
        &mut self,
        number: &mut Option<u64>,
        scopes: &mut Vec<u64>,
    ) -> Result<Option<Kind>, Finding> {
        self.scanner.skip(1);
        let number = *number.insert(self.scanner.instance_number()?);
        self.scanner.expect(b'=', "`=`")?;
        if self.scanner.token()? == Some(b'&') && self.scanner.eat_word(b"&SCOPE") {
            self.scanner.note(Loose::Scope, self.scanner.place);
            scopes.push(number);
            return Ok(None);
        }
        self.record()
    }

    fn end_scope(&mut self) -> Result<Option<Kind>, Finding> {
        if self.scanner.token()? == Some(b'/') {
            self.scanner.skip(1);
            while let Some(b'#' | b',' | b'0'..=b'9') = self.scanner.token()? {
                self.scanner.skip(1);
            }
            self.scanner.expect(b'/', "the `/` that ends an export list")?;
        }
        self.record()
    }

    #[inline]
    fn record(&mut self) -> Result<Option<Kind>, Finding> {
        let kind = self.records.record(&mut self.scanner)?;
        self.scanner.expect(b';', "`;`")?;
        Ok(Some(kind))
    }

    #[inline]
    fn push(&mut self, kind: Kind, number: u64, place: Place) {
        let Records { store, row, .. } = &mut self.records;
        let index = store.push(kind, row);
        if store.overflowed {
            return;
        }
        store.numbers.push(index as usize, number);
        let (line, column) = place.position();
        self.positions.lines.push(line);
        if column != 1 {
            self.positions.columns.push((index, column));
        }
    }

    /// Notes a fault in the record at `start`, and moves to the next one if there is any.
    fn recover(&mut self, fault: Finding, start: Place) -> Result<(), Finding> {
        let reached = self.scanner.place.at;
        if fault.code() == Code::Limit {
            return Err(fault);
        }
        if let Some(left) = self.rewind.checked_sub(reached.saturating_sub(start.at)) {
            self.rewind = left;
            self.scanner.place = start;
            self.scanner.skip(1);
        } else if reached == start.at {
            self.scanner.skip(1);
        }
        self.scanner.resume(reached);
        if self.scanner.peek().is_none() {
            if fault.code() == Code::CutOff {
                return Err(fault);
            }
            self.findings.push(fault);
            return Err(self.scanner.expected("ENDSEC"));
        }
        self.findings.push(fault);
        Ok(())
    }

    fn refuse_edition_3(&mut self) -> Result<(), Finding> {
        let start = self.scanner.place;
        for name in ["ANCHOR", "REFERENCE", "SIGNATURE"] {
            if self.scanner.eat_word(name.as_bytes()) {
                self.scanner.place = start;
                return Err(edition_3(&self.scanner, &format!("the {name} section")));
            }
        }
        Ok(())
    }

    fn after_the_end(&mut self) -> Result<(), Finding> {
        while let Some(byte) = self.scanner.token()? {
            if byte.is_ascii_control() {
                self.scanner.note(Loose::Padding, self.scanner.place);
                self.scanner.skip(1);
                continue;
            }
            let message = "there is more after END-ISO-10303-21; perhaps two files were joined";
            let fault = self.refuse_edition_3().err();
            self.findings.push(fault.unwrap_or_else(|| self.scanner.fault(Code::Syntax, message)));
            break;
        }
        Ok(())
    }
}
