//! Runs a program: backtracking that jumps straight to the choice that caused a failure.
//!
//! A candidate that fails whatever else was chosen is struck off for good. That, and the index of
//! users, is what keeps the work linear when many occurrences hang on one instance.

use super::claims::{Claim, Claims, Share};
use super::program::{Constant, Op, Pivot, Program, Reach, Restriction, Take, Test, Var};
use crate::ReferenceData;
use crate::data::Graph;
use crate::schema::{self, Sort, TypeId};
use crate::store::{Cell, Kind, Store, Users, View};
use crate::template::Literal;
use crate::template::pattern::Pattern;
use hashbrown::HashMap;

/// The candidates that one search may try in vain, apart from those that it strikes off.
const BUDGET: usize = 200_000;
/// Striking off pays only in lists longer than this.
const SHORT: usize = 8;
/// In a set of reasons: a solution was found below, so every earlier choice is worth another try.
const SOLVED: Var = usize::MAX;

pub(super) struct Search<'a> {
    pub pattern: &'a Pattern,
    pub graph: &'a Graph,
    users: &'a Users,
    classes: &'a ReferenceData,
    pub claims: Claims,
    pub vars: Vec<Cell>,
    /// For each node: whether other occurrences may have its instance, and so all that hangs on it.
    pub reused: Vec<bool>,
    /// Whether candidates before a pivot are tried once those after it are spent.
    pub wraps: bool,
    cursors: Vec<Cursor>,
    /// Why the candidate in hand failed: the variables that had a part in it.
    reasons: Vec<Var>,
    steps: usize,
    by_kind: HashMap<Kind, Vec<u32>>,
    restricted: HashMap<(usize, Cell, Cell), bool>,
}

/// A program, with the candidates struck off for each of its ops: from a position to a later one.
pub(super) struct Compiled {
    pub program: Program,
    pub struck: HashMap<(usize, usize), usize>,
}

#[derive(Clone, Default)]
struct Cursor {
    /// Positions `next..end` are tried, then `again`.
    next: usize,
    end: usize,
    again: std::ops::Range<usize>,
    /// Whether "absent" is still to be tried, after the positions.
    absent: bool,
    strikes: bool,
    /// The position in hand, and the steps taken before it.
    held: Option<(usize, usize)>,
    reasons: Vec<Var>,
}

impl<'a> Search<'a> {
    pub fn new(
        pattern: &'a Pattern,
        graph: &'a Graph,
        users: &'a Users,
        classes: &'a ReferenceData,
    ) -> Self {
        Self {
            pattern,
            graph,
            users,
            classes,
            claims: Claims::default(),
            vars: vec![Cell::UNSET; pattern.nodes.len() + pattern.template.parameters.len()],
            reused: vec![false; pattern.nodes.len()],
            wraps: true,
            cursors: Vec::new(),
            reasons: Vec::new(),
            steps: 0,
            by_kind: HashMap::new(),
            restricted: HashMap::new(),
        }
    }

    /// How many instances are searched.
    pub fn len(&self) -> usize {
        self.users.len()
    }

    /// Finds the first solution, in the order of the file.
    pub fn first(&mut self, compiled: &mut Compiled, root: u32) -> bool {
        let ops = &compiled.program.ops;
        if self.cursors.len() < ops.len() {
            self.cursors.resize(ops.len(), Cursor::default());
        }
        self.steps = 0;
        let Some(op) = ops.first() else { return true };
        self.enter(0, op, root);
        self.run(compiled, 0, 0)
    }

    /// After a solution, finds the next that keeps the choices of the first `kept` ops.
    pub fn another(&mut self, compiled: &mut Compiled, kept: usize) -> bool {
        let Some(last) = compiled.program.ops.len().checked_sub(1) else { return false };
        self.cursors[last].reasons.push(SOLVED);
        last >= kept && self.run(compiled, last, kept)
    }

    /// What the instance of a node counts as.
    #[inline]
    pub fn share(&self, node: usize) -> Share {
        share(self.pattern, &self.graph.store, node, |var| self.vars[var])
    }

