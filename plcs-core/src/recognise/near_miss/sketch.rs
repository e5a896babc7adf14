//! Lays a program over instances that do not quite fit it.

use super::gap::{Absence, Cause, Fault, Gap};
use crate::recognise::claims::Share;
use crate::recognise::explore::{Explorer, Named, Way};
use crate::recognise::found::Found;
use crate::recognise::frame::{Fact, Frame};
use crate::recognise::program::{Attribute, Branch, BranchId, Class, Form, Special, Want};
use crate::recognise::solve::Others;
use crate::store::InstanceId;
use crate::template::pattern::{NodeId, Term};
use crate::template::{Literal, Variable};
use hashbrown::{HashMap, HashSet};
use plcs_base::wording::is_slip;
use std::cmp::Reverse;

/// How many candidates of one branch are looked at.
const LOOKED_AT: usize = 32;

pub(super) struct Sketch<'a> {
    pub explorer: Explorer<'a>,
    pub gaps: Vec<Gap>,
    frame: Frame,
    /// The most causes that a near miss can have.
    limit: usize,
    /// The branches that are being sketched, outermost first.
    within: Vec<Absence>,
    /// For each loose branch and anchor, the candidates that no sketch has had: those that fit, and the others.
    loose: HashMap<(BranchId, Option<InstanceId>), [Vec<InstanceId>; 2]>,
    taken: HashSet<Share>,
}

impl<'a> Sketch<'a> {
    pub fn new(explorer: Explorer<'a>) -> Self {
        let (gaps, limit, within, loose, taken) = Default::default();
        Self { frame: Frame::new(explorer.program), explorer, gaps, limit, within, loose, taken }
    }

    pub fn start(&mut self, limit: usize) {
        self.explorer.start();
        self.frame.undo(0);
        self.gaps.clear();
        self.limit = limit;
    }

    /// Goes on from an occurrence.
    pub fn resume(&mut self, found: &Found) {
        let values = Variable::each(found.nodes().iter().chain(found.arguments()))
            .filter(|(_, value)| value.is_set());
        let facts: Vec<Fact> = values.map(|(variable, &value)| Fact(variable, value)).collect();
        self.frame.accept(self.explorer.program, &self.explorer.population.graph.store, &facts);
    }

    pub fn instance(&self, node: NodeId) -> Option<InstanceId> {
        self.frame.values[node].as_instance()
    }

    pub fn causes(&self) -> usize {
        distinct(&self.gaps)
    }

    pub fn is_near(&self) -> bool {
        self.gaps.len() <= self.limit || self.causes() <= self.limit
    }

    pub fn has_free_candidate(&self, branch: &Branch, anchor: InstanceId) -> bool {
        self.free_candidates(branch, Some(anchor)).next().is_some()
    }

    /// Takes what it can of an instance for a node. Returns whether it is of the entity, and not another's.
    pub fn partly(&mut self, id: NodeId, instance: InstanceId, way: Way) -> bool {
        let (program, graph) = (self.explorer.program, self.explorer.population.graph);
        let step = &program.steps[id];
        let Some(((row, layout), way)) =
            step.row(graph, instance).zip(self.explorer.admit(id, instance, way))
        else {
            return false;
        };
        if !self.takes(|explorer| explorer.bind_node(id, instance, layout, way)) {
            return false;
        } else if let Special::Class(class) = &step.special {
            self.wrong_class(id, class, instance);
            return true;
        }
        for Attribute { slot, form } in &step.attributes {
            let value = row[layout.slot(*slot)];
            if self.takes(|explorer| explorer.attribute(id, form, instance, value, way)) {
                continue;
            }
            let (wants, values) = match form {
                Form::One(want) => (std::slice::from_ref(want), vec![value]),
                Form::Members { wants, .. } => (
                    &wants[..],
                    graph.store.members(value).iter().take(LOOKED_AT).copied().collect(),
                ),
                Form::Ignored => continue,
            };
            let way = Way { item: None, ..way };
            let mut targets = values.iter().filter_map(|value| value.as_instance());
            if !matches!(*wants, [Want::Follow(next)] if targets.any(|target| self.partly(next, target, way)))
            {
                self.gap(
                    Fault::Attribute { node: id, instance, slot: *slot },
                    self.cause(id, id, instance),
                );
            }
        }
        self.tight_branches(&step.branches, instance, way.reused);
        true
    }

