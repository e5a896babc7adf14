//! One occurrence of a template: the instance of each node, and the value of each parameter.

use super::claims::Share;
use super::evidence::{Deviation, Score};
use super::program::{PRESENT, Program, UNBOUND};
use super::solve::{Doubt, Other, bound};
use crate::graph::Graph;
use crate::store::{Cell, InstanceId, Store, View};
use crate::template::pattern::{Call, Node, NodeId, Pattern, Term};
use crate::template::{Constraint, ParameterId, ParameterSet, Template, Variable};
use crate::value::{Given, date_of_parts};
use plcs_base::dates;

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
    lists: Option<Box<Lists>>,
}

#[derive(Clone, Default)]
pub(super) struct Lists {
    /// Each list that is not empty. A member that is a date has no cell, and is in the parts of its round.
    pub members: Vec<(ParameterId, Vec<Cell>)>,
    /// Those of one list stand together.
    pub rounds: Vec<Round>,
}

/// What a loop made for one member.
#[derive(Clone)]
pub(super) struct Round {
    pub list: ParameterId,
    /// As the occurrence's own, with the loop's nodes and the member.
    pub values: Box<[Cell]>,
}

/// A node of an occurrence; and, if it is in a loop, the position of its round among all of them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Spot {
    pub node: NodeId,
    pub round: Option<u32>,
}

/// An occurrence that may yet lack its loose branches and its lists.
pub(super) struct Draft {
    /// One for each variable of the program.
    pub values: Box<[Cell]>,
    pub root: Share,
    pub score: Score,
    pub doubt: Doubt,
    /// For a date that is in doubt, by its year: the earliest and the latest that it may be.
    pub spans: Vec<(ParameterId, [i64; 2])>,
    pub is_lost: bool,
    pub lists: Lists,
}

/// Why a record may be there, and yet is not read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Obstacle {
    TooManyReadings,
    /// The parts of a `Date` or a `Timestamp` make none.
    NoDate,
}

impl Draft {
    /// `None` if it is no occurrence after all, or has an obstacle.
    pub fn finish(
        self,
        pattern: &Pattern,
        program: &Program,
        store: &Store,
        obstacles: &mut Vec<(Obstacle, InstanceId)>,
    ) -> Option<Found> {
        let Self { mut values, score, mut doubt, mut lists, root, .. } = self;
        let (template, given) = (pattern.template, program.given(&values));
        let lacks_a_block = program
            .each_block()
            .any(|(block, guard)| values[block] != PRESENT && given.contains_all(guard));
        let arguments = values[program.arguments.clone()].iter().map(|&cell| bound(cell));
        if self.is_lost
            || lacks_a_block
            || says_nothing(
                arguments
                    .chain(lists.members.iter().flat_map(|(_, members)| members.iter().copied())),
            )
        {
            return None;
        }
        if template.declared < template.parameters.len() {
            let mut is_loosely_zoned = false;
            for values in
                lists.rounds.iter_mut().map(|round| &mut round.values).chain([&mut values])
            {
                let Some(is_loose) =
                    settle_dates(template, store, &mut values[program.arguments.clone()])
                else {
                    obstacles.push((Obstacle::NoDate, root.instance));
                    return None;
                };
                is_loosely_zoned |= is_loose;
            }
            if is_loosely_zoned {
                values[program.note(Deviation::TimeZone)] = Cell::instance(root.instance);
            }
            doubt.parameters |= template.owners(doubt.parameters);
        }
        let noted = |deviation| Some((deviation, values[program.note(deviation)].as_instance()?));
        Some(Found {
            first_argument: program.arguments.start,
            root: program.root,
            merged: values[program.merged()] != UNBOUND,
            deviations: Deviation::ALL.into_iter().filter_map(noted).collect(),
            values: values[..program.arguments.end].iter().map(|&cell| bound(cell)).collect(),
            lists: (!lists.members.is_empty()).then(|| Box::new(lists)),
            given,
            score,
            doubt,
        })
    }
}