    fn run(&mut self, compiled: &mut Compiled, mut at: usize, kept: usize) -> bool {
        let Compiled { program, struck } = compiled;
        while self.steps < BUDGET {
            let op = &program.ops[at];
            self.reasons.clear();
            if let Some(candidate) = self.next(at, op, struck) {
                self.steps += 1;
                if self.take(op, candidate) {
                    at += 1;
                    let Some(op) = program.ops.get(at) else { return true };
                    self.enter(at, op, 0);
                    continue;
                }
            } else {
                std::mem::swap(&mut self.reasons, &mut self.cursors[at].reasons);
                let culprit = if self.reasons.contains(&SOLVED) {
                    self.reasons.retain(|&var| var == SOLVED);
                    at.checked_sub(1)
                } else {
                    self.reasons.extend(anchor(&op.reach));
                    match op.reach {
                        Reach::Member { ref before, .. } => {
                            self.reasons.extend(before.iter().flatten())
                        }
                        Reach::Backward { pivot: Some(pivot), .. }
                        | Reach::Scan { pivot: Some(pivot), .. }
                            if !self.wraps =>
                        {
                            self.reasons.push(pivot.node)
                        }
                        _ => {}
                    }
                    self.reasons
                        .iter()
                        .filter_map(|&var| program.binder[var])
                        .filter(|&op| op < at)
                        .max()
                };
                let Some(culprit) = culprit.filter(|&culprit| culprit >= kept) else {
                    return false;
                };
                at = culprit;
            }
            self.reject(at, program, struck);
        }
        false
    }

    /// Notes why the candidate of op `at` failed, and strikes it off if no other choice had a part.
    fn reject(
        &mut self,
        at: usize,
        program: &Program,
        struck: &mut HashMap<(usize, usize), usize>,
    ) {
        let (cursor, anchor) = (&mut self.cursors[at], anchor(&program.ops[at].reach));
        let mut hopeless = cursor.strikes;
        for &var in
            self.reasons.iter().filter(|&&var| var == SOLVED || program.binder[var] < Some(at))
        {
            hopeless &= Some(var) == anchor;
            if !cursor.reasons.contains(&var) {
                cursor.reasons.push(var);
            }
        }
        if let Some((position, steps)) = cursor.held.filter(|_| hopeless) {
            struck.insert((at, position), position + 1);
            self.steps = steps;
        }
    }

    #[inline]
    fn enter(&mut self, at: usize, op: &Op, root: u32) {
        let store = &self.graph.store;
        let (mut range, mut start, mut absent, mut wraps) = (0..1, 0, false, true);
        match op.reach {
            Reach::Root => (range, start) = (root as usize..root as usize + 1, root as usize),
            // Position 0 is the value, and position 1 is "absent" where the value is the default.
            Reach::Forward { of, slot, default } => {
                if default.is_some_and(|default| default.matches(store, self.cell(of, slot))) {
                    (range, start) = (0..2, 1);
                }
            }
            Reach::Member { of, slot, ref before, ordered } => {
                let list = self.cell(of, slot);
                let (first, len) = (list.payload() as usize, store.members(list).len());
                let taken = before
                    .iter()
                    .filter(|var| var.is_none_or(|var| self.vars[var].is_set()))
                    .count();
                let optional = match op.take {
                    Take::Value(Test::Bind { may_lack, .. }) => may_lack,
                    Take::Value(Test::Same { var, .. }) => !self.vars[var].is_set(),
                    _ => false,
                };
                start = first + taken.min(len);
                range = if ordered || optional && taken >= len {
                    start..(start + 1).min(first + len)
                } else {
                    first..first + len
                };
                absent = optional
                    && (len <= taken
                        || len > 1
                        || ordered
                        || matches!(op.take, Take::Value(Test::Same { .. })));
                if let (false, true, Take::Value(Test::Same { var, .. })) =
                    (ordered, len > SHORT, &op.take)
                    && let Some(member) = self.vars[*var].as_instance()
                {
                    // A long set is not walked: the index says whether it has the member.
                    let holder = self.vars[of].payload();
                    let uses = self.users.through(member, store.kind(holder), slot);
                    let found = self.users.seek(uses.clone(), holder);
                    (range, start) = (
                        usize::MAX - 1
                            ..usize::MAX
                                - usize::from(found == uses.end || self.users.at(found) != holder),
                        usize::MAX - 1,
                    );
                }
            }
            Reach::Backward { anchor, kind, slot, pivot } => {
                range = self.users.through(self.vars[anchor].payload(), kind, slot);
                start = pivot.map_or(range.start, |pivot| {
                    self.turn(pivot, range.start, |index| self.users.seek(range.clone(), index))
                });
                wraps = self.wraps || pivot.is_none_or(|pivot| !pivot.after);
            }
            Reach::Scan { kind, pivot } => {
                let kinds = &store.kinds()[..self.users.len()];
                self.by_kind.entry(kind).or_insert_with(|| {
                    (0..).zip(kinds).filter(|&(_, &k)| k == kind).map(|(index, _)| index).collect()
                });
                let all = &self.by_kind[&kind];
                range = 0..all.len();
                start = pivot.map_or(0, |pivot| {
                    self.turn(pivot, 0, |index| all.partition_point(|&other| other < index))
                });
                wraps = self.wraps || pivot.is_none_or(|pivot| !pivot.after);
            }
        }
        let strikes = range.len() > SHORT && !self.inherits(op);
        let cursor = &mut self.cursors[at];
        (cursor.next, cursor.end, cursor.absent, cursor.strikes) =
            (start, range.end, absent, strikes);
        cursor.again = range.start..if wraps { start } else { range.start };
        cursor.reasons.clear();
    }

