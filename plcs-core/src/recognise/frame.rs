//! The pieces that a reading is put together from, and the frame that holds them to each other.

use super::evidence::Score;
use super::program::{Program, UNBOUND, same_value};
use crate::store::{Cell, InstanceId, Store};
use crate::template::Variable;
use crate::template::pattern::NodeId;
use std::rc::Rc;

/// A variable has a value.
#[derive(Clone, Copy)]
pub(super) struct Fact(pub Variable, pub Cell);

/// One way to read a part of a pattern.
#[derive(Clone)]
pub(super) struct Reading {
    pub facts: Box<[Fact]>,
    pub score: Score,
    /// The instance that a branch starts with.
    pub head: Option<(NodeId, InstanceId)>,
}

/// A part of a pattern that the file offers several readings of.
pub(super) struct Choice {
    /// In the order of the file. If there is a `block`, the last leaves it out.
    pub readings: Vec<Reading>,
    pub block: Option<Variable>,
    /// How many literals the part has.
    pub literals: usize,
    /// The best score among the readings that there was no room for.
    pub dropped: Option<Score>,
}

/// All that the file offers for a part of a pattern.
#[derive(Clone, Default)]
pub(super) struct Offer {
    pub facts: Vec<Fact>,
    pub choices: Vec<Rc<Choice>>,
    /// That of the facts.
    pub score: Score,
}

/// The value of each variable, and the way back to earlier states.
#[derive(Default)]
pub(super) struct Frame {
    pub values: Box<[Cell]>,
    trail: Vec<Variable>,
}

impl Frame {
    pub fn new(program: &Program) -> Self {
        Self::holding(vec![UNBOUND; program.len()].into())
    }

    pub fn holding(values: Box<[Cell]>) -> Self {
        Self { values, trail: Vec::new() }
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    #[inline]
    pub fn undo(&mut self, mark: usize) {
        for variable in self.trail.drain(mark..) {
            self.values[variable] = UNBOUND;
        }
    }

    /// Takes in all the facts; or none, if one contradicts what is known.
    #[inline]
    pub fn accept(&mut self, program: &Program, store: &Store, facts: &[Fact]) -> bool {
        let mark = self.mark();
        for &Fact(variable, value) in facts {
            let (known, role) = (self.values[variable], program.roles.get(variable.index()));
            let fits = match role {
                Some(role) if known == UNBOUND => {
                    role.rivals.iter().all(|&rival| self.values[rival] != value)
                }
                Some(_) => same_value(store, known, value),
                // A note keeps its first value.
                None => true,
            };
            if !fits {
                self.undo(mark);
                return false;
            } else if known == UNBOUND {
                self.values[variable] = value;
                self.trail.push(variable);
            }
        }
        true
    }

    /// The variables that have been bound since `mark`.
    pub fn since(&self, mark: usize) -> impl Iterator<Item = Fact> {
        self.trail[mark..].iter().map(|&variable| Fact(variable, self.values[variable]))
    }
}