/// Drops the 0 minutes of an offset, which a `Timestamp` does not have. `None` if some parts make no date;
/// otherwise whether a zone is ahead of UTC or behind it by nothing.
fn settle_dates(template: &Template, store: &Store, arguments: &mut [Cell]) -> Option<bool> {
    let mut is_loose = false;
    for parameter in template.parameters.iter().filter(|parameter| !parameter.parts().is_empty()) {
        let parts = &mut arguments[parameter.parts()];
        parts.iter_mut().for_each(|part| *part = bound(*part));
        if parts
            .iter()
            .zip(dates::parts(parameter.ty))
            .all(|(cell, part)| cell.is_set() || part.optional)
        {
            let text = date_of_parts(store, parts)?;
            if let Some(minutes) = parts.get_mut(dates::MINUTE_OFFSET) {
                *minutes = Some(*minutes)
                    .filter(|&cell| store.as_number(cell) != Some(0.0))
                    .unwrap_or(Cell::UNSET);
                is_loose |= text.ends_with('Z')
                    && !matches!(store.view(parts[dates::SENSE]), View::Enumeration("EXACT"));
            }
        }
    }
    Some(is_loose)
}

impl From<NodeId> for Spot {
    fn from(node: NodeId) -> Self {
        Self { node, round: None }
    }
}

impl std::ops::Index<Spot> for Vec<Node> {
    type Output = Node;

    fn index(&self, spot: Spot) -> &Node {
        &self[spot.node]
    }
}

impl Found {
    /// A nested call that makes the instance at `spot`, with its own nodes and arguments; and that spot in it.
    pub fn nested(&self, pattern: &Pattern, call: &Call, spot: Spot) -> (Self, Spot) {
        let project = |values: &[Cell]| -> Box<[Cell]> {
            let value = |term: &Option<Term>| {
                term.and_then(|term| pattern.variable(term))
                    .map_or(Cell::UNSET, |variable| values[variable])
            };
            values[call.nodes.clone()]
                .iter()
                .copied()
                .chain(call.arguments.iter().map(value))
                .collect()
        };
        let (mut lists, mut round) = (Lists::default(), None);
        let values = project(self.values(spot.round.filter(|_| {
            call.guard.is_some_and(|guard| pattern.template.loop_of(guard).is_some())
        })));
        for (list, member) in call.template.lists() {
            let outer = call.arguments[list].and_then(|term| pattern.list_of(term));
            let only = Some(values[call.nodes.len() + call.template.witness(member).index()])
                .filter(|cell| cell.is_set());
            let members = outer.map_or(Vec::from_iter(only), |outer| self.members(outer).to_vec());
            lists.members.extend((!members.is_empty()).then_some((list, members)));
            for (at, own) in (0..).zip(self.rounds()).filter(|(_, round)| Some(round.list) == outer)
            {
                round = round.or((spot.round == Some(at)).then_some(lists.rounds.len() as u32));
                lists.rounds.push(Round { list, values: project(&own.values) });
            }
        }
        let (root, (score, deviations, doubt, given)) =
            (NodeId::new(spot.node.index() - call.nodes.start), Default::default());
        let lists = (!lists.members.is_empty()).then(|| Box::new(lists));
        (
            Self {
                values,
                first_argument: call.nodes.len(),
                root,
                given,
                score,
                merged: self.merged,
                deviations,
                doubt,
                lists,
            },
            Spot { node: root, round },
        )
    }

    #[inline]
    pub fn nodes(&self) -> &[Cell] {
        &self.values[..self.first_argument]
    }

    #[inline]
    pub fn arguments(&self) -> &[Cell] {
        &self.values[self.first_argument..]
    }

    /// The value of each variable, in a round or outside any.
    #[inline]
    pub fn values(&self, round: Option<u32>) -> &[Cell] {
        round.map_or(&self.values, |round| &self.rounds()[round as usize].values)
    }

    #[inline]
    pub fn at(&self, spot: Spot) -> Cell {
        self.values(spot.round)[spot.node]
    }

    /// What a variable is in each round that has it.
    pub fn in_each_round(&self, variable: Variable) -> impl Iterator<Item = Cell> {
        self.rounds().iter().map(move |round| round.values[variable]).filter(|cell| cell.is_set())
    }

    /// The positions of the rounds, after `None` for what is outside any.
    pub fn each_round(&self) -> impl Iterator<Item = Option<u32>> + use<> {
        [None].into_iter().chain((0..self.rounds().len() as u32).map(Some))
    }