    /// Where to start among candidates, given how to find the first that is not before an instance.
    fn turn(&self, pivot: Pivot, first: usize, seek: impl Fn(u32) -> usize) -> usize {
        let at = seek(self.vars[pivot.node].payload());
        if pivot.after { at } else { at.saturating_sub(1).max(first) }
    }

    #[inline]
    fn next(
        &mut self,
        at: usize,
        op: &Op,
        struck: &mut HashMap<(usize, usize), usize>,
    ) -> Option<Cell> {
        let cursor = &mut self.cursors[at];
        let position = loop {
            if cursor.strikes {
                let start = cursor.next;
                while let Some(&later) =
                    struck.get(&(at, cursor.next)).filter(|_| cursor.next < cursor.end)
                {
                    cursor.next = later;
                }
                // Shortens the way for the next search.
                let mut passed = start;
                while let Some(later) =
                    struck.get_mut(&(at, passed)).filter(|_| passed < cursor.next.min(cursor.end))
                {
                    passed = std::mem::replace(later, cursor.next);
                }
            }
            if cursor.next < cursor.end {
                break cursor.next;
            } else if cursor.again.is_empty() {
                cursor.held = None;
                return std::mem::take(&mut cursor.absent).then_some(Cell::UNSET);
            }
            std::ops::Range { start: cursor.next, end: cursor.end } =
                std::mem::take(&mut cursor.again);
        };
        cursor.next += 1;
        cursor.held = Some((position, self.steps));
        Some(match (&op.reach, &op.take) {
            (Reach::Root, _) => Cell::instance(position as u32),
            (&Reach::Forward { of, slot, .. }, _) => {
                if position == 0 {
                    self.cell(of, slot)
                } else {
                    Cell::UNSET
                }
            }
            (Reach::Member { .. }, &Take::Value(Test::Same { var, .. }))
                if position == usize::MAX - 1 =>
            {
                self.vars[var]
            }
            (&Reach::Member { of, slot, .. }, _) => {
                let list = self.cell(of, slot);
                self.graph.store.members(list)[position - list.payload() as usize]
            }
            (Reach::Backward { .. }, _) => Cell::instance(self.users.at(position)),
            (Reach::Scan { kind, .. }, _) => Cell::instance(self.by_kind[kind][position]),
        })
    }

