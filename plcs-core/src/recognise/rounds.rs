//! Gathers the lists of occurrences: a round of a loop for each member, or what is left in an aggregate.
//!
//! The rest of each occurrence is known by then. A round is read as a branch is, in a frame that
//! holds the occurrence's values, so it has to agree with them and cannot take their instances.

use super::claims::Share;
use super::explore::{Explorer, Way};
use super::found::{Draft, Round};
use super::frame::{Fact, Frame};
use super::program::{Branch, BranchId, Gathering, PRESENT, UNBOUND, Want};
use super::solve::{KEPT, Others, bound};
use crate::schema::SlotId;
use crate::store::{Cell, InstanceId};
use crate::template::pattern::{NodeId, Term};
use crate::template::{ParameterId, ParameterSet, Variable};
use hashbrown::{HashMap, HashSet};
use std::collections::{BTreeMap, VecDeque};

/// The instances that head the branches of a round.
type Heads = Vec<(Share, BranchId)>;

struct Gatherer<'g, 'a> {
    explorer: &'g mut Explorer<'a>,
    /// What the rounds so far have, with the branch that has it.
    taken: HashMap<Share, BranchId>,
    /// For each further branch of a round and its anchor, the candidates that are left, by the member that they show.
    stock: HashMap<(BranchId, Option<InstanceId>), HashMap<Cell, VecDeque<InstanceId>>>,
}

pub(super) fn gather(explorer: &mut Explorer, drafts: &mut [Draft]) {
    let program = explorer.program;
    let mut gatherer = Gatherer { explorer, taken: HashMap::new(), stock: HashMap::new() };
    for gathering in &program.lists {
        gatherer.loops(gathering, drafts);
    }
    for draft in drafts.iter_mut().filter(|draft| !draft.is_lost) {
        program.lists.iter().for_each(|gathering| gatherer.members(gathering, draft));
    }
}

