//! Makes the choices of an offer so that they agree with each other and the evidence is greatest.
//!
//! Choices that do not bear on each other are made apart. Those that do are a small assignment
//! problem, which is searched depth first, best readings first, as long as the best can be beaten.

use super::evidence::{Evidence, Score};
use super::frame::{Choice, Frame, Offer, Reading};
use super::program::{Program, UNBOUND};
use crate::store::{Cell, InstanceId, Store};
use crate::template::pattern::{NodeId, Pattern};
use crate::template::{ParameterId, ParameterSet};
use std::cmp::Reverse;
use std::ops::ControlFlow::{self, Break, Continue};
use std::rc::Rc;

/// The readings that may be tried for one occurrence.
pub(super) const BUDGET: usize = 200_000;
/// The most readings that a choice keeps, and the most other readings that an occurrence does.
pub(super) const KEPT: usize = 100;
/// Instances further apart than this are all as far.
const FAR: u32 = 200;
/// With this weight at most, the distances of a puzzle fit in a score.
const HEAVIEST: usize = 16;

pub(super) struct Solver<'a> {
    pub pattern: &'a Pattern,
    pub program: &'a Program,
    pub store: &'a Store,
    /// How many more readings may be tried.
    pub budget: usize,
}

/// Which other readings to look for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Others {
    None,
    Ties,
    /// Those that the evidence speaks against too.
    All,
}

/// What is left open when the best reading has been taken.
#[derive(Clone, Default)]
pub(crate) struct Doubt {
    /// The parameters that a tie has other arguments for.
    pub parameters: ParameterSet,
    pub others: Vec<Other>,
}

/// Another reading, by the arguments in which it differs.
#[derive(Clone)]
pub(crate) struct Other {
    pub changes: Vec<(ParameterId, Cell)>,
    pub is_tie: bool,
}

/// Choices that have to be made together.
struct Puzzle<'c> {
    /// In the order of the path. Each has its readings, best first.
    choices: Vec<(&'c Choice, Vec<(Score, usize)>)>,
    /// The reading that is being tried of each choice.
    picks: Vec<usize>,
    /// A choice that is held to one of its readings.
    forced: Option<(usize, (Score, usize))>,
    /// Solutions that score less are of no interest.
    floor: Score,
    /// Where the frame's trail stood before any of them was made.
    mark: usize,
}

/// Is shown each solution, and may raise the floor.
type Visitor<'v> = dyn FnMut(&mut Puzzle, &Frame, Score) -> ControlFlow<()> + 'v;

