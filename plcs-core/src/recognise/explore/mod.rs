//! Walks a program's tree over the instances, and gathers all that they offer.
//!
//! What a part offers depends on nothing outside it: whether the parts agree is for `solve` to
//! see. So it can be remembered, and an organization is read once however many records name it.

mod class;
mod members;
mod moment;
mod values;

pub(super) use class::Named;

use super::Population;
use super::claims::{Claims, Share};
use super::evidence::{Deviation, Evidence, Score};
use super::frame::{Choice, Fact, Frame, Offer, Reading};
use super::program::{
    Attribute, Branch, BranchId, Form, Layout, PRESENT, Program, Special, UNBOUND,
};
use super::solve::{BUDGET, KEPT, Solver};
use crate::store::{Cell, InstanceId};
use crate::template::pattern::{NodeId, Pattern};
use crate::template::{ParameterId, Variable};
use hashbrown::HashMap;
use std::cmp::Reverse;
use std::rc::Rc;

/// An instance with this many users is likely to be met again.
const POPULAR: usize = 8;

pub(super) struct Explorer<'a> {
    pub pattern: &'a Pattern,
    pub program: &'a Program,
    pub population: Population<'a>,
    pub claims: &'a Claims,
    pub solver: Solver<'a>,
    /// What has been gathered. After a failure it has leftovers.
    pub offer: Offer,
    /// For each node and parameter, the value that it must have, or `UNBOUND`. Empty if any will do.
    pub pins: &'a [Cell],
    /// Whether an instance fits only if the loose branches on it have something to offer.
    pub looks_ahead: bool,
    /// Whether readings were lost for want of room.
    pub was_cut: bool,
    scratch: Frame,
    hubs: HashMap<(NodeId, InstanceId, bool), Option<Offer>>,
    pools: HashMap<(BranchId, Option<InstanceId>), Rc<[Reading]>>,
}

/// How an instance is come to.
#[derive(Clone, Copy, Default)]
pub(super) struct Way {
    /// Whether by way of an instance that other occurrences have too.
    pub reused: bool,
    /// The one item of an assignment that is meant.
    pub item: Option<InstanceId>,
}

/// A state of the offer to go back to.
#[derive(Clone, Copy)]
struct Mark {
    facts: usize,
    choices: usize,
    score: Score,
}

/// Candidates for one part, as they are tried. The only one so far is left in the offer.
struct Trial {
    start: Mark,
    head: Option<NodeId>,
    /// The first candidate that fitted, while it is the only one.
    only: Option<(Option<InstanceId>, Mark)>,
    readings: Vec<Reading>,
    dropped: Option<Score>,
}

impl<'a> Explorer<'a> {
    pub fn new(
        pattern: &'a Pattern,
        program: &'a Program,
        population: Population<'a>,
        claims: &'a Claims,
    ) -> Self {
        Self {
            pattern,
            program,
            population,
            claims,
            solver: Solver { pattern, program, store: &population.graph.store, budget: BUDGET },
            offer: Offer::default(),
            pins: &[],
            looks_ahead: true,
            was_cut: false,
            scratch: Frame::new(program),
            hubs: HashMap::new(),
            pools: HashMap::new(),
        }
    }

    /// Readies it for another occurrence.
    pub fn start(&mut self) {
        self.clear();
        (self.solver.budget, self.was_cut) = (BUDGET, false);
    }

    pub fn clear(&mut self) {
        self.reset(Mark { facts: 0, choices: 0, score: Score::default() });
    }

    /// Whether an instance fits a node, with all that is reached from it.
    #[inline]
    pub fn node(&mut self, id: NodeId, instance: InstanceId, way: Way) -> bool {
        let step = &self.program.steps[id];
        let Some(way) = self.admit(id, instance, way) else { return false };
        if step.is_hub && self.population.users.of(instance).len() >= POPULAR {
            self.hub(id, instance, way)
        } else {
            self.read(id, instance, way)
        }
    }

