//! Runs a program: backtracking that jumps straight to the choice that caused a failure.
//!
//! A candidate that fails whatever else was chosen is struck off for good. That, and the index of
//! users, is what keeps the work linear when many occurrences hang on one instance.

mod candidates;
mod judge;

use super::claims::{Claims, Share};
use super::program::{Program, Reach, Var};
use crate::classes::ReferenceData;
use crate::graph::Graph;
use crate::store::{Cell, InstanceId, Kind, Store, Users};
use crate::template::pattern::Pattern;
use candidates::{Cursor, Struck};
use hashbrown::HashMap;
use std::ops::Range;

/// The candidates that one search may try in vain, apart from those that it strikes off.
const BUDGET: usize = 200_000;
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
    by_kind: HashMap<Kind, Vec<InstanceId>>,
    /// By the address of a restriction: whether a class of a library is within it.
    restricted: HashMap<(usize, Cell, Cell), bool>,
}

/// A program, with the candidates struck off for its ops.
pub(super) struct Compiled {
    pub program: Program,
    struck: Struck,
}

impl From<Program> for Compiled {
    fn from(program: Program) -> Self {
        Self { program, struck: Struck::default() }
    }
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
    pub fn first(&mut self, compiled: &mut Compiled, root: InstanceId) -> bool {
        let ops = &compiled.program.ops;
        if self.cursors.len() < ops.len() {
            self.cursors.resize(ops.len(), Cursor::default());
        }
        self.steps = 0;
        let Some(op) = ops.first() else { return true };
        self.enter(0, op, root);
        self.run(compiled, 0, 0).is_some()
    }

    /// After a solution, finds the next that first differs at one of the ops `open`, and gives that op.
    pub fn another(&mut self, compiled: &mut Compiled, open: Range<usize>) -> Option<usize> {
        let last = open
            .end
            .min(compiled.program.ops.len())
            .checked_sub(1)
            .filter(|&last| last >= open.start)?;
        self.cursors[last].reasons.push(SOLVED);
        self.run(compiled, last, open.start)
    }

    /// What the instance of a node counts as.
    #[inline]
    pub fn share(&self, node: usize) -> Share {
        share(self.pattern, &self.graph.store, node, |var| self.vars[var])
    }

    /// Goes on from op `at`, and back no further than `kept`. On a solution, gives how far back it went.
    fn run(&mut self, compiled: &mut Compiled, mut at: usize, kept: usize) -> Option<usize> {
        let mut earliest = at;
        let Compiled { program, struck } = compiled;
        while self.steps < BUDGET {
            let op = &program.ops[at];
            self.reasons.clear();
            if let Some(candidate) = self.next(at, op, struck) {
                self.steps += 1;
                if self.take(op, candidate) {
                    at += 1;
                    let Some(op) = program.ops.get(at) else { return Some(earliest) };
                    self.enter(at, op, InstanceId(0));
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
                at = culprit.filter(|&culprit| culprit >= kept)?;
                earliest = earliest.min(at);
            }
            self.reject(at, program, struck);
        }
        None
    }

    /// Notes why the candidate of op `at` failed, and strikes it off if no other choice had a part.
    fn reject(&mut self, at: usize, program: &Program, struck: &mut Struck) {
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
            struck.strike(at, position);
            self.steps = steps;
        }
    }

    #[inline]
    fn cell(&self, node: usize, slot: crate::schema::SlotId) -> Cell {
        self.graph.store.row(self.vars[node].target())[slot]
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
    let instance = value(node).target();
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
