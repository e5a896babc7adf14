//! Turns a pattern into a program: a tree of things to look for, fitted to one data set.
//!
//! A reading gives values to *variables*: one for each node, each parameter and each optional
//! block, then the *notes*, which say what was unusual about it.

mod compile;
mod constant;
mod step;
mod tree;

pub(crate) use constant::Constant;
pub(super) use constant::{same_value, unwrapped};
pub(super) use step::{
    Argument, Attribute, Branch, BranchId, Class, ClassRule, Clock, Form, Gathering, Layout,
    Moment, Special, Step, Want,
};

use super::evidence::Deviation;
use crate::graph::Graph;
use crate::store::Cell;
use crate::template::pattern::{NodeId, Pattern};
use crate::template::{Chronology, ParameterId, ParameterSet, Variable};
use std::ops::Range;

/// The value of a variable that nothing has bound yet. No attribute that a path sets is derived.
pub(super) const UNBOUND: Cell = Cell::DERIVED;
/// The value of a block that is there. That of one that is not is `Cell::UNSET`.
pub(super) const PRESENT: Cell = Cell::IGNORE;

/// What does not depend on the data set is worked out once, and so is static.
pub(crate) struct Program {
    pub(super) root: NodeId,
    /// The optional arguments without which the root is not made.
    pub(super) least: ParameterSet,
    /// One for each node. That of a node that never runs asks nothing.
    pub(super) steps: Vec<Step>,
    /// Parents come before their children.
    pub(super) order: &'static [NodeId],
    pub(super) branches: &'static [Branch],
    /// In the order in which they are given out.
    pub(super) loose: &'static [BranchId],
    /// One for each list, those whose loops say most first.
    pub(super) lists: Vec<Gathering>,
    /// One for each variable but the notes.
    pub(super) roles: &'static [Role],
    /// The guard of each optional block.
    pub(super) blocks: &'static [ParameterSet],
    pub(super) chronology: &'static Chronology,
    pub(super) arguments: Range<usize>,
}

/// How a variable bears on the others.
#[derive(Clone, Default)]
pub(super) struct Role {
    /// The nodes that must not have the same instance.
    pub rivals: Vec<NodeId>,
    /// The loose branches that hang on it, and that an occurrence cannot do without.
    pub needs: Vec<BranchId>,
    /// Choices that set variables with a bit in common have to be made together.
    pub links: u64,
}

impl Program {
    /// One program, unless all of the path is optional; or none, if the data set has nothing to start from.
    pub fn all(pattern: &Pattern, graph: &Graph) -> Vec<Self> {
        let roots = tree::roots(pattern)
            .into_iter()
            .filter(|&(root, _)| graph.has(pattern.nodes[root].entity));
        roots.map(|(root, least)| compile::program(pattern, graph, root, least)).collect()
    }

    /// The node that a search starts from, unless all of the path is optional.
    pub(super) fn root_of(pattern: &Pattern) -> Option<NodeId> {
        tree::roots(pattern).into_iter().find(|(_, least)| least.is_empty()).map(|(root, _)| root)
    }

    /// A program that starts from a node that every occurrence has.
    pub(super) fn from(pattern: &Pattern, graph: &Graph, root: NodeId) -> Self {
        compile::program(pattern, graph, root, ParameterSet::EMPTY)
    }

    /// The number of variables.
    pub(super) fn len(&self) -> usize {
        self.roles.len() + Deviation::ALL.len() + 1
    }

    pub(super) fn argument(&self, parameter: ParameterId) -> Variable {
        Variable::new(self.arguments.start + parameter.index())
    }

    pub(super) fn parameter(&self, variable: Variable) -> Option<ParameterId> {
        let index = variable.index();
        self.arguments.contains(&index).then(|| ParameterId::new(index - self.arguments.start))
    }

    /// Each block's variable, with its guard.
    pub(super) fn each_block(&self) -> impl Iterator<Item = (Variable, ParameterSet)> {
        (self.arguments.end..).map(Variable::new).zip(self.blocks.iter().copied())
    }

    pub(super) fn guard(&self, block: Variable) -> ParameterSet {
        self.blocks[block.index() - self.arguments.end]
    }

    /// The note that holds the first instance with a deviation.
    pub(super) fn note(&self, deviation: Deviation) -> Variable {
        Variable::new(self.roles.len() + deviation as usize)
    }

    /// The note that some assignment has many items.
    pub(super) fn merged(&self) -> Variable {
        Variable::new(self.len() - 1)
    }

    /// The optional arguments that `values` show to have been given.
    pub(super) fn given(&self, values: &[Cell]) -> ParameterSet {
        let set = ParameterSet::matching(&values[self.arguments.clone()], |&cell| {
            cell.is_set() && cell != UNBOUND
        });
        let present = self.each_block().filter(|&(block, _)| values[block] == PRESENT);
        present.fold(set | self.least, |given, (_, guard)| given | guard)
    }
}