    #[inline]
    fn take(&mut self, op: &Op, candidate: Cell) -> bool {
        let graph = self.graph;
        let taken = match op.take {
            Take::Value(test) => self.passes(test, candidate),
            Take::Node { node, kind, ref tests, ref rivals } => {
                let Some(index) =
                    candidate.as_instance().filter(|&index| graph.store.kind(index) == kind)
                else {
                    return false;
                };
                let (row, pattern) = (graph.store.row(index), &self.pattern.nodes[node]);
                self.vars[node] = candidate;
                row.len() == pattern.slots.len()
                    && self.may_have(op, node, index)
                    && tests.iter().all(|&(slot, test)| self.passes(test, row[slot]))
                    && rivals.iter().all(|&rival| self.differs(node, rival))
            }
        };
        taken
            && op.splits.is_none_or(|node| self.may_have_item(op, node))
            && op.restrictions.iter().all(|restriction| self.is_within(restriction))
    }

    /// Whether the candidates of an op hang on an instance that other occurrences may have too.
    #[inline]
    fn inherits(&self, op: &Op) -> bool {
        let from = match op.reach {
            Reach::Forward { of, .. } => of,
            // The items of an assignment are what its occurrences do not share.
            Reach::Member { of, .. } if op.splits != Some(of) => of,
            Reach::Backward { anchor, pivot: None, .. } => anchor,
            _ => return false,
        };
        self.reused.get(from) == Some(&true)
    }

    #[inline]
    fn may_have(&mut self, op: &Op, node: usize, index: u32) -> bool {
        let pattern = &self.pattern.nodes[node];
        let inherits = self.inherits(op);
        let many = pattern.split.is_some_and(|(slot, _)| {
            self.graph.store.members(self.graph.store.row(index)[slot]).len() > 1
        });
        self.reused[node] = inherits || many;
        let claim = self.claims.get(Share { instance: index, item: None });
        if self.reused[node] || claim == Claim::Free {
            return true;
        }
        match op.reach {
            Reach::Root => false,
            Reach::Forward { .. } | Reach::Member { .. } if pattern.scope == 0 => {
                // Other systems share a date or a zone among many. Each call then makes its own.
                self.reused[node] = true;
                !(self.claims.exclusive && self.pattern.hands_back(node))
            }
            Reach::Forward { .. } | Reach::Member { .. } => true,
            _ => pattern.scope != 0 && (claim == Claim::Shared || !self.claims.exclusive),
        }
    }

    #[inline]
    fn may_have_item(&mut self, op: &Op, node: usize) -> bool {
        if !self.reused[node] {
            return true;
        }
        let share = self.share(node);
        let inherits =
            matches!(op.take, Take::Node { node: taken, .. } if taken == node) && self.inherits(op);
        let free = match self.claims.get(share) {
            _ if share.item.is_none() || inherits => true,
            Claim::Free => true,
            claim => {
                self.pattern.nodes[node].scope != 0
                    && (claim == Claim::Shared || !self.claims.exclusive)
            }
        };
        if !free {
            self.reasons.extend(
                self.pattern.nodes[node].split.and_then(|(_, term)| self.pattern.var(term)),
            );
        }
        free
    }

    #[inline]
    fn differs(&mut self, node: usize, rival: usize) -> bool {
        if self.vars[node] != self.vars[rival] {
            return true;
        }
        let item = |node: usize| {
            self.pattern.nodes[node].split.and_then(|(_, term)| self.pattern.var(term))
        };
        let items = item(node).zip(item(rival));
        let other_item =
            self.reused[node] && items.is_some_and(|(a, b)| self.vars[a] != self.vars[b]);
        if !other_item {
            self.reasons.push(rival);
            self.reasons.extend(items.into_iter().flat_map(|(a, b)| [a, b]));
        }
        other_item
    }

