//! The candidates of an op, in the order in which they are tried.

use super::Search;
use crate::recognise::program::{Op, Pivot, Reach, Take, Test, Var};
use crate::store::{Cell, InstanceId};
use hashbrown::HashMap;
use std::ops::Range;

/// Striking off pays only in lists longer than this.
const SHORT: usize = 8;

/// How far an op has got among its candidates, which it knows by their positions.
#[derive(Clone, Default)]
pub(super) struct Cursor {
    /// The positions in `ahead` are tried, then those in `again`, then `last`.
    ahead: Range<usize>,
    again: Range<usize>,
    last: Option<Cell>,
    pub strikes: bool,
    /// The position in hand, and the steps taken before it.
    pub held: Option<(usize, usize)>,
    /// The variables that had a part in the failures of its candidates so far.
    pub reasons: Vec<Var>,
}

/// For an op and a position that is struck off, a later position to go on from.
#[derive(Default)]
pub(super) struct Struck(HashMap<(usize, usize), usize>);

impl Struck {
    pub fn strike(&mut self, op: usize, position: usize) {
        self.0.insert((op, position), position + 1);
    }

    /// Moves the start of `range` past what is struck off, and shortens that way for the next search.
    fn skip(&mut self, op: usize, range: &mut Range<usize>) {
        let mut passed = range.start;
        while let Some(&later) = self.0.get(&(op, range.start)).filter(|_| range.start < range.end)
        {
            range.start = later;
        }
        while passed < range.start.min(range.end)
            && let Some(later) = self.0.get_mut(&(op, passed))
        {
            passed = std::mem::replace(later, range.start);
        }
    }
}

/// The positions of an op's candidates, the one to start from, and a candidate to try after them.
type Candidates = (Range<usize>, usize, Option<Cell>);

impl Search<'_> {
    #[inline(always)]
    pub(super) fn enter(&mut self, at: usize, op: &Op, root: InstanceId) {
        let only = |cell| (0..0, 0, Some(cell));
        let (range, start, last) = match op.reach {
            Reach::Root => only(Cell::instance(root)),
            Reach::Forward { of, slot, default: None } => only(self.cell(of, slot)),
            Reach::Forward { of, slot, default: Some(ref default) } => match self.cell(of, slot) {
                // The one position stands for "absent", which is the likelier.
                value if default.matches(&self.graph.store, value) => (0..1, 0, Some(value)),
                value => only(value),
            },
            Reach::Member { of, slot, ref before, ordered } => {
                self.members(op, of, slot, before, ordered)
            }
            Reach::Backward { anchor, kind, slot, pivot } => {
                let range = self.users.through(self.vars[anchor].target(), kind, slot);
                self.around(pivot, range.clone(), |index| self.users.seek(range.clone(), index))
            }
            Reach::Scan { kind, pivot } => {
                let kinds = &self.graph.store.kinds()[..self.users.len()];
                let of_kind = InstanceId::each(kinds)
                    .filter(|&(_, &other)| other == kind)
                    .map(|(index, _)| index);
                self.by_kind.entry(kind).or_insert_with(|| of_kind.collect());
                let all = &self.by_kind[&kind];
                self.around(pivot, 0..all.len(), |index| {
                    all.partition_point(|&other| other < index)
                })
            }
        };
        let strikes = range.len() > SHORT && !self.inherits(op);
        let cursor = &mut self.cursors[at];
        (cursor.ahead, cursor.again) = (start..range.end, range.start..start);
        (cursor.last, cursor.strikes) = (last, strikes);
        cursor.reasons.clear();
    }

    #[inline]
    pub(super) fn next(&mut self, at: usize, op: &Op, struck: &mut Struck) -> Option<Cell> {
        let cursor = &mut self.cursors[at];
        let position = loop {
            if cursor.strikes {
                struck.skip(at, &mut cursor.ahead);
            }
            if let Some(position) = cursor.ahead.next() {
                break position;
            } else if cursor.again.is_empty() {
                cursor.held = None;
                return cursor.last.take();
            }
            cursor.ahead = std::mem::take(&mut cursor.again);
        };
        cursor.held = Some((position, self.steps));
        Some(match op.reach {
            Reach::Root | Reach::Forward { .. } => Cell::UNSET,
            Reach::Member { of, slot, .. } => {
                let list = self.cell(of, slot);
                self.graph.store.members(list)[position - list.payload() as usize]
            }
            Reach::Backward { .. } => Cell::instance(self.users.at(position)),
            Reach::Scan { kind, .. } => Cell::instance(self.by_kind[&kind][position]),
        })
    }

    /// A member's position is its place in the store, so that no two long aggregates share one.
    fn members(
        &self,
        op: &Op,
        of: usize,
        slot: crate::schema::SlotId,
        before: &[Option<Var>],
        ordered: bool,
    ) -> Candidates {
        let (store, list) = (&self.graph.store, self.cell(of, slot));
        let all = list.payload() as usize..list.payload() as usize + store.members(list).len();
        let taken =
            before.iter().filter(|var| var.is_none_or(|var| self.vars[var].is_set())).count();
        let start = (all.start + taken).min(all.end);
        let may_lack = match op.take {
            Take::Value(Test::Bind { may_lack, .. }) => may_lack,
            Take::Value(Test::Same { var, .. }) if !self.vars[var].is_set() => {
                return (0..0, 0, Some(Cell::UNSET));
            }
            Take::Value(Test::Same { var, .. })
                if !ordered && all.len() > SHORT && self.vars[var].as_instance().is_some() =>
            {
                // A long set is not walked: the index says whether it has the member.
                let holder = self.vars[of].target();
                let uses = self.users.through(self.vars[var].target(), store.kind(holder), slot);
                let found = self.users.seek(uses.clone(), holder);
                // Any other value fails the test, which puts the blame where it belongs.
                return (
                    0..0,
                    0,
                    Some(if found < uses.end && self.users.at(found) == holder {
                        self.vars[var]
                    } else {
                        Cell::UNSET
                    }),
                );
            }
            _ => false,
        };
        let absent =
            (may_lack && (ordered || all.len() != taken + 1 || taken > 0)).then_some(Cell::UNSET);
        match ordered || may_lack && start == all.end {
            true => (start..(start + 1).min(all.end), start, absent),
            false => (all, start, absent),
        }
    }

    /// Starts beside the pivot, given how to find the first candidate that is not before an instance.
    #[inline]
    fn around(
        &self,
        pivot: Option<Pivot>,
        all: Range<usize>,
        seek: impl Fn(InstanceId) -> usize,
    ) -> Candidates {
        let Some(pivot) = pivot else { return (all.clone(), all.start, None) };
        let next = seek(self.vars[pivot.node].target());
        match pivot.after {
            true if self.wraps => (all, next, None),
            true => (next..all.end, next, None),
            false => (all.clone(), next.saturating_sub(1).max(all.start), None),
        }
    }
}