    /// Gives each loose branch that is needed a candidate that no earlier sketch has had.
    pub fn loose_branches(&mut self) {
        let program = self.explorer.program;
        for &id in program.loose.iter().filter(|&&id| program.branches[id].block.is_none()) {
            let branch = &program.branches[id];
            let anchor = branch.anchor.map(|(anchor, _)| self.frame.values[anchor].as_instance());
            // If its anchor is missing, that is the gap.
            let Some(anchor) = anchor.map_or(Some(None), |anchor| anchor.map(Some)) else {
                continue;
            };
            let [mut fitting, mut others] = self
                .loose
                .remove(&(id, anchor))
                .unwrap_or_else(|| self.sort_candidates(id, anchor));
            let is_there = self.take_one(branch, anchor, &mut fitting, |this, instance| {
                this.takes(|explorer| explorer.head(branch, instance, anchor, false))
            }) || anchor
                .is_some_and(|anchor| self.explorer.is_omitted(branch, anchor))
                || self.take_one(branch, anchor, &mut others, |this, instance| {
                    this.with_one_fault(id, instance, anchor, false).is_some()
                });
            if !is_there {
                self.missing(id, anchor);
            }
            self.loose.insert((id, anchor), [fitting, others]);
        }
    }

    /// Takes the candidate that has most of a branch, with one fault at most. Returns whether there is one.
    pub fn nearest(&mut self, id: BranchId, anchor: InstanceId) -> bool {
        let candidates: Vec<InstanceId> = self
            .free_candidates(&self.explorer.program.branches[id], Some(anchor))
            .take(LOOKED_AT)
            .collect();
        self.nearest_of(id, &candidates, anchor, false)
    }

    fn nearest_of(
        &mut self,
        id: BranchId,
        candidates: &[InstanceId],
        anchor: InstanceId,
        reused: bool,
    ) -> bool {
        let (mark, gaps) = (self.frame.mark(), self.gaps.len());
        let best = match candidates {
            &[only] => Some(only),
            _ => {
                let sized = candidates.iter().rev().filter_map(|&instance| {
                    let size = self.with_one_fault(id, instance, Some(anchor), reused)?;
                    let is_slip = self.gaps[gaps..].iter().any(Gap::is_slip);
                    self.frame.undo(mark);
                    self.gaps.truncate(gaps);
                    Some(((is_slip, size), instance))
                });
                sized.max_by_key(|&(rank, _)| rank).map(|(_, instance)| instance)
            }
        };
        best.is_some_and(|instance| {
            self.with_one_fault(id, instance, Some(anchor), reused).is_some()
        })
    }

    /// Takes an instance for the head of a branch, unless it is further off than one fault. Gives how much fitted.
    fn with_one_fault(
        &mut self,
        id: BranchId,
        instance: InstanceId,
        anchor: Option<InstanceId>,
        reused: bool,
    ) -> Option<usize> {
        let (branch, mark, gaps) =
            (&self.explorer.program.branches[id], self.frame.mark(), self.gaps.len());
        self.within.push(self.absence(id, anchor));
        let item = self.explorer.share(branch, instance, anchor).item;
        let fits = self.partly(branch.head, instance, Way { reused, item });
        self.within.pop();
        // A branch that holds most of a record is not given up for the faults that the record may have.
        let own = branch
            .nodes
            .iter()
            .filter(|&&node| !self.explorer.pattern.nodes[node].is_shared())
            .count();
        if fits && distinct(&self.gaps[gaps..]) <= 1 + own / 12 {
            return Some(self.frame.mark() - mark);
        }
        self.frame.undo(mark);
        self.gaps.truncate(gaps);
        None
    }

