//! One occurrence of a template: the instance of each node, and the value of each parameter.

use super::claims::Share;
use super::evidence::{Deviation, Score};
use super::program::{PRESENT, Program, UNBOUND};
use super::solve::{Doubt, Other, bound};
use crate::graph::Graph;
use crate::store::{Cell, InstanceId};
use crate::template::pattern::{NodeId, Pattern};
use crate::template::{Constraint, ParameterId, ParameterSet, Variable};

#[derive(Clone)]
pub(crate) struct Found {
    /// Unset for the nodes of blocks that are not there, for absent arguments, and where nothing shows the value.
    values: Box<[Cell]>,
    first_argument: usize,
    pub root: NodeId,
    /// The optional parameters that were given.
    pub given: ParameterSet,
    pub score: Score,
    /// Whether it may have an assignment with many items.
    merged: bool,
    /// Each kind with its first instance.
    pub deviations: Box<[(Deviation, InstanceId)]>,
    pub doubt: Doubt,
}

/// An occurrence that may yet lack its loose branches.
pub(super) struct Draft {
    /// One for each variable of the program.
    pub values: Box<[Cell]>,
    pub root: Share,
    pub score: Score,
    pub doubt: Doubt,
    /// For a date that is in doubt, by its year: the earliest and the latest that it may be.
    pub spans: Vec<(ParameterId, [i64; 2])>,
    pub is_lost: bool,
}

impl Draft {
    /// `None` if it is no occurrence after all.
    pub fn finish(self, program: &Program) -> Option<Found> {
        let Self { values, score, doubt, .. } = self;
        let given = program.given(&values);
        let lacks_a_block = program
            .each_block()
            .any(|(block, guard)| values[block] != PRESENT && given.contains_all(guard));
        let arguments = values[program.arguments.clone()].iter().map(|&cell| bound(cell));
        if self.is_lost || lacks_a_block || says_nothing(arguments) {
            return None;
        }
        let noted = |deviation| Some((deviation, values[program.note(deviation)].as_instance()?));
        Some(Found {
            first_argument: program.arguments.start,
            root: program.root,
            merged: values[program.merged()] != UNBOUND,
            deviations: Deviation::ALL.into_iter().filter_map(noted).collect(),
            values: values[..program.arguments.end].iter().map(|&cell| bound(cell)).collect(),
            given,
            score,
            doubt,
        })
    }
}

impl Found {
    /// A nested call, with its own nodes and arguments.
    pub fn nested(&self, nodes: &[Cell], arguments: &[Cell], root: NodeId) -> Self {
        let (score, deviations, doubt, given) = Default::default();
        let values = [nodes, arguments].concat().into();
        Self {
            values,
            first_argument: nodes.len(),
            root,
            given,
            score,
            merged: self.merged,
            deviations,
            doubt,
        }
    }

    #[inline]
    pub fn nodes(&self) -> &[Cell] {
        &self.values[..self.first_argument]
    }

    #[inline]
    pub fn arguments(&self) -> &[Cell] {
        &self.values[self.first_argument..]
    }

    #[inline]
    pub fn value(&self, variable: Variable) -> Cell {
        self.values[variable]
    }

    /// The instance that it is known by in messages.
    pub fn instance(&self) -> InstanceId {
        self.values[self.root].target()
    }

    pub fn is_merged(&self) -> bool {
        self.merged
    }

    /// The instance that a constraint is about, unless it is of a subtype.
    pub fn keyed(
        &self,
        pattern: &Pattern,
        graph: &Graph,
        constraint: &Constraint,
    ) -> Option<InstanceId> {
        let node = pattern.references()[usize::from(constraint.instance)];
        self.values[node]
            .as_instance()
            .filter(|&instance| graph.shape(instance).entity == Some(pattern.nodes[node].entity))
    }

    /// The nodes that are there, with their instances.
    #[inline]
    pub fn instances(&self) -> impl Iterator<Item = (NodeId, InstanceId)> {
        NodeId::each(self.nodes()).filter_map(|(node, cell)| Some((node, cell.as_instance()?)))
    }

    /// What it has of the instance of a node.
    #[inline]
    pub fn share(&self, pattern: &Pattern, graph: &Graph, id: NodeId) -> Share {
        let (instance, node) = (self.values[id].target(), &pattern.nodes[id]);
        let item = node.split.filter(|_| self.merged).and_then(|(slot, term)| {
            let items = graph.attribute(instance, node.entity, node.slots[slot].slot.name)?;
            self.values[pattern.variable(term)?]
                .as_instance()
                .filter(|_| graph.store.members(items).len() > 1)
        });
        Share { instance, item }
    }

    /// Whether a call would make just these instances. `$` for `'/IGNORE'` cannot be written at all, so it does not count.
    pub fn is_exact(&self) -> bool {
        self.deviations.iter().all(|&(deviation, _)| deviation == Deviation::UnsetAttribute)
    }

    /// The arguments that the call must have had, but that no instance shows.
    pub fn undetermined(&self, pattern: &Pattern) -> ParameterSet {
        let parameters = ParameterId::each(pattern.template.parameters).zip(self.arguments());
        ParameterSet::matching(parameters, |((at, parameter), cell)| {
            !cell.is_set() && (parameter.is_mandatory() || self.given.contains(at))
        })
    }

    /// The arguments of another reading.
    pub fn arguments_of(&self, other: &Other) -> Vec<Cell> {
        let mut arguments = self.arguments().to_vec();
        other.changes.iter().for_each(|&(at, value)| arguments[at] = value);
        arguments
    }

    /// The values that ties have for a parameter, its own first.
    pub fn candidates(&self, parameter: ParameterId) -> Vec<Cell> {
        let ties =
            self.doubt.others.iter().filter(|other| other.is_tie).flat_map(|other| &other.changes);
        let mut all = vec![self.arguments()[parameter]];
        for &(_, value) in ties.filter(|&&(at, _)| at == parameter) {
            all.extend((!all.contains(&value)).then_some(value));
        }
        all
    }
}

/// Whether there are values, and all are `'/IGNORE'`. Those are other templates' instances, which fit by chance.
pub(super) fn says_nothing(values: impl Iterator<Item = Cell>) -> bool {
    let mut values = values.filter(|cell| cell.is_set()).peekable();
    values.peek().is_some() && values.all(|cell| cell == Cell::IGNORE)
}
