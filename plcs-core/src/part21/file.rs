//! What reading a file gives, and the checks of its numbers and references.

use super::header::Header;
use crate::report::{Code, Finding, limits};
use crate::store::{BROKEN, Cell, InstanceId, Store, Tag, View};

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
    columns: Vec<(InstanceId, u32)>,
}

impl Positions {
    /// Notes where the next instance starts.
    #[inline]
    pub fn push(&mut self, (line, column): (u32, u32)) {
        if column != 1 {
            self.columns.push((InstanceId::new(self.lines.len()), column));
        }
        self.lines.push(line);
    }

    /// Adds those of further instances, whose first line is `line`.
    pub(super) fn append(&mut self, other: Self, line: u32) {
        let shifted = |(index, column): (InstanceId, _)| {
            (InstanceId::new(index.index() + self.lines.len()), column)
        };
        self.columns.extend(other.columns.into_iter().map(shifted));
        self.lines.extend(other.lines.into_iter().map(|own| line.saturating_add(own - 1)));
    }

    pub fn locate(&self, index: InstanceId, finding: Finding) -> Finding {
        let Some(&line) = self.lines.get(index.index()) else { return finding };
        let column = self.columns.binary_search_by_key(&index, |&(index, _)| index);
        finding.at(line, column.map_or(1, |at| self.columns[at].1))
    }
}

impl File {
    /// `spelt` words an instance's number as the file has it.
    pub fn resolve(&mut self, spelt: impl Fn(u64) -> String) {
        for (repeat, first) in self.store.resolve() {
            let number = self.store.number(repeat);
            let line = self.positions.lines[first];
            let message = format!("{} is defined twice, here and on line {line}", spelt(number));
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
pub(crate) fn dangling_references(store: &Store, index: InstanceId) -> Vec<Finding> {
    if store.kind(index) == BROKEN {
        return Vec::new();
    }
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