    /// The way on from an instance, unless it is another's.
    #[inline]
    pub fn admit(&self, id: NodeId, instance: InstanceId, way: Way) -> Option<Way> {
        if way.reused {
            return Some(way);
        }
        let reused =
            self.claims.admit(Share { instance, item: way.item }, self.program.steps[id].demand)?;
        // All that hangs on a shared instance is shared too, and is judged as such.
        Some(Way {
            reused: reused && (way.item.is_some() || !self.pattern.nodes[id].is_shared()),
            ..way
        })
    }

    /// The users or the members of `anchor` that may head a branch; or, without one, all instances of its entity.
    pub fn candidates(&self, branch: &Branch, anchor: Option<InstanceId>) -> Vec<InstanceId> {
        let Population { graph, users, .. } = self.population;
        let layouts = &self.program.steps[branch.head].layouts;
        if let Some(pinned) = self.pin(branch.head.variable()) {
            return pinned.as_instance().into_iter().collect();
        }
        if let Some(((holder, slot), anchor)) = branch.holder.zip(anchor) {
            let members = self.program.steps[holder]
                .row(graph, anchor)
                .map(|(row, layout)| graph.store.members(row[layout.slot(slot)]));
            return members
                .iter()
                .flat_map(|members| members.iter())
                .filter_map(|member| member.as_instance())
                .collect();
        }
        let mut all: Vec<InstanceId> = match branch.anchor.zip(anchor) {
            Some(((_, slot), anchor)) => {
                let uses = layouts
                    .iter()
                    .flat_map(|layout| users.through(anchor, layout.kind, layout.slot(slot)));
                uses.map(|at| users.at(at)).collect()
            }
            None => {
                let fits = |&instance: &InstanceId| {
                    layouts.iter().any(|layout| layout.kind == graph.store.kind(instance))
                };
                InstanceId::below(users.len()).filter(fits).collect()
            }
        };
        all.sort_unstable();
        all.dedup();
        all
    }

    /// Whether an instance fits as the head of a branch on `anchor`.
    #[inline]
    pub fn head(
        &mut self,
        branch: &Branch,
        instance: InstanceId,
        anchor: Option<InstanceId>,
        reused: bool,
    ) -> bool {
        self.offer.facts.extend(branch.block.map(|block| Fact(block, PRESENT)));
        let item = self.share(branch, instance, anchor).item;
        self.node(branch.head, instance, Way { reused, item })
    }

    /// What of an instance a branch on `anchor` takes.
    #[inline]
    pub fn share(
        &self,
        branch: &Branch,
        instance: InstanceId,
        anchor: Option<InstanceId>,
    ) -> Share {
        let split = self.pattern.nodes[branch.head].split.map(|(slot, _)| slot);
        let is_item = split.is_some() && split == branch.anchor.map(|(_, slot)| slot);
        Share {
            instance,
            item: anchor.filter(|_| is_item && self.items(branch.head, instance).is_some()),
        }
    }

    /// The items of an assignment, if it has many.
    #[inline]
    pub fn items(&self, id: NodeId, instance: InstanceId) -> Option<Cell> {
        let (graph, (slot, _)) = (self.population.graph, self.pattern.nodes[id].split?);
        let (row, layout) = self.program.steps[id].row(graph, instance)?;
        Some(row[layout.slot(slot)]).filter(|&items| graph.store.members(items).len() > 1)
    }

    /// Every reading of a loose branch on `anchor`, in the order of the file.
    pub fn pool(&mut self, id: BranchId, anchor: Option<InstanceId>) -> Rc<[Reading]> {
        if let Some(pool) = self.pools.get(&(id, anchor)) {
            return pool.clone();
        }
        let (branch, start, budget) = (&self.program.branches[id], self.mark(), self.solver.budget);
        let mut readings = Vec::new();
        for instance in self.candidates(branch, anchor) {
            self.solver.budget = BUDGET;
            if self.head(branch, instance, anchor, false) {
                self.flatten(start, self.mark(), Some((branch.head, instance)), &mut readings);
            }
            self.reset(start);
        }
        self.solver.budget = budget;
        self.pools.entry((id, anchor)).or_insert(readings.into()).clone()
    }