    /// What fits exactly is taken first, the best evidence before the rest.
    fn tight_branches(&mut self, ids: &[BranchId], anchor: InstanceId, reused: bool) {
        let branches = &self.explorer.program.branches;
        let candidates: Vec<Vec<InstanceId>> =
            ids.iter().map(|&id| self.explorer.candidates(&branches[id], Some(anchor))).collect();
        let mut exact = Vec::new();
        for (at, &id) in ids.iter().enumerate() {
            for &instance in candidates[at].iter().take(LOOKED_AT) {
                self.explorer.clear();
                if self.explorer.head(&branches[id], instance, Some(anchor), reused) {
                    exact.push((
                        Reverse(branches[id].literals),
                        branches[id].block.is_some(),
                        Reverse(self.explorer.offer.score),
                        at,
                        instance,
                    ));
                }
            }
        }
        exact.sort_unstable();
        let mut is_there = vec![false; ids.len()];
        for (.., at, instance) in exact {
            is_there[at] = is_there[at]
                || self.takes(|explorer| {
                    explorer.head(&branches[ids[at]], instance, Some(anchor), reused)
                });
        }
        for (at, &id) in ids
            .iter()
            .enumerate()
            .filter(|&(at, &id)| !is_there[at] && branches[id].block.is_none())
        {
            let candidates = &candidates[at][..candidates[at].len().min(LOOKED_AT)];
            if !self.is_near() {
                return;
            } else if !self.explorer.is_omitted(&branches[id], anchor)
                && !self.nearest_of(id, candidates, anchor, reused)
            {
                self.missing(id, Some(anchor));
            }
        }
    }

    /// The free candidates that fit a loose branch, and the others; the first in the file last.
    fn sort_candidates(
        &mut self,
        id: BranchId,
        anchor: Option<InstanceId>,
    ) -> [Vec<InstanceId>; 2] {
        let (program, mut sorted) = (self.explorer.program, [Vec::new(), Vec::new()]);
        let free: Vec<InstanceId> = self.free_candidates(&program.branches[id], anchor).collect();
        let fitting = |this: &mut Self, id: BranchId| -> HashSet<InstanceId> {
            this.explorer
                .pool(id, anchor)
                .iter()
                .filter_map(|reading| Some(reading.head?.1))
                .collect()
        };
        let own = fitting(self, id);
        let rivals = program.loose.iter().filter(|&&other| {
            other != id && program.branches[other].anchor == program.branches[id].anchor
        });
        let theirs: HashSet<InstanceId> = rivals.flat_map(|&other| fitting(self, other)).collect();
        for instance in free
            .into_iter()
            .rev()
            .filter(|instance| own.contains(instance) || !theirs.contains(instance))
        {
            sorted[usize::from(!own.contains(&instance))].push(instance);
        }
        sorted
    }

    /// Takes the last of `list` that `fits` accepts. An instance that is a record's own is then out of the list.
    fn take_one(
        &mut self,
        branch: &Branch,
        anchor: Option<InstanceId>,
        list: &mut Vec<InstanceId>,
        fits: impl Fn(&mut Self, InstanceId) -> bool,
    ) -> bool {
        while list
            .pop_if(|&mut last| self.taken.contains(&self.explorer.share(branch, last, anchor)))
            .is_some()
        {}
        let Some(at) = (0..list.len()).rev().take(LOOKED_AT).find(|&at| fits(self, list[at]))
        else {
            return false;
        };
        if !self.explorer.pattern.nodes[branch.head].is_shared() {
            self.taken.insert(self.explorer.share(branch, list.remove(at), anchor));
        }
        true
    }