impl<'a> Gatherer<'_, 'a> {
    fn loops(&mut self, gathering: &Gathering, drafts: &mut [Draft]) {
        let Some(&first) = gathering.heads.first() else { return };
        let branch = &self.explorer.program.branches[first];
        let mut groups = BTreeMap::<Option<InstanceId>, Vec<usize>>::new();
        for (at, draft) in drafts.iter().enumerate().filter(|(_, draft)| !draft.is_lost) {
            if let Some(anchor) = anchor(branch, &draft.values) {
                groups.entry(anchor).or_default().push(at);
            }
        }
        for (anchor, group) in groups {
            self.deal(gathering, first, anchor, &group, drafts);
        }
    }

    /// Gives each round on `anchor` to an occurrence of the group: the nearest before it in the file that it suits.
    fn deal(
        &mut self,
        gathering: &Gathering,
        id: BranchId,
        anchor: Option<InstanceId>,
        group: &[usize],
        drafts: &mut [Draft],
    ) {
        let (pattern, branch) = (self.explorer.pattern, &self.explorer.program.branches[id]);
        let is_ordered = branch
            .holder
            .is_some_and(|(holder, slot)| pattern.nodes[holder].slots[slot].is_ordered());
        let allowed: Vec<Option<HashSet<Cell>>> = group
            .iter()
            .map(|&at| self.in_aggregates(gathering, &drafts[at]).map(HashSet::from_iter))
            .collect();
        let (mut is_contested, mut has_begun) = (false, false);
        for share in self.shares(branch, anchor) {
            let nearest = group
                .partition_point(|&at| drafts[at].root.instance < share.instance)
                .saturating_sub(1);
            let mut winner = None;
            for position in (nearest..group.len()).chain((0..nearest).rev()).take(KEPT) {
                let draft = &mut drafts[group[position]];
                let round = self.round(gathering, id, share, anchor, draft);
                let member = |(frame, ..): &(Frame, _, _)| frame.values[self.member(gathering)];
                match round.filter(|round| {
                    allowed[position]
                        .as_ref()
                        .is_none_or(|allowed| allowed.contains(&member(round)))
                }) {
                    Some(_) if winner.is_some() => is_contested = true,
                    round => winner = winner.or(round.map(|round| (group[position], round))),
                }
                if is_contested && winner.is_some() {
                    break;
                }
            }
            match winner {
                Some((at, (frame, shares, doubt))) => {
                    has_begun = true;
                    self.taken.extend(shares);
                    self.add(gathering, frame, doubt, &mut drafts[at]);
                }
                // What follows a stranger in an ordered aggregate would change places with it.
                None if is_ordered
                    && (has_begun
                        || !drafts[group[0]].values.contains(&Cell::instance(share.instance))) =>
                {
                    break;
                }
                None => {}
            }
        }
        for &at in group.iter().filter(|_| is_contested) {
            drafts[at].doubt.parameters.insert(gathering.list);
        }
    }

    /// What may start a round. An assignment with many items may start one for each.
    fn shares(&self, branch: &Branch, anchor: Option<InstanceId>) -> Vec<Share> {
        let (explorer, mut all) = (&self.explorer, Vec::new());
        for instance in explorer.candidates(branch, anchor) {
            match (explorer.share(branch, instance, anchor), explorer.items(branch.head, instance))
            {
                (Share { item: None, .. }, Some(items)) => {
                    all.extend(
                        explorer
                            .population
                            .graph
                            .store
                            .members(items)
                            .iter()
                            .map(|item| Share { instance, item: item.as_instance() }),
                    );
                }
                (share, _) => all.push(share),
            }
        }
        all
    }

    /// The values of a round that starts with `share`, the instances that head its branches, and what it leaves in doubt.
    fn round(
        &mut self,
        gathering: &Gathering,
        id: BranchId,
        share: Share,
        anchor: Option<InstanceId>,
        draft: &mut Draft,
    ) -> Option<(Frame, Heads, ParameterSet)> {
        let (program, branch) = (self.explorer.program, &self.explorer.program.branches[id]);
        self.explorer.start();
        self.explorer.offer.facts.extend(branch.block.map(|block| Fact(block, PRESENT)));
        self.explorer
            .node(branch.head, share.instance, Way { reused: false, item: share.item })
            .then_some(())?;
        if let Some(rival) = self.rival(branch, share, anchor, draft) {
            let is_a_guess =
                rival.block.is_some() || !(draft.doubt.parameters & rival.parameters).is_empty();
            if rival.literals <= branch.literals && is_a_guess && rival.head != branch.head {
                draft.doubt.parameters |= rival.parameters.with(gathering.list);
            }
            return None;
        }
        let mut frame = Frame::holding(draft.values.clone());
        let Some(mut doubt) = self.solve(&mut frame) else {
            // An argument that only the loop shows has the value of the first round, and this one has another.
            let shown = |at: &ParameterId| {
                self.explorer
                    .pattern
                    .nodes
                    .iter()
                    .all(|node| node.repeats.is_some() || !node.parameters().contains(*at))
            };
            let only_here: ParameterSet =
                (branch.parameters - gathering.family).iter().filter(shown).collect();
            draft.doubt.parameters |=
                if only_here.is_empty() { only_here } else { only_here.with(gathering.list) };
            return None;
        };
        let mut shares = vec![(share, id)];
        for &further in &gathering.heads[1..] {
            let branch = &program.branches[further];
            match self.further(gathering, further, &mut frame, &shares) {
                Some((share, open)) => {
                    shares.extend(
                        (!self.explorer.pattern.nodes[branch.head].is_shared())
                            .then_some((share, further)),
                    );
                    doubt |= open;
                }
                None if branch.block.is_none_or(|block| {
                    program.given(&frame.values).contains_all(program.guard(block))
                }) =>
                {
                    return None;
                }
                None => {}
            }
        }
        Some((frame, shares, doubt))
    }

    /// The branch that has this instance already, in the occurrence or in a round.
    fn rival(
        &self,
        branch: &Branch,
        share: Share,
        anchor: Option<InstanceId>,
        draft: &Draft,
    ) -> Option<&'a Branch> {
        let branches = &self.explorer.program.branches;
        let has_it = |other: &&Branch| {
            draft.values[other.head] == Cell::instance(share.instance)
                && other.anchor == branch.anchor
                && self.explorer.share(other, share.instance, anchor) == share
        };
        self.taken.get(&share).map(|&id| &branches[id]).or_else(|| branches.iter().find(has_it))
    }

    /// Takes an instance for another branch of a round.
    fn further(
        &mut self,
        gathering: &Gathering,
        id: BranchId,
        frame: &mut Frame,
        own: &[(Share, BranchId)],
    ) -> Option<(Share, ParameterSet)> {
        let (branch, member) = (&self.explorer.program.branches[id], self.member(gathering));
        let anchor = anchor(branch, &frame.values)?;
        if !self.stock.contains_key(&(id, anchor)) {
            let mut by_member = HashMap::<Cell, VecDeque<InstanceId>>::new();
            for reading in self.explorer.pool(id, anchor).iter() {
                let shown = reading
                    .facts
                    .iter()
                    .find(|fact| fact.0 == member)
                    .map_or(UNBOUND, |fact| fact.1);
                by_member
                    .entry(shown)
                    .or_default()
                    .extend(reading.head.map(|(_, instance)| instance));
            }
            self.stock.insert((id, anchor), by_member);
        }
        let stock = self.stock.get_mut(&(id, anchor))?;
        let key =
            if stock.contains_key(&frame.values[member]) { frame.values[member] } else { UNBOUND };
        let left = stock.get_mut(&key)?;
        while left
            .pop_front_if(|&mut first| {
                self.taken.contains_key(&self.explorer.share(branch, first, anchor))
            })
            .is_some()
        {}
        let candidates: Vec<InstanceId> = left.iter().copied().take(KEPT).collect();
        let open = ParameterSet::matching(
            &frame.values[self.explorer.program.arguments.clone()],
            |&cell| cell == UNBOUND,
        ) & branch.parameters;
        candidates.iter().find_map(|&instance| {
            let share = self.explorer.share(branch, instance, anchor);
            self.explorer.start();
            let is_free =
                !self.taken.contains_key(&share) && own.iter().all(|&(other, _)| other != share);
            (is_free && self.explorer.head(branch, instance, anchor, false)).then_some(())?;
            Some((
                share,
                self.solve(frame)? | if candidates.len() > 1 { open } else { ParameterSet::EMPTY },
            ))
        })
    }

    /// Puts the explorer's offer into the frame, and gives what it leaves in doubt.
    fn solve(&mut self, frame: &mut Frame) -> Option<ParameterSet> {
        let explorer = &mut *self.explorer;
        explorer
            .solver
            .solve(frame, &explorer.offer, Others::Ties)
            .map(|(_, doubt)| doubt.parameters)
    }

    /// Every later round has to agree with this one on the other arguments, present or absent.
    fn add(&self, gathering: &Gathering, frame: Frame, doubt: ParameterSet, draft: &mut Draft) {
        let (pattern, program) = (self.explorer.pattern, self.explorer.program);
        let used = gathering
            .heads
            .iter()
            .fold(ParameterSet::EMPTY, |all, &id| all | program.branches[id].parameters);
        for variable in (used - gathering.family).iter().map(|at| program.argument(at)) {
            draft.values[variable] = bound(frame.values[variable]);
        }
        let notes = program.roles.len()..program.len();
        draft.values[notes.clone()].copy_from_slice(&frame.values[notes]);
        draft.doubt.parameters |= pattern.template.owners(doubt);
        let values =
            frame.values[..program.arguments.end].iter().map(|&cell| bound(cell)).collect();
        draft.lists.rounds.push(Round { list: gathering.list, values });
    }

    /// Settles the members of a list, now that all rounds are there.
    fn members(&mut self, gathering: &Gathering, draft: &mut Draft) {
        let (pattern, program, member) =
            (self.explorer.pattern, self.explorer.program, self.member(gathering));
        let in_aggregates = self.in_aggregates(gathering, draft);
        let rounds = draft.lists.rounds.iter().filter(|round| round.list == gathering.list);
        let members: Vec<Cell> = match in_aggregates {
            // All of the path is in the loop, so each round is an occurrence.
            _ if program.parameter(member).is_some_and(|member| program.least.contains(member)) => {
                vec![bound(draft.values[member])]
            }
            Some(members)
                if gathering.heads.is_empty()
                    || pattern.keeps_order(gathering.list)
                        && members.len() == rounds.clone().count() =>
            {
                members
            }
            Some(members) if pattern.keeps_order(gathering.list) => {
                draft.is_lost = true;
                members
            }
            _ => rounds.map(|round| round.values[member]).collect(),
        };
        for &(node, slot, _) in gathering
            .aggregates
            .iter()
            .filter(|(node, ..)| draft.values[*node].as_instance().is_some())
        {
            let fill = &pattern.nodes[node].slots[slot];
            let others: ParameterSet = fill
                .terms
                .iter()
                .filter_map(|term| term.parameter())
                .filter(|&at| at != gathering.list)
                .collect();
            let is_open = |at: ParameterId| {
                let other = &pattern.template.parameters[at];
                other.ty == pattern.template.parameters[gathering.list].ty
                    && (!other.is_mandatory() && other.default.is_none()
                        || draft.doubt.parameters.contains(at))
            };
            let open: ParameterSet = others.iter().filter(|&at| is_open(at)).collect();
            if !open.is_empty()
                && (!members.is_empty()
                    || open.iter().any(|at| bound(draft.values[program.argument(at)]).is_set()))
            {
                draft.doubt.parameters |= open.with(gathering.list);
            }
            draft.is_lost |=
                members.is_empty() && fill.slot.is_mandatory() && fill.terms.len() == 1;
        }
        draft.lists.members.extend((!members.is_empty()).then_some((gathering.list, members)));
    }

    /// What all the aggregates that the list goes straight to have left for it. `None` if there are none.
    fn in_aggregates(&mut self, gathering: &Gathering, draft: &Draft) -> Option<Vec<Cell>> {
        let mut common: Option<Vec<Cell>> = None;
        for (node, slot, want) in &gathering.aggregates {
            let Some(holder) = draft.values[*node].as_instance() else { continue };
            let left = self.left_in(holder, (*node, *slot), want, draft);
            let also: HashSet<Cell> = common.iter().flatten().copied().collect();
            common = Some(
                left.into_iter()
                    .filter(|member| common.is_none() || also.contains(member))
                    .collect(),
            );
        }
        common
    }

    fn left_in(
        &mut self,
        holder: InstanceId,
        (node, slot): (NodeId, SlotId),
        want: &Want,
        draft: &Draft,
    ) -> Vec<Cell> {
        let (pattern, graph) = (self.explorer.pattern, self.explorer.population.graph);
        let fill = &pattern.nodes[node].slots[slot];
        let Some((row, layout)) = self.explorer.program.steps[node].row(graph, holder) else {
            return Vec::new();
        };
        let mut others: Vec<Cell> = Vec::new();
        for &term in &fill.terms {
            match (term, pattern.variable(term)) {
                (Term::Fixed(literal), _) => others
                    .push(super::Constant::new(&graph.store, literal).cell.unwrap_or(Cell::UNSET)),
                (_, Some(variable)) => {
                    let lists = draft
                        .lists
                        .members
                        .iter()
                        .filter(|(list, _)| term.parameter() == Some(*list))
                        .flat_map(|(_, members)| members.iter().copied());
                    let rounds = draft
                        .lists
                        .rounds
                        .iter()
                        .filter(|_| pattern.is_pushed(node, term))
                        .map(|round| round.values[variable]);
                    others.extend(
                        lists
                            .chain(rounds)
                            .chain([bound(draft.values[variable])])
                            .filter(|cell| cell.is_set()),
                    );
                }
                _ => {}
            }
        }
        let (members, skipped) = (
            graph.store.members(row[layout.slot(slot)]),
            if fill.is_ordered() { others.len() } else { 0 },
        );
        let others: HashSet<Cell> = others.into_iter().filter(|_| !fill.is_ordered()).collect();
        let read = members.iter().skip(skipped).filter(|member| !others.contains(*member)).map(
            |&member| {
                self.explorer.start();
                let fits = self.explorer.value(want, holder, member, false);
                self.explorer
                    .offer
                    .facts
                    .first()
                    .filter(|fact| fits && self.explorer.program.parameter(fact.0).is_some())
                    .map(|fact| fact.1)
            },
        );
        if fill.is_ordered() {
            read.map_while(|member| member).collect()
        } else {
            read.flatten().collect()
        }
    }

    fn member(&self, gathering: &Gathering) -> Variable {
        self.explorer.program.argument(self.explorer.pattern.template.witness(gathering.list))
    }
}

/// What a branch hangs on or is a member of, if anything. `None` if that is not there.
fn anchor(branch: &Branch, values: &[Cell]) -> Option<Option<InstanceId>> {
    let variable = branch
        .anchor
        .map(|(variable, _)| variable)
        .or(branch.holder.map(|(holder, _)| holder.variable()));
    variable.map_or(Some(None), |variable| values[variable].as_instance().map(Some))
}