    /// Whether the file leaves out an assignment of the placeholder, rather than having it in a wrong form.
    pub fn is_omitted(&mut self, branch: &Branch, anchor: InstanceId) -> bool {
        let (pattern, store) = (self.pattern, &self.population.graph.store);
        let may_be_default = |at: ParameterId| {
            let default = pattern.template.parameters[at]
                .default
                .map(|default| super::Constant::new(store, default));
            self.pin(self.program.argument(at)).is_none_or(|pin| {
                !pin.is_set() || default.is_some_and(|default| default.matches(store, pin))
            })
        };
        if !branch.is_omissible || !branch.parameters.iter().all(may_be_default) {
            return false;
        }
        let signature = branch.signature.map(|id| &self.program.branches[id]);
        self.candidates(branch, Some(anchor)).into_iter().all(|other| {
            let Some(signature) = signature else { return false };
            let (classes, start) = (self.candidates(signature, Some(other)), self.mark());
            let has_the_class =
                classes.iter().any(|&class| self.head(signature, class, Some(other), true));
            self.reset(start);
            !classes.is_empty() && !has_the_class
        })
    }

    pub fn note(&mut self, deviation: Deviation, instance: InstanceId) {
        self.offer.facts.push(Fact(self.program.note(deviation), Cell::instance(instance)));
        self.weigh(Evidence::Form, -1);
    }

    /// Whether an attribute of `instance` has what the node asks.
    #[inline]
    pub fn attribute(
        &mut self,
        id: NodeId,
        form: &Form,
        instance: InstanceId,
        value: Cell,
        way: Way,
    ) -> bool {
        match form {
            Form::Ignored if !value.is_set() => {
                self.note(Deviation::UnsetAttribute, instance);
                true
            }
            Form::Ignored => true,
            Form::One(want) => self.value(want, instance, value, way.reused),
            Form::Members { wants, is_ordered } => {
                self.members(id, wants, *is_ordered, instance, value, way)
            }
        }
    }

    #[inline(never)]
    fn hub(&mut self, id: NodeId, instance: InstanceId, way: Way) -> bool {
        let key = (id, instance, way.reused);
        if let Some(known) = self.hubs.get(&key) {
            let Some(known) = known else { return false };
            self.offer.facts.extend_from_slice(&known.facts);
            self.offer.choices.extend_from_slice(&known.choices);
            self.offer.score += known.score;
            return true;
        }
        let (start, outer) = (self.mark(), std::mem::take(&mut self.offer.score));
        let fits = self.read(id, instance, way);
        let own = fits.then(|| self.part(start, self.mark()));
        self.offer.score += outer;
        if self.solver.budget > 0 {
            self.hubs.insert(key, own);
        }
        fits
    }

    fn read(&mut self, id: NodeId, instance: InstanceId, way: Way) -> bool {
        let step = &self.program.steps[id];
        let start = self.mark();
        let fits = match &step.special {
            Special::Plain => self.as_it_is(id, instance, way),
            Special::Class(class) if self.as_it_is(id, instance, way) => {
                self.weigh_class(class, instance)
            }
            Special::Class(class) => {
                self.reset(start);
                self.class_in_another_form(id, class, instance)
            }
            Special::Moment(_) if self.as_it_is(id, instance, way) => true,
            Special::Moment(moment) => {
                self.reset(start);
                self.moment_in_another_form(id, moment, instance, way)
            }
        };
        fits && step.branches.iter().all(|&branch| self.tight(branch, instance, way.reused))
    }

    /// Whether the entity and the attributes fit.
    #[inline]
    fn as_it_is(&mut self, id: NodeId, instance: InstanceId, way: Way) -> bool {
        let step = &self.program.steps[id];
        let Some((row, layout)) = step.row(self.population.graph, instance) else { return false };
        if !self.bind_node(id, instance, layout, way) {
            return false;
        }
        step.attributes.iter().all(|Attribute { slot, form }| {
            self.attribute(id, form, instance, row[layout.slot(*slot)], way)
        })
    }