impl Solver<'_> {
    /// Puts the best reading of an offer into the frame. If there is none, the frame is as it was.
    pub fn solve(
        &mut self,
        frame: &mut Frame,
        offer: &Offer,
        others: Others,
    ) -> Option<(Score, Doubt)> {
        let mark = frame.mark();
        let solved = self.solve_in_parts(frame, offer, others);
        if solved.is_none() {
            frame.undo(mark);
        }
        solved
    }

    /// Every reading of an offer, up to a limit, and whether there were more.
    pub fn readings(&mut self, frame: &mut Frame, offer: &Offer) -> (Vec<Reading>, bool) {
        let (mark, mut all) = (frame.mark(), Vec::new());
        if !frame.accept(self.program, self.store, &offer.facts) {
            return (all, false);
        }
        let mut puzzle = self.puzzle(frame, offer.choices.iter().map(Rc::as_ref).collect());
        let stopped = self.descend(&mut puzzle, frame, 0, offer.score, &mut |_, frame, score| {
            all.push(Reading { facts: frame.since(mark).collect(), score, head: None });
            if all.len() == KEPT { Break(()) } else { Continue(()) }
        });
        frame.undo(mark);
        (all, stopped.is_break() || offer.choices.iter().any(|choice| choice.dropped.is_some()))
    }

    fn solve_in_parts(
        &mut self,
        frame: &mut Frame,
        offer: &Offer,
        others: Others,
    ) -> Option<(Score, Doubt)> {
        frame.accept(self.program, self.store, &offer.facts).then_some(())?;
        let (mut score, mut doubt) = (offer.score, Doubt::default());
        let puzzles: Vec<Puzzle> = self
            .linked(frame, offer)
            .into_iter()
            .map(|choices| self.puzzle(frame, choices))
            .collect();
        for mut puzzle in puzzles {
            puzzle.mark = frame.mark();
            score += self.settle(&mut puzzle, frame, others, &mut doubt)?;
        }
        self.blocks_agree(frame).then_some((score, doubt))
    }

    /// The choices in groups, such that no two groups bear on each other.
    fn linked<'c>(&self, frame: &Frame, offer: &'c Offer) -> Vec<Vec<&'c Choice>> {
        let mut groups: Vec<(u64, Vec<usize>)> = Vec::new();
        for (at, choice) in offer.choices.iter().enumerate() {
            let open = choice
                .readings
                .iter()
                .flat_map(|reading| &reading.facts)
                .filter(|fact| frame.values[fact.0] == UNBOUND);
            let links = open
                .filter_map(|fact| self.program.roles.get(fact.0.index()))
                .fold(0, |links, role| links | role.links);
            let mut group = (links, vec![at]);
            for (other, members) in groups.extract_if(.., |(other, _)| *other & links != 0) {
                group.0 |= other;
                group.1.extend(members);
            }
            groups.push(group);
        }
        let in_path_order = |(_, mut members): (u64, Vec<usize>)| {
            members
                .sort_by_key(|&at| (offer.choices[at].readings[0].head.map(|(node, _)| node), at));
            members.into_iter().map(|at| &*offer.choices[at]).collect()
        };
        groups.into_iter().map(in_path_order).collect()
    }

    fn puzzle<'c>(&self, frame: &Frame, choices: Vec<&'c Choice>) -> Puzzle<'c> {
        let ranked = choices.iter().enumerate().map(|(at, &choice)| {
            // An earlier step's distance counts for more, so that steps and instances pair off in order.
            let weight = (choices.len() - at).min(HEAVIEST) as i16;
            let fuller = || {
                choices
                    .iter()
                    .filter(|other| other.literals > choice.literals)
                    .flat_map(|other| &other.readings)
            };
            let neighbours = choice.readings[0].head.map(|(node, _)| self.neighbours(frame, node));
            let score = |reading: &Reading| match reading.head.zip(neighbours) {
                Some(((_, instance), neighbours)) => {
                    let fits_better = fuller()
                        .any(|other| other.head.is_some_and(|(_, other)| other == instance));
                    reading.score.with(Evidence::Literal, -i16::from(fits_better))
                        + placing(instance, neighbours, weight)
                }
                // In a file of ours, an instance that stands where a block would is that block's.
                None if choice.block.is_some() && reading.head.is_none() => {
                    reading.score.with(Evidence::Distance, -(FAR as i16 + 1) * weight)
                }
                None => reading.score,
            };
            let mut ranked: Vec<(Score, usize)> =
                choice.readings.iter().map(score).zip(0..).collect();
            ranked.sort_by_key(|&(score, _)| Reverse(score));
            (choice, ranked)
        });
        Puzzle {
            choices: ranked.collect(),
            picks: vec![0; choices.len()],
            forced: None,
            floor: Score::LOWEST,
            mark: frame.mark(),
        }
    }

    /// The known instances that the same call makes last before a node, and first after it.
    fn neighbours(&self, frame: &Frame, id: NodeId) -> [Option<InstanceId>; 2] {
        let (nodes, is_merged) =
            (&self.pattern.nodes, frame.values[self.program.merged()] != UNBOUND);
        // An assignment that has been merged with others stands anywhere.
        let known = |at: usize| {
            let counts =
                nodes[at].scope == nodes[id].scope && !(is_merged && nodes[at].split.is_some());
            frame.values[at].as_instance().filter(|_| counts)
        };
        [(0..id.index()).rev().find_map(known), (id.index() + 1..nodes.len()).find_map(known)]
    }

    /// Puts the best solution into the frame, and adds to `doubt` what it leaves open.
    fn settle(
        &mut self,
        puzzle: &mut Puzzle,
        frame: &mut Frame,
        others: Others,
        doubt: &mut Doubt,
    ) -> Option<Score> {
        let mut best = None;
        let _ = self.descend(puzzle, frame, 0, Score::default(), &mut |puzzle, _, score| {
            best = Some((score, puzzle.picks.clone()));
            puzzle.floor = score.with(Evidence::Margin, 1);
            Continue(())
        });
        let (score, mut picks) = best?;
        if others != Others::None {
            self.read_otherwise(puzzle, frame, (score, &picks), others, doubt);
            self.doubt_what_a_block_would_have(puzzle, frame, &picks, doubt);
            self.leave_out_later_addition(puzzle, frame, &mut picks, doubt);
        }
        self.apply(puzzle, frame, &picks);
        Some(score)
    }

    /// Tries each reading that was not picked, to see whether the other choices can make room for it.
    fn read_otherwise(
        &mut self,
        puzzle: &mut Puzzle,
        frame: &mut Frame,
        (best, picks): (Score, &[usize]),
        others: Others,
        doubt: &mut Doubt,
    ) {
        self.apply(puzzle, frame, picks);
        let (arguments, given) = (self.arguments(frame), self.program.given(&frame.values));
        frame.undo(puzzle.mark);
        let (program, floor) = (self.program, best.lowest_tie());
        for (at, &pick) in picks.iter().enumerate() {
            let (choice, count) = (puzzle.choices[at].0, puzzle.choices[at].1.len());
            for rank in 0..count {
                let reading = puzzle.choices[at].1[rank];
                let floors = [
                    Some(floor),
                    (others == Others::All && doubt.others.len() < KEPT).then_some(Score::LOWEST),
                ];
                for floor in floors.into_iter().flatten().filter(|_| reading.1 != pick) {
                    (puzzle.forced, puzzle.floor) = (Some((at, reading)), floor);
                    let found =
                        self.descend(puzzle, frame, 0, Score::default(), &mut |_, frame, score| {
                            let now = program.given(&frame.values);
                            let values = ParameterId::each(
                                frame.values[program.arguments.clone()]
                                    .iter()
                                    .map(|&cell| bound(cell)),
                            );
                            let changes = values.filter(|&(at, cell)| {
                                cell != arguments[at] || now.contains(at) != given.contains(at)
                            });
                            doubt.add(Other {
                                changes: changes.collect(),
                                is_tie: score >= best.lowest_tie(),
                            });
                            Break(())
                        });
                    if found.is_break() {
                        break;
                    }
                }
            }
            let picked = &choice.readings[pick];
            if self.budget == 0
                || choice.dropped.is_some_and(|dropped| dropped >= picked.score.lowest_tie())
            {
                let facts = choice.readings.iter().flat_map(|reading| &reading.facts);
                doubt.parameters |= facts.filter_map(|fact| program.parameter(fact.0)).collect();
            }
        }
    }

    /// A step may have had to take an instance that has the literals of an optional block. Then it is as
    /// likely that the block is there, and that the step's own instance is missing.
    fn doubt_what_a_block_would_have(
        &self,
        puzzle: &Puzzle,
        frame: &mut Frame,
        picks: &[usize],
        doubt: &mut Doubt,
    ) {
        let picked = |at: usize| &puzzle.choices[at].0.readings[picks[at]];
        let instance = |reading: &Reading| reading.head.map(|(_, instance)| instance);
        let arguments = |reading: &Reading| -> Vec<(ParameterId, Cell)> {
            reading
                .facts
                .iter()
                .filter_map(|fact| Some((self.program.parameter(fact.0)?, fact.1)))
                .collect()
        };
        for block in (0..picks.len())
            .filter(|&at| puzzle.choices[at].0.block.is_some() && picked(at).head.is_none())
        {
            let choice = puzzle.choices[block].0;
            for step in
                (0..picks.len()).filter(|&at| puzzle.choices[at].0.literals < choice.literals)
            {
                let taken = instance(picked(step));
                let Some(reading) =
                    choice.readings.iter().find(|own| taken.is_some() && instance(own) == taken)
                else {
                    continue;
                };
                for other in (0..picks.len()).filter(|&at| at != block && at != step) {
                    frame.accept(self.program, self.store, &picked(other).facts);
                }
                let is_open = |&(at, _): &(ParameterId, Cell)| {
                    frame.values[self.program.argument(at)] == UNBOUND
                };
                let lost = arguments(picked(step))
                    .into_iter()
                    .filter(is_open)
                    .map(|(at, _)| (at, Cell::UNSET));
                let mut changes: Vec<_> =
                    lost.chain(arguments(reading).into_iter().filter(is_open)).collect();
                changes.retain(|&(at, value)| {
                    value.is_set() || arguments(reading).iter().all(|(own, _)| *own != at)
                });
                if frame.accept(self.program, self.store, &reading.facts) {
                    doubt.add(Other { changes, is_tie: true });
                }
                frame.undo(puzzle.mark);
            }
        }
    }

    /// In a file that is otherwise in our order, what stands outside a record was added to it later.
    /// So it does not fill an optional block whose arguments only the order can settle.
    fn leave_out_later_addition(
        &self,
        puzzle: &Puzzle,
        frame: &Frame,
        picks: &mut [usize],
        doubt: &mut Doubt,
    ) {
        let is_stray = |&at: &usize| {
            puzzle.choices[at]
                .1
                .iter()
                .any(|&(score, pick)| pick == picks[at] && !score.is_in_place())
        };
        let strays: Vec<usize> =
            (0..picks.len()).filter(is_stray).filter(|_| !doubt.parameters.is_empty()).collect();
        let [stray] = strays[..] else { return };
        let choice = puzzle.choices[stray].0;
        let Some(block) = choice.block else { return };
        let own =
            self.pattern.nodes.iter().zip(&frame.values).filter(|(node, _)| !node.is_shared());
        let facts = choice.readings[picks[stray]].facts.iter();
        let changes: Vec<_> =
            facts.filter_map(|fact| Some((self.program.parameter(fact.0)?, fact.1))).collect();
        if doubt.parameters.contains_all(self.program.guard(block))
            && changes.iter().all(|&(at, _)| doubt.parameters.contains(at))
            && frame.values[block] == UNBOUND
            && puzzle.choices.iter().filter(|(other, _)| other.block == Some(block)).count() == 1
            && own.filter_map(|(_, cell)| cell.as_instance()).is_sorted()
        {
            picks[stray] = choice.readings.len() - 1;
            doubt.add(Other { changes, is_tie: true });
        }
    }

    /// Shows `visit` each way to make the choices from `depth` on that reaches the floor.
    fn descend(
        &mut self,
        puzzle: &mut Puzzle,
        frame: &mut Frame,
        depth: usize,
        score: Score,
        visit: &mut Visitor,
    ) -> ControlFlow<()> {
        if depth == puzzle.choices.len() {
            let score = score.with(Evidence::Ordered, -self.dates_out_of_order(puzzle, frame));
            let counts = score >= puzzle.floor
                && self.blocks_agree(frame)
                && !self.has_room_for_a_block(puzzle, frame);
            return if counts { visit(puzzle, frame, score) } else { Continue(()) };
        }
        let rest =
            (depth + 1..puzzle.choices.len()).fold(score, |sum, at| sum + puzzle.ranked(at)[0].0);
        for rank in 0..puzzle.ranked(depth).len() {
            let (own, pick) = puzzle.ranked(depth)[rank];
            if rest + own < puzzle.floor {
                break;
            }
            let Some(left) = self.budget.checked_sub(1) else { return Break(()) };
            self.budget = left;
            let mark = frame.mark();
            if frame.accept(self.program, self.store, &puzzle.choices[depth].0.readings[pick].facts)
            {
                puzzle.picks[depth] = pick;
                let flow = self.descend(puzzle, frame, depth + 1, score + own, visit);
                frame.undo(mark);
                flow?;
            }
        }
        Continue(())
    }

    /// Of the pairs of dates that the puzzle has a part in.
    fn dates_out_of_order(&self, puzzle: &Puzzle, frame: &Frame) -> i16 {
        let arguments = &frame.values[self.program.arguments.clone()];
        let broken = self
            .program
            .chronology
            .orders()
            .iter()
            .filter(|order| order.is_broken(self.store, arguments));
        let chosen = || frame.since(puzzle.mark).filter_map(|fact| self.program.parameter(fact.0));
        broken.filter(|order| chosen().any(|at| order.parameters().contains(at))).count() as i16
    }

    /// Whether no block is left out although its arguments are all there.
    fn blocks_agree(&self, frame: &Frame) -> bool {
        let mut absent = self
            .program
            .each_block()
            .filter(|&(block, _)| frame.values[block] == Cell::UNSET)
            .peekable();
        let given = if absent.peek().is_some() {
            self.program.given(&frame.values)
        } else {
            ParameterSet::EMPTY
        };
        absent.all(|(_, guard)| !given.contains_all(guard))
    }

    /// Whether the puzzle leaves out a block that it could fill from what is left over. That is no reading.
    fn has_room_for_a_block(&self, puzzle: &Puzzle, frame: &mut Frame) -> bool {
        puzzle.choices.iter().filter_map(|(choice, _)| choice.block).any(|block| {
            if frame.values[block] != Cell::UNSET
                || !frame.since(puzzle.mark).any(|fact| fact.0 == block)
            {
                return false;
            }
            let mark = frame.mark();
            frame.values[block] = UNBOUND;
            let mut parts = puzzle.choices.iter().filter(|(choice, _)| choice.block == Some(block));
            let fits = parts.all(|(choice, _)| {
                let mut present = choice.readings.iter().filter(|reading| reading.head.is_some());
                present.any(|reading| frame.accept(self.program, self.store, &reading.facts))
            }) && self.blocks_agree(frame);
            frame.undo(mark);
            frame.values[block] = Cell::UNSET;
            fits
        })
    }

    fn apply(&self, puzzle: &Puzzle, frame: &mut Frame, picks: &[usize]) {
        for ((choice, _), &pick) in puzzle.choices.iter().zip(picks) {
            frame.accept(self.program, self.store, &choice.readings[pick].facts);
        }
    }

    fn arguments(&self, frame: &Frame) -> Vec<Cell> {
        frame.values[self.program.arguments.clone()].iter().map(|&cell| bound(cell)).collect()
    }
}

