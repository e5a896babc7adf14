//! Reads the sections of an exchange file, and carries on after a fault.

use super::ahead::{Ahead, Stretch};
use super::file::{File, Positions};
use super::header::{Header, Section};
use super::records::{Records, edition_3};
use super::recovery::{IN_DATA, IN_HEADER, Recovery, mentioned};
use super::scanner::{Loose, Place, Scanner};
use crate::report::{Code, Finding, limits};
use crate::store::{BROKEN, InstanceId, Kind, Store};
use crate::system::encoding::{binary_format, from_utf16};
use plcs_base::wording::excerpt;

/// With a `schema`, a file for any other gets one finding and is not read further.
pub(crate) fn read(bytes: &[u8], schema: Option<&str>) -> File {
    let utf16 = from_utf16(bytes);
    let source = if let Some(Ok(text)) = &utf16 { text.as_bytes() } else { bytes };
    let scanner = Scanner::new(source);
    let mut reader = Reader {
        recovery: Recovery::new(&scanner),
        scanner,
        records: Records::new(),
        header: Header::default(),
        positions: Positions::default(),
        section_names: hashbrown::HashSet::new(),
    };
    if utf16.is_some() {
        reader.scanner.note(Loose::Utf16, reader.scanner.place);
        reader.scanner.allow(Loose::Utf8);
    }
    let outcome = match &utf16 {
        Some(Err(damaged)) => Err(damaged.clone()),
        _ => reader.file(schema),
    };
    let Reader { scanner, records, mut header, positions, recovery, .. } = reader;
    header.read = records.store.len();
    let mut findings = recovery.findings;
    let mut file = match outcome {
        Err(only)
            if matches!(only.code(), Code::WrongFormat | Code::OtherSchema | Code::Encoding) =>
        {
            File { store: Store::new(), header, positions, findings: vec![only], whole: false }
        }
        outcome => {
            let whole = outcome.is_ok();
            let warnings = scanner.warnings.into_iter().map(|(_, warning)| warning);
            findings.extend(warnings.chain(outcome.err()));
            File { store: records.store, header, positions, findings, whole }
        }
    };
    file.resolve(|number| format!("#{number}"));
    file
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    records: Records,
    header: Header,
    positions: Positions,
    recovery: Recovery,
    section_names: hashbrown::HashSet<String>,
}