    #[inline]
    pub fn bind_node(
        &mut self,
        id: NodeId,
        instance: InstanceId,
        layout: &Layout,
        way: Way,
    ) -> bool {
        if layout.slots.is_some() {
            self.note(Deviation::Subtype, instance);
        }
        if way.item.is_some() {
            self.offer.facts.push(Fact(self.program.merged(), PRESENT));
        }
        self.bind(id.variable(), Cell::instance(instance))
    }

    fn tight(&mut self, id: BranchId, anchor: InstanceId, reused: bool) -> bool {
        let (branch, users) = (&self.program.branches[id], self.population.users);
        let guard =
            branch.block.map(|block| self.program.guard(block)).filter(|_| !self.pins.is_empty());
        let pinned = || {
            guard
                .into_iter()
                .flat_map(|guard| guard.iter())
                .map(|at| self.pin(self.program.argument(at)))
        };
        let may_be_there = !pinned().any(|pin| pin == Some(Cell::UNSET));
        let may_lack = branch
            .block
            .filter(|_| guard.is_none() || !pinned().all(|pin| pin.is_some_and(Cell::is_set)));
        let mut trial = self.trial(Some(branch.head));
        let slot = branch.anchor.map(|(_, slot)| slot);
        for (layout, slot) in self.program.steps[branch.head]
            .layouts
            .iter()
            .filter_map(|layout| Some((layout, slot.filter(|_| may_be_there)?)))
        {
            let mut last = None;
            for instance in
                users.through(anchor, layout.kind, layout.slot(slot)).map(|at| users.at(at))
            {
                if last.replace(instance) != Some(instance) {
                    self.attempt(&mut trial, Some(instance), |this| {
                        this.contested_head(branch, instance, anchor, reused)
                    });
                }
            }
        }
        if branch.holder.is_some() && may_be_there {
            for instance in self.candidates(branch, Some(anchor)) {
                self.attempt(&mut trial, Some(instance), |this| {
                    this.contested_head(branch, instance, anchor, reused)
                });
            }
        }
        if self.conclude(trial, may_lack, branch.literals) {
            return true;
        } else if !branch.is_omissible || !self.is_omitted(branch, anchor) {
            return false;
        }
        self.note(Deviation::NoPlaceholder, anchor);
        true
    }

    /// As `head`. It counts against an instance if a loop has a better claim to it.
    #[inline]
    fn contested_head(
        &mut self,
        branch: &Branch,
        instance: InstanceId,
        anchor: InstanceId,
        reused: bool,
    ) -> bool {
        let is_outdone = branch.outdone_by.iter().any(|&other| {
            let (start, pins) = (self.mark(), std::mem::take(&mut self.pins));
            let fits = self.head(&self.program.branches[other], instance, Some(anchor), reused);
            self.reset(start);
            self.pins = pins;
            fits
        });
        if is_outdone {
            self.weigh(Evidence::Literal, -1);
        }
        !(is_outdone && branch.block.is_some()) && self.head(branch, instance, Some(anchor), reused)
    }

    #[inline]
    fn trial(&self, head: Option<NodeId>) -> Trial {
        Trial { start: self.mark(), head, only: None, readings: Vec::new(), dropped: None }
    }

    #[inline]
    fn attempt(
        &mut self,
        trial: &mut Trial,
        instance: Option<InstanceId>,
        fits: impl FnOnce(&mut Self) -> bool,
    ) {
        let before = self.mark();
        self.offer.score = Score::default();
        if !fits(self) {
            return self.reset(before);
        }
        let end = self.mark();
        if trial.only.is_none() && trial.readings.is_empty() {
            trial.only = Some((instance, end));
            return;
        }
        self.set_aside(trial);
        self.flatten(before, end, trial.head.zip(instance), &mut trial.readings);
        self.reset(trial.start);
        if trial.readings.len() >= 4 * KEPT {
            trial.keep_the_best();
        }
    }