    /// Which member of its list a round is for, from 1.
    pub fn ordinal(&self, round: u32) -> usize {
        let (rounds, at) = (self.rounds(), round as usize);
        1 + at - rounds[..at].partition_point(|other| other.list != rounds[at].list)
    }

    #[inline]
    fn rounds(&self) -> &[Round] {
        self.lists.as_ref().map_or(&[], |lists| &lists.rounds)
    }

    pub fn members(&self, list: ParameterId) -> &[Cell] {
        let mut all = self.lists.iter().flat_map(|lists| &lists.members);
        all.find(|(own, _)| *own == list).map_or(&[], |(_, members)| members)
    }

    /// The instances among its arguments, those in lists too.
    pub fn instances_given(&self) -> impl Iterator<Item = InstanceId> {
        let members =
            self.lists.iter().flat_map(|lists| &lists.members).flat_map(|(_, members)| members);
        self.arguments().iter().chain(members).filter_map(|cell| cell.as_instance())
    }

    /// The argument of a declared parameter.
    pub fn argument<'g>(
        &self,
        template: &Template,
        graph: &'g Graph,
        at: ParameterId,
    ) -> Given<'g> {
        let parameter = &template.parameters[at];
        let Some(member) = parameter.member() else {
            return template.argument(graph, at, self.arguments());
        };
        if !dates::is_dated(parameter.ty) {
            return Given::list(
                self.members(at).iter().map(|&cell| graph.given(cell, parameter.ty)),
            );
        }
        let rounds = self
            .rounds()
            .iter()
            .filter(|round| round.list == at)
            .map(|round| &round.values[self.first_argument..]);
        let dates =
            rounds.chain([self.arguments()]).map(|cells| template.argument(graph, member, cells));
        Given::list(dates.filter(|date| *date != Given::Absent))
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

    /// The nodes that are there, with their instances. Those of a loop come once for each round.
    #[inline]
    pub fn instances(&self) -> impl Iterator<Item = (Spot, InstanceId)> {
        let outer = NodeId::each(self.nodes())
            .filter_map(|(node, cell)| Some((node.into(), cell.as_instance()?)));
        outer.chain((0..).zip(self.rounds()).flat_map(move |(at, round)| {
            let own = NodeId::each(self.nodes()).filter(|(_, cell)| !cell.is_set());
            own.filter_map(move |(node, _)| {
                Some((Spot { node, round: Some(at) }, round.values[node].as_instance()?))
            })
        }))
    }

    /// What it has of the instance of a node.
    #[inline]
    pub fn share(&self, pattern: &Pattern, graph: &Graph, spot: impl Into<Spot>) -> Share {
        let spot = spot.into();
        let (instance, node) = (self.at(spot).target(), &pattern.nodes[spot]);
        let item = node.split.filter(|_| self.merged).and_then(|(slot, term)| {
            let items = graph.attribute(instance, node.entity, node.slots[slot].slot.name)?;
            self.values(spot.round)[pattern.variable(term)?]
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
        let template = pattern.template;
        let parameters = ParameterId::each(template.parameters).zip(self.arguments());
        template.owners(ParameterSet::matching(parameters, |((at, parameter), cell)| {
            !cell.is_set()
                && (parameter.is_mandatory() || self.given.contains(at))
                && parameter.inner.is_none()
                && template.parameters[template.owner(at)].default.is_none()
        }))
    }

    /// The arguments of another reading.
    pub fn arguments_of(&self, other: &Other) -> Vec<Cell> {
        let mut arguments = self.arguments().to_vec();
        other.changes.iter().for_each(|&(at, value)| arguments[at] = value);
        arguments
    }

    /// The arguments that ties have for a declared parameter, its own first.
    pub fn candidates<'g>(
        &self,
        template: &Template,
        graph: &'g Graph,
        at: ParameterId,
    ) -> Vec<Given<'g>> {
        let mut all = vec![self.argument(template, graph, at)];
        for other in
            self.doubt.others.iter().filter(|other| other.is_tie && !template.parameters[at].list)
        {
            let value = template.argument(graph, at, &self.arguments_of(other));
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