    #[inline]
    fn passes(&mut self, test: Test, cell: Cell) -> bool {
        let store = &self.graph.store;
        match test {
            Test::Is(constant) => {
                constant.matches(store, cell) || !cell.is_set() && constant.is_zero()
            }
            Test::Bind { var, ty, wrap, may_lack } => {
                let Some(value) = unwrapped(store, cell, wrap) else { return false };
                self.vars[var] = value;
                match value.as_instance() {
                    Some(index) => self.graph.shape(index).is(ty),
                    None if value.is_set() => schema::sort(ty) != Sort::Instance,
                    None => may_lack,
                }
            }
            Test::Same { var, wrap, default } => {
                let same = match default {
                    Some(default) if !self.vars[var].is_set() => default.matches(store, cell),
                    _ => unwrapped(store, cell, wrap)
                        .is_some_and(|value| same_value(store, value, self.vars[var])),
                };
                if !same {
                    self.reasons.push(var);
                }
                same
            }
        }
    }

    fn is_within(&mut self, &Restriction { class, library, roots }: &Restriction) -> bool {
        let store = &self.graph.store;
        let library_cell = library.map_or(Cell::UNSET, |var| self.vars[var]);
        let key = (
            roots.as_ptr().addr()
                ^ library.err().map_or(0, |name| name.as_ptr().addr().rotate_left(32)),
            self.vars[class],
            library_cell,
        );
        let within = *self.restricted.entry(key).or_insert_with(|| {
            let names = library.err().or(store.as_text(library_cell)).zip(store.as_text(key.1));
            names.is_none_or(|(library, class)| {
                self.classes.outside(library, class, roots).is_none()
            })
        });
        if !within {
            self.reasons.extend([class].into_iter().chain(library));
        }
        within
    }

    #[inline]
    fn cell(&self, node: usize, slot: usize) -> Cell {
        self.graph.store.row(self.vars[node].payload())[slot]
    }
}

/// What the instance of a node counts as, given the values of the variables.
#[inline]
pub(super) fn share(
    pattern: &Pattern,
    store: &Store,
    node: usize,
    value: impl Fn(Var) -> Cell,
) -> Share {
    let instance = value(node).payload();
    let many = pattern.nodes[node]
        .split
        .filter(|&(slot, _)| store.members(store.row(instance)[slot]).len() > 1);
    Share { instance, item: many.and_then(|(_, term)| value(pattern.var(term)?).as_instance()) }
}

/// The variable on which an op's candidates depend.
#[inline]
fn anchor(reach: &Reach) -> Option<Var> {
    match *reach {
        Reach::Forward { of, .. } | Reach::Member { of, .. } => Some(of),
        Reach::Backward { anchor, .. } => Some(anchor),
        Reach::Root | Reach::Scan { .. } => None,
    }
}

impl Constant {
    #[inline]
    pub fn matches(self, store: &Store, cell: Cell) -> bool {
        let inner = |ty| unwrapped(store, cell, Some(ty));
        match self.literal {
            Literal::Text(_) | Literal::Enumeration(..) => self.cell == Some(cell),
            Literal::Integer(value) => {
                self.cell == Some(cell) || store.as_integer(cell) == Some(value)
            }
            Literal::Real(value) => store.as_number(cell) == Some(value),
            Literal::TypedReal(ty, value) => {
                inner(ty).and_then(|cell| store.as_number(cell)) == Some(value)
            }
            Literal::TypedText(ty, text) => {
                inner(ty).and_then(|cell| store.as_text(cell)) == Some(text)
            }
        }
    }

    /// Other systems leave out a minute or a second that a path sets to 0.
    fn is_zero(self) -> bool {
        matches!(self.literal, Literal::Integer(0) | Literal::Real(0.0))
    }
}

#[inline]
fn unwrapped(store: &Store, cell: Cell, wrap: Option<TypeId>) -> Option<Cell> {
    let Some(ty) = wrap.filter(|_| cell.is_set()) else { return Some(cell) };
    match store.view(cell) {
        View::Typed(name, inner) if name.eq_ignore_ascii_case(schema::name(ty)) => Some(inner),
        _ => None,
    }
}

/// A NUMBER may be written as an integer or as a real.
#[inline]
fn same_value(store: &Store, a: Cell, b: Cell) -> bool {
    a == b
        || a.tag() != b.tag() && store.as_number(a).is_some_and(|a| store.as_number(b) == Some(a))
}