impl Puzzle<'_> {
    fn ranked(&self, at: usize) -> &[(Score, usize)] {
        match &self.forced {
            Some((forced, reading)) if *forced == at => std::slice::from_ref(reading),
            _ => &self.choices[at].1,
        }
    }
}

impl Doubt {
    pub(super) fn add(&mut self, other: Other) {
        let changed = other.changes.iter().map(|&(at, _)| at).collect();
        let is_new = other.is_tie && !self.parameters.contains_all(changed);
        if other.is_tie {
            self.parameters |= changed;
        }
        let is_known = || self.others.iter().any(|known| known.changes == other.changes);
        if !changed.is_empty() && (is_new || self.others.len() < KEPT && !is_known()) {
            self.others.push(other);
        }
    }

    pub(super) fn merge(&mut self, other: &Self) {
        self.parameters |= other.parameters;
        other.others.iter().for_each(|other| self.add(other.clone()));
    }
}

/// What the place of an instance between those of its neighbours in the path says.
fn placing(instance: InstanceId, [before, after]: [Option<InstanceId>; 2], weight: i16) -> Score {
    if before.is_some_and(|before| instance < before) || after.is_some_and(|after| instance > after)
    {
        return Score::default().with(Evidence::Place, -1);
    }
    let distance = before.or(after).map_or(0, |neighbour| neighbour.0.abs_diff(instance.0));
    Score::default().with(Evidence::Distance, -(distance.min(FAR) as i16) * weight)
}

/// An argument that nothing shows is as one that is absent.
pub(super) fn bound(cell: Cell) -> Cell {
    if cell == UNBOUND { Cell::UNSET } else { cell }
}
