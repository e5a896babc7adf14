//! Finds the next record after a fault of syntax, so that one run reports them all.

use super::scanner::{Place, Scanner};
use crate::report::{Code, Finding};

pub(super) struct Recovery {
    pub findings: Vec<Finding>,
    /// How many more bytes may be read twice. A string that lost an apostrophe swallows the
    /// instances after it, so recovery goes back; the budget keeps that linear.
    rewind: usize,
}

/// The words, beside `#n=`, at which reading can go on.
pub(super) type Landmarks = &'static [&'static [u8]];

pub(super) const IN_HEADER: Landmarks =
    &[b"ENDSEC", b"FILE_DESCRIPTION", b"FILE_NAME", b"FILE_SCHEMA"];
pub(super) const IN_DATA: Landmarks = &[b"ENDSEC"];

impl Recovery {
    pub fn new(scanner: &Scanner) -> Self {
        Self { findings: Vec::new(), rewind: scanner.bytes.len().saturating_mul(4).max(1 << 20) }
    }

    /// Notes a fault in the record at `start`, and moves to the next one. An error says why there is none.
    pub fn resume(
        &mut self,
        scanner: &mut Scanner,
        fault: Finding,
        start: Place,
        landmarks: Landmarks,
    ) -> Result<(), Finding> {
        let reached = scanner.place.at;
        if fault.code() == Code::Limit {
            return Err(fault);
        }
        if let Some(left) = self.rewind.checked_sub(reached.saturating_sub(start.at)) {
            self.rewind = left;
            scanner.place = start;
            scanner.skip(1);
        } else if reached == start.at {
            scanner.skip(1);
        }
        if !next_record(scanner, reached, landmarks) {
            if fault.code() == Code::CutOff {
                return Err(fault);
            }
            self.findings.push(fault);
            return Err(scanner.expected("ENDSEC"));
        }
        let swallowed = scanner.place.at < reached;
        self.findings.push(if fault.code() == Code::CutOff {
            // The file goes on: it is a string or a comment that does not end.
            fault.recoded(Code::Syntax)
        } else if swallowed {
            let (line, _) = start.position();
            fault.with_help(format!("the record on line {line} may lack a closing apostrophe"))
        } else {
            fault
        });
        Ok(())
    }
}

/// The numbers after each `#` in text that could not be parsed.
pub(super) fn mentioned(text: &[u8]) -> impl Iterator<Item = u64> {
    text.split(|&byte| byte == b'#').skip(1).filter_map(|after| {
        let digits = after.iter().take_while(|byte| byte.is_ascii_digit()).count();
        str::from_utf8(&after[..digits]).ok()?.parse().ok()
    })
}

/// Moves to the next record that starts a line, follows a `;` or stands at `fault`, if there is any.
fn next_record(scanner: &mut Scanner, fault: usize, landmarks: Landmarks) -> bool {
    let mut fresh = false;
    loop {
        let line = scanner.place.position().0;
        let Some(byte) = scanner.peek() else { return false };
        fresh |= line != scanner.place.position().0 || scanner.place.at == fault;
        if fresh {
            // An instance that is commented out stays so.
            if scanner.token().is_err() {
                return false;
            }
            let here = scanner.place;
            let found =
                starts_instance(scanner) || landmarks.iter().any(|word| scanner.eat_word(word));
            scanner.place = here;
            if found {
                return true;
            }
            let Some(byte) = scanner.take_if(|_| true) else { return false };
            fresh = byte == b';';
        } else {
            scanner.place.discount(usize::from(byte & 0xC0 == 0x80));
            scanner.skip(1);
            fresh = byte == b';';
        }
    }
}

fn starts_instance(scanner: &mut Scanner) -> bool {
    let start = scanner.place;
    let mut found = scanner.eat(b'#') && scanner.take_if(|byte| byte.is_ascii_digit()).is_some();
    if found {
        while scanner.take_if(|byte| byte.is_ascii_digit()).is_some() {}
        while scanner.eat(b' ') || scanner.eat(b'\t') {}
        found = scanner.eat(b'=');
    }
    scanner.place = start;
    found
}