impl Reader<'_> {
    /// `EXCHANGE_FILE`. An error is a fault after which nothing more can be read.
    fn file(&mut self, schema: Option<&str>) -> Result<(), Finding> {
        self.start()?;
        self.header_section(schema)?;
        loop {
            let (next, place) = (self.scanner.token()?, self.scanner.place);
            if self.scanner.eat_word(b"DATA") {
                self.data_section()?;
            } else if next == Some(b'#') {
                let fault = self.scanner.expected("`DATA;` before the instances");
                self.recovery.findings.push(fault);
                self.header.sections.push(Section::default());
                self.instances()?;
            } else if self.scanner.eat_word(b"END-ISO-10303-21") {
                if self.header.sections.is_empty() && !self.header.is_edition_3() {
                    let fault = Finding::error(Code::Syntax, "the file has no DATA section");
                    self.recovery.findings.push(place.locate(fault));
                }
                self.scanner.expect(b';', "`;` after END-ISO-10303-21")?;
                return self.after_the_end();
            } else {
                self.refuse_edition_3()?;
                self.cut_inside(&["DATA", "END-ISO-10303-21"])?;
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
        self.cut_inside(&["ISO-10303-21"])?;
        let rest = self.scanner.rest();
        let format = binary_format(rest).unwrap_or(match first {
            None => "an empty file",
            Some(b'<') => "an XML file",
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
            self.cut_inside(&["HEADER"])?;
            return Err(self.scanner.expected("HEADER"));
        }
        self.scanner.expect(b';', "`;` after HEADER")?;
        let (mut name, mut seen) = (String::new(), [false; Header::REQUIRED.len()]);
        let (mut is_whole, mut has_others) = (true, false);
        while !self.section_ends()? {
            let place = self.scanner.place;
            let values = match self.header_record(&mut name) {
                Ok(values) => values,
                Err(fault) => {
                    let fault = fault.reworded(|message| format!("in the header: {message}"));
                    self.recovery.resume(&mut self.scanner, fault, place, IN_HEADER)?;
                    // An instance comes next only if the header's ENDSEC is what is missing.
                    if self.scanner.peek() == Some(b'#') {
                        self.header.sections.push(Section::default());
                        return self.instances();
                    }
                    is_whole = false;
                    continue;
                }
            };
            match Header::REQUIRED.iter().position(|&required| required == name) {
                Some(at) => {
                    if is_whole && (has_others || seen[at..].contains(&true)) {
                        self.scanner.note(Loose::HeaderOrder, place);
                    }
                    seen[at] = true;
                }
                None if name.starts_with('!') || Header::OPTIONAL.contains(&&*name) => {
                    has_others = true
                }
                None => self.scanner.note(Loose::HeaderEntity, place),
            }
            if !self.header.take(&name, &values, values.row(InstanceId(0))) {
                self.scanner.note(Loose::Header, place);
            }
            if self.header.has_unknown_level() {
                self.scanner.note(Loose::Level, place);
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
        if is_whole && seen.contains(&false) {
            self.scanner.note(Loose::Header, start);
        }
        Ok(())
    }

    fn header_record(&mut self, name: &mut String) -> Result<Store, Finding> {
        let start = self.scanner.place;
        self.scanner.keyword(name, "a header entity or ENDSEC")?;
        if name == "DATA" {
            return Err(start.locate(Finding::error(Code::Syntax, "no ENDSEC comes before DATA")));
        }
        let values = self.lone_values()?;
        self.scanner.expect(b';', "`;`")?;
        Ok(values)
    }

    /// The values of a header entity or a section, as the one row of a store of their own.
    fn lone_values(&mut self) -> Result<Store, Finding> {
        let mut records = Records::new();
        records.parameters(&mut self.scanner, 0)?;
        records.store.push(BROKEN, &records.row);
        records.store.resolve();
        if records.store.overflowed {
            return Err(self.scanner.place.locate(limits::overflow()));
        }
        Ok(records.store)
    }

    /// Fails if all that is left is the start of one of `words`.
    fn cut_inside(&mut self, words: &[&str]) -> Result<(), Finding> {
        let rest = self.scanner.rest();
        match words.iter().find(|word| !rest.is_empty() && word.as_bytes().starts_with(rest)) {
            Some(word) => {
                let message = format!("the file ends inside the word {word}; it has been cut off");
                Err(self.scanner.fault(Code::CutOff, message))
            }
            None => Ok(()),
        }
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
        let (first, place) = (self.records.store.len(), self.scanner.place);
        let mut section = Section { first, ..Section::default() };
        if self.scanner.token()? == Some(b'(') {
            let values = self.lone_values()?;
            section = Section::new(first, &values, values.row(InstanceId(0)));
            if section.identity.as_ref().is_none_or(|(_, schema)| !self.header.has_schema(schema)) {
                self.scanner.note(Loose::SectionParameters, place);
            }
        }
        self.scanner.expect(b';', "`;` after DATA")?;
        let is_repeated = section
            .identity
            .as_ref()
            .is_some_and(|(name, _)| !self.section_names.insert(name.clone()));
        if is_repeated
            || self
                .header
                .sections
                .last()
                .is_some_and(|last| last.parameters.is_none() || section.parameters.is_none())
        {
            self.scanner.note(Loose::SectionName, place);
        }
        self.header.sections.push(section);
        self.instances()
    }

    fn instances(&mut self) -> Result<(), Finding> {
        // Looking for stretches costs a pass over the rest, so only the first section has them.
        let is_first = self.records.store.len() == 0 && self.header.sections.len() == 1;
        let scanner = self.scanner.quiet();
        std::thread::scope(|scope| {
            self.each_instance(if is_first {
                Ahead::start(scope, &scanner)
            } else {
                Ahead::default()
            })
        })
    }

    fn each_instance(&mut self, mut ahead: Ahead) -> Result<(), Finding> {
        // The instances whose `&SCOPE` is open. Each one's record follows its ENDSCOPE.
        let mut scopes = Vec::new();
        loop {
            let (first, place) = (self.scanner.token()?, self.scanner.place);
            let mut number = None;
            let outcome = if let Some(stretch) = ahead.take(place.at) {
                self.take_over(stretch);
                Ok(None)
            } else if first == Some(b'#') {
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
                self.cut_inside(&["ENDSEC"])?;
                let fault = self.scanner.expected("an instance or ENDSEC");
                if self.scanner.eat_word(b"END-ISO-10303-21") {
                    return Err(fault);
                }
                Err(fault)
            };
            match (outcome, number) {
                (Ok(Some(kind)), Some(number)) => self.push(kind, number, place),
                (Ok(_), _) => {}
                (Err(fault), None) => {
                    self.recovery.resume(&mut self.scanner, fault, place, IN_DATA)?
                }
                (Err(fault), Some(number)) => self.broken(number, fault, place)?,
            }
            if self.records.store.overflowed {
                return Err(place.locate(limits::overflow()));
            }
        }
    }

    fn take_over(&mut self, Stretch { store, numbers, positions, end }: Stretch) {
        self.records.store.append(&store, &numbers);
        self.positions.append(positions, self.scanner.place.position().0);
        self.scanner.catch_up(end);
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
        if number == 0 {
            self.scanner.note(Loose::Zero, place);
        }
        store.numbers.push(index, number);
        self.positions.push(place.position());
    }

    /// Keeps the number of an instance that cannot be read, and the numbers that it mentions,
    /// so that no other instance is blamed for the want of it.
    #[cold]
    fn broken(&mut self, number: u64, fault: Finding, place: Place) -> Result<(), Finding> {
        let fault = fault.reworded(|message| format!("in #{number}: {message}"));
        let outcome =
            self.recovery.resume(&mut self.scanner, fault.on_instance(number), place, IN_DATA);
        let text = self.scanner.bytes.get(place.at + 1..self.scanner.place.at);
        let Records { store, row, .. } = &mut self.records;
        row.clear();
        row.extend(mentioned(text.unwrap_or_default()).map(|number| store.unresolved(number)));
        self.push(BROKEN, number, place);
        outcome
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
            self.recovery
                .findings
                .push(fault.unwrap_or_else(|| self.scanner.fault(Code::Syntax, message)));
            break;
        }
        Ok(())
    }
}