    fn free_candidates(
        &self,
        branch: &Branch,
        anchor: Option<InstanceId>,
    ) -> impl Iterator<Item = InstanceId> {
        let is_free = move |&instance: &InstanceId| {
            let item = self.explorer.share(branch, instance, anchor).item;
            self.explorer.admit(branch.head, instance, Way { reused: false, item }).is_some()
        };
        self.explorer.candidates(branch, anchor).into_iter().filter(is_free)
    }

    /// Whether something fits, and agrees with what is there. It is then taken.
    fn takes(&mut self, fits: impl FnOnce(&mut Explorer) -> bool) -> bool {
        let explorer = &mut self.explorer;
        explorer.start();
        fits(explorer)
            && explorer.solver.solve(&mut self.frame, &explorer.offer, Others::None).is_some()
    }

    fn wrong_class(&mut self, node: NodeId, class: &Class, instance: InstanceId) {
        let named = Named::of(self.explorer.population.graph, instance);
        let differs =
            |term, actual: Option<&str>| text(term).filter(|&wanted| Some(wanted) != actual);
        let name = differs(class.name, named.as_ref().map(|named| named.name));
        let wrong = name.or(differs(class.library, named.as_ref().map(|named| named.library)));
        let classes = self.explorer.population.classes;
        let stranger =
            name.zip(named).filter(|(_, named)| !classes.knows(named.library, named.name));
        let is_slip = stranger.as_ref().is_some_and(|(wanted, named)| is_slip(named.name, wanted));
        let is_unknown = stranger.is_some_and(|(_, named)| {
            text(class.library) == Some(named.library) && classes.holds(named.library)
        });
        self.gap(
            Fault::Class { node, instance, is_slip, is_unknown },
            wrong.map_or(Cause::Node(node), Cause::Name),
        );
    }

    fn missing(&mut self, id: BranchId, anchor: Option<InstanceId>) {
        let (absence, program) = (self.absence(id, anchor), self.explorer.program);
        let cause = program.steps[absence.head]
            .parent
            .zip(anchor)
            .map(|(parent, anchor)| self.cause(absence.head, parent, anchor));
        self.within.push(absence);
        self.gap(Fault::Missing(absence), cause.unwrap_or(Cause::Node(absence.head)));
        self.within.pop();
    }

    fn gap(&mut self, fault: Fault, cause: Cause) {
        let step =
            self.within.iter().rfind(|step| !step.parameters.is_empty()).or(self.within.last());
        self.gaps.push(Gap { step: step.copied(), fault, cause });
    }

    /// The cause of a gap at `node`, where `instance` is that of the node `holder`.
    fn cause(&self, node: NodeId, holder: NodeId, instance: InstanceId) -> Cause {
        let nodes = &self.explorer.pattern.nodes;
        if nodes[holder].is_shared() {
            Cause::Shared(instance, nodes[node].entity)
        } else {
            Cause::Node(node)
        }
    }

    pub fn absence(&self, id: BranchId, anchor: Option<InstanceId>) -> Absence {
        let (pattern, branches) = (self.explorer.pattern, &self.explorer.program.branches);
        let classifying = branches[branches[id].signature.unwrap_or(id)].head;
        let class = match pattern.nodes[classifying].term("assigned_class") {
            Some(Term::Node(class)) => {
                pattern.class_of(&pattern.nodes[class]).and_then(|(name, _)| text(name))
            }
            _ => None,
        };
        Absence { anchor, head: branches[id].head, class, parameters: branches[id].parameters }
    }
}

pub(super) fn text(term: Term) -> Option<&'static str> {
    if let Term::Fixed(Literal::Text(text)) = term { Some(text) } else { None }
}

fn distinct(gaps: &[Gap]) -> usize {
    (0..gaps.len())
        .filter(|&at| gaps[..at].iter().all(|earlier| earlier.cause != gaps[at].cause))
        .count()
}
