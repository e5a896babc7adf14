//! Parses stretches of a large file on another thread, for the reader to take over when it gets there.
//!
//! A stretch starts where a line seems to start an instance. That may be inside a string or a comment;
//! then the reader never stops there, and the stretch goes unused. So does one with anything to report.

use super::file::Positions;
use super::records::Records;
use super::scanner::{Place, Scanner};
use crate::store::Store;
use std::sync::mpsc::{self, Receiver};
use std::thread::{self, Scope};

/// In bytes: what the reader parses itself each time, and what it then takes over. Taking over is work too.
const OWN: usize = 3 << 18;
const TAKEN: usize = 4 << 18;

/// Instances that were read without a finding.
pub(super) struct Stretch {
    /// Its references are not resolved.
    pub store: Store,
    pub numbers: Vec<u64>,
    /// Its lines count from 1.
    pub positions: Positions,
    pub end: Place,
}

#[derive(Default)]
pub(super) struct Ahead {
    /// Where the stretches that are still to come start, the next one last.
    starts: Vec<usize>,
    stretches: Option<Receiver<Option<Stretch>>>,
}

impl Ahead {
    /// `scanner` is at the start of the instances.
    pub fn start<'s>(scope: &'s Scope<'s, '_>, scanner: &Scanner<'s>) -> Self {
        let (bytes, mut spans, mut at) = (scanner.bytes, Vec::new(), scanner.place.at);
        let line_after = |at: usize| Some(at + memchr::memmem::find(bytes.get(at..)?, b"\n#")? + 1);
        while let Some(start) = line_after(at + OWN)
            && let Some(end) = line_after(start + TAKEN)
        {
            spans.push(start..end);
            at = end;
        }
        let starts: Vec<usize> = spans.iter().rev().map(|span| span.start).collect();
        let ((sender, receiver), scanner) = (mpsc::sync_channel(2), scanner.quiet());
        let work =
            move || spans.into_iter().all(|span| sender.send(read(scanner.over(span))).is_ok());
        let is_started =
            !starts.is_empty() && thread::Builder::new().spawn_scoped(scope, work).is_ok();
        if is_started { Self { starts, stretches: Some(receiver) } } else { Self::default() }
    }

    /// The stretch that starts at this byte, if there is one and it is sound.
    #[inline]
    pub fn take(&mut self, at: usize) -> Option<Stretch> {
        while let Some(start) = self.starts.pop_if(|start| *start <= at) {
            let stretch = self.stretches.as_ref()?.recv().ok()?;
            if start == at {
                return stretch;
            }
        }
        None
    }
}

fn read(mut scanner: Scanner) -> Option<Stretch> {
    let (mut records, mut numbers, mut positions) =
        (Records::new(), Vec::new(), Positions::default());
    while let Some(first) = scanner.token().ok()? {
        positions.push(scanner.place.position());
        scanner.skip(1);
        numbers
            .push(scanner.instance_number().ok().filter(|&number| first == b'#' && number != 0)?);
        scanner.expect(b'=', "`=`").ok()?;
        let kind = records.record(&mut scanner).ok()?;
        scanner.expect(b';', "`;`").ok()?;
        records.store.push(kind, &records.row);
    }
    let is_sound = scanner.warnings.is_empty() && !records.store.overflowed;
    is_sound.then_some(Stretch { store: records.store, numbers, positions, end: scanner.place })
}

#[cfg(test)]
mod tests {
    use super::{OWN, TAKEN};
    use crate::part21::{read, write};

    /// A comment that hides instances, a fault and a looseness each fall in a stretch, or across its edge.
    #[test]
    fn a_large_file_reads_as_it_does_without_stretches() {
        let instance = |n: usize| {
            format!(
                "#{n}=!R(('t{}',#{}),{n}.5,T(.E{}.),T((#{n})),5000000000,#4000000000);",
                n % 9000,
                n + 1,
                n % 7
            )
        };
        let count = 3 * (OWN + TAKEN) / instance(10_000).len();
        let mut lines: Vec<String> = (1..count).map(instance).collect();
        (lines[count / 9], lines[count / 6]) = ("/*".to_owned(), "*/".to_owned());
        (lines[count * 5 / 9], lines[count * 5 / 9 + 1]) =
            ("#0=!r(1.e3);".to_owned(), "#7=!R(;".to_owned());
        lines[count * 8 / 9] += " #9=!R();";
        // With a space before each, no line seems to start an instance.
        let outcome = |start: &str| {
            let body: String = lines.iter().map(|line| format!("{start}{line}\r\n")).collect();
            let text = format!("ISO-10303-21;HEADER;ENDSEC;DATA;\n{body}ENDSEC;END-ISO-10303-21;");
            let (mut file, mut written) = (read(text.as_bytes(), None), Vec::new());
            file.header.time_stamp = Some(String::new());
            write(&file.store, &file.header, "S", &mut written).unwrap();
            let findings = file.findings.iter().map(|it| (it.line(), it.message().to_owned()));
            (written, Vec::from_iter(findings))
        };
        let (with, without) = (outcome(""), outcome(" "));
        assert!(with.0 == without.0 && with.1.len() > 4);
        assert_eq!(with.1, without.1);
    }
}