    /// Takes the only candidate so far among the readings.
    fn set_aside(&mut self, trial: &mut Trial) {
        if let Some((instance, end)) = trial.only.take() {
            self.flatten(trial.start, end, trial.head.zip(instance), &mut trial.readings);
        }
    }

    /// Adds what the trial has found to the offer, with the choice of leaving out `block`. Returns whether there is anything.
    #[inline]
    fn conclude(&mut self, mut trial: Trial, block: Option<Variable>, literals: usize) -> bool {
        if let (Some((_, end)), None) = (trial.only, block) {
            self.offer.score = trial.start.score + end.score;
            return true;
        }
        self.set_aside(&mut trial);
        self.reset(trial.start);
        let absent = block.map(|block| Fact(block, Cell::UNSET));
        if trial.readings.is_empty() {
            self.offer.facts.extend(absent);
            return block.is_some();
        }
        trial.keep_the_best();
        let Trial { mut readings, dropped, .. } = trial;
        self.was_cut |= dropped.is_some();
        readings.extend(absent.map(|fact| Reading {
            facts: [fact].into(),
            score: Score::default(),
            head: None,
        }));
        self.offer.choices.push(Rc::new(Choice { readings, block, literals, dropped }));
        true
    }

    /// Adds each way to read the offer between two marks, of which `end` has the score.
    fn flatten(
        &mut self,
        start: Mark,
        end: Mark,
        head: Option<(NodeId, InstanceId)>,
        readings: &mut Vec<Reading>,
    ) {
        if start.choices == end.choices {
            let facts = self.offer.facts[start.facts..end.facts].into();
            return readings.push(Reading { facts, score: end.score, head });
        }
        let part = self.part(start, end);
        let (all, more) = self.solver.readings(&mut self.scratch, &part);
        self.was_cut |= more;
        readings.extend(all.into_iter().map(|reading| Reading { head, ..reading }));
    }

    fn part(&self, start: Mark, end: Mark) -> Offer {
        let Offer { facts, choices, .. } = &self.offer;
        Offer {
            facts: facts[start.facts..end.facts].to_vec(),
            choices: choices[start.choices..end.choices].to_vec(),
            score: end.score,
        }
    }

    #[inline]
    fn bind(&mut self, variable: Variable, value: Cell) -> bool {
        let store = &self.population.graph.store;
        if self.pin(variable).is_some_and(|pin| !super::program::same_value(store, pin, value)) {
            return false;
        }
        self.offer.facts.push(Fact(variable, value));
        let needs = &self.program.roles[variable].needs;
        needs.is_empty() || !self.looks_ahead || self.has_all(needs, value)
    }

    #[inline(never)]
    fn has_all(&mut self, branches: &[BranchId], anchor: Cell) -> bool {
        let score = std::mem::take(&mut self.offer.score);
        let has_all = anchor.as_instance().is_some_and(|anchor| {
            branches.iter().all(|&id| !self.pool(id, Some(anchor)).is_empty())
        });
        self.offer.score = score;
        has_all
    }

    #[inline]
    pub fn pin(&self, variable: Variable) -> Option<Cell> {
        self.pins.get(variable.index()).copied().filter(|&pin| pin != UNBOUND)
    }

    #[inline]
    fn weigh(&mut self, evidence: Evidence, amount: i16) {
        self.offer.score = self.offer.score.with(evidence, amount);
    }

    #[inline]
    fn mark(&self) -> Mark {
        Mark {
            facts: self.offer.facts.len(),
            choices: self.offer.choices.len(),
            score: self.offer.score,
        }
    }

    #[inline]
    fn reset(&mut self, mark: Mark) {
        self.offer.facts.truncate(mark.facts);
        self.offer.choices.truncate(mark.choices);
        self.offer.score = mark.score;
    }
}

impl Trial {
    fn keep_the_best(&mut self) {
        if self.readings.len() > KEPT {
            self.readings.sort_by_key(|reading| Reverse(reading.score));
            self.dropped = self.dropped.max(Some(self.readings[KEPT].score));
            self.readings.truncate(KEPT);
        }
    }
}
