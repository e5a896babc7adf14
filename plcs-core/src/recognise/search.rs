//! Finds the occurrences of one template.

use super::Population;
use super::claims::{Claim, Claims, Share};
use super::explore::{Explorer, Way};
use super::found::{Draft, Found, Lists, Obstacle};
use super::frame::Frame;
use super::loose::Dealer;
use super::program::{Program, UNBOUND};
use super::solve::{Other, Others, bound};
use crate::store::{Cell, InstanceId, Kind};
use crate::system::parallel;
use crate::template::ParameterId;
use crate::template::pattern::{NodeId, Pattern};
use hashbrown::HashMap;
use std::cmp::Reverse;

/// How many instances are passed over at a time in looking for roots.
const BLOCK: usize = 128;
/// So many roots are read in two halves.
const MANY: usize = 1000;

/// A template, readied for one data set.
pub(crate) struct Search {
    pub pattern: &'static Pattern,
    pub(super) programs: Vec<Program>,
}

#[derive(Default)]
pub(crate) struct Outcome {
    /// In the order of the file.
    pub found: Vec<Found>,
    /// The roots at which a record may have been missed.
    pub gave_up: Vec<(Obstacle, InstanceId)>,
}

impl Search {
    pub fn new(pattern: &'static Pattern, graph: &crate::graph::Graph) -> Self {
        Self { programs: Program::all(pattern, graph), pattern }
    }

    pub fn all(&self, population: Population, others: Others) -> Outcome {
        self.among(population, &Claims::default(), others)
    }

    /// A reading with just these arguments, of the occurrence that has the nodes `known`.
    pub fn confirm(
        &self,
        population: Population,
        known: &[Cell],
        arguments: &[Cell],
    ) -> Option<Found> {
        let program = self.programs.iter().find(|program| known[program.root].is_set())?;
        let mut pins = [&vec![UNBOUND; known.len()], arguments].concat();
        for at in ParameterId::below(arguments.len()) {
            let default = self
                .pattern
                .implied_default(at)
                .map(|default| super::Constant::new(&population.graph.store, default));
            if default
                .is_some_and(|default| default.matches(&population.graph.store, arguments[at]))
            {
                pins[program.argument(at)] = Cell::UNSET;
            }
        }
        self.pinned(program, population, known[program.root].target(), &pins)
    }

    /// The reading that has just these nodes.
    pub fn reread(&self, population: Population, nodes: &[Cell]) -> Option<Found> {
        let program = self.programs.iter().find(|program| nodes[program.root].is_set())?;
        self.pinned(program, population, nodes[program.root].target(), nodes)
    }

    /// The occurrences among what `claims` leaves.
    pub(super) fn among(&self, population: Population, claims: &Claims, others: Others) -> Outcome {
        let (mut outcome, mut earlier) = (Outcome::default(), Claims::default());
        for program in &self.programs {
            let mut explorer = Explorer::new(self.pattern, program, population, claims);
            let roots = roots(&explorer).filter(|&root| earlier.is_free(root)).collect();
            let found = self.complete(&mut explorer, roots, others, &mut outcome.gave_up);
            for found in found.iter().filter(|_| self.programs.len() > 1) {
                found.instances().for_each(|(node, _)| {
                    earlier.add(found.share(self.pattern, population.graph, node), Claim::Owned)
                });
            }
            outcome.found.extend(found);
        }
        outcome
    }

    fn pinned(
        &self,
        program: &Program,
        population: Population,
        root: InstanceId,
        pins: &[Cell],
    ) -> Option<Found> {
        let claims = Claims::default();
        let mut explorer = Explorer::new(self.pattern, program, population, &claims);
        explorer.pins = pins;
        let item = self.pattern.nodes[program.root]
            .split
            .and_then(|(_, term)| explorer.pin(self.pattern.variable(term)?)?.as_instance());
        let root = Share {
            instance: root,
            item: item.filter(|_| explorer.items(program.root, root).is_some()),
        };
        self.complete(&mut explorer, vec![root], Others::None, &mut Vec::new()).pop()
    }

    pub(super) fn complete(
        &self,
        explorer: &mut Explorer,
        roots: Vec<Share>,
        others: Others,
        gave_up: &mut Vec<(Obstacle, InstanceId)>,
    ) -> Vec<Found> {
        let (program, store) = (explorer.program, &explorer.population.graph.store);
        let rivals: Vec<NodeId> = self.like_the_root(program).collect();
        let is_final = program.loose.is_empty() && rivals.is_empty() && program.lists.is_empty();
        // The halves are the same with or without a second thread. Both would have to read all loose branches.
        let is_split = roots.len() >= MANY && program.loose.is_empty();
        let (first, second) = roots.split_at(if is_split { roots.len() / 2 } else { 0 });
        let (population, claims) = (explorer.population, explorer.claims);
        let apart = || {
            let explorer = (!first.is_empty())
                .then(|| Explorer::new(self.pattern, program, population, claims));
            explorer.map(|mut it| self.read(&mut it, first, others, is_final)).unwrap_or_default()
        };
        let work = first.len() * self.pattern.nodes.len();
        let ((mut drafts, mut outcome), (more, rest)) =
            parallel::join(work, apart, || self.read(explorer, second, others, is_final));
        drafts.extend(more);
        outcome.found.extend(rest.found);
        gave_up.extend(outcome.gave_up.into_iter().chain(rest.gave_up));
        let mut all = outcome.found;
        let mut dealer = Dealer::new(explorer);
        let one_by_one = dealer.roots_are_on_offer(&drafts);
        if !one_by_one {
            let count = drafts.len();
            dealer.deal(&mut drafts, 0..count);
        }
        if !rivals.is_empty() {
            settle_roots(program, &rivals, &mut drafts, one_by_one.then_some(&mut dealer));
        }
        if !program.lists.is_empty() {
            let mut unpinned =
                Explorer::new(self.pattern, program, explorer.population, explorer.claims);
            super::rounds::gather(&mut unpinned, &mut drafts);
        }
        all.extend(
            drafts
                .into_iter()
                .filter_map(|draft| draft.finish(self.pattern, program, store, gave_up)),
        );
        all
    }

    /// Reads each root on its own. The drafts are finished at once if nothing more can be added to them.
    fn read(
        &self,
        explorer: &mut Explorer,
        roots: &[Share],
        others: Others,
        is_final: bool,
    ) -> (Vec<Draft>, Outcome) {
        let (program, store) = (explorer.program, &explorer.population.graph.store);
        let (mut frame, mut drafts, mut found, mut gave_up) =
            (Frame::new(program), Vec::new(), Vec::new(), Vec::new());
        for &root in roots {
            explorer.start();
            let fits =
                explorer.node(program.root, root.instance, Way { reused: false, item: root.item });
            let solved =
                fits.then(|| explorer.solver.solve(&mut frame, &explorer.offer, others)).flatten();
            if explorer.solver.budget == 0 || fits && solved.is_none() && explorer.was_cut {
                gave_up.push((Obstacle::TooManyReadings, root.instance));
            }
            let Some((score, doubt)) = solved else { continue };
            let draft = Draft {
                values: frame.values.clone(),
                root,
                score: score.without_order(),
                doubt,
                spans: Vec::new(),
                is_lost: false,
                lists: Lists::default(),
            };
            frame.undo(0);
            match is_final {
                true => found.extend(draft.finish(self.pattern, program, store, &mut gave_up)),
                false => drafts.push(draft),
            }
        }
        (drafts, Outcome { found, gave_up })
    }

    /// The nodes whose instances could be taken for the root of another occurrence.
    fn like_the_root(&self, program: &Program) -> impl Iterator<Item = NodeId> {
        let root = &self.pattern.nodes[program.root];
        let is_like = move |&id: &NodeId| {
            let node = &self.pattern.nodes[id];
            id != program.root
                && node.repeats == root.repeats
                && node.entity == root.entity
                && node.scope == root.scope
        };
        program.order.iter().copied().filter(is_like)
    }
}

/// Each instance that may be the root of an occurrence. An assignment is one for each of its items.
pub(super) fn roots(explorer: &Explorer) -> impl Iterator<Item = Share> {
    let (program, store) = (explorer.program, &explorer.population.graph.store);
    let layouts = &program.steps[program.root].layouts;
    let searched = if layouts.is_empty() { 0 } else { explorer.population.users.len() };
    let is_its = |kind: &Kind| layouts.iter().any(|layout| layout.kind == *kind);
    // Most blocks have no such instance, or none that is left, and that is quick to see.
    let blocks = (0..).step_by(BLOCK).zip(store.kinds()[..searched].chunks(BLOCK)).filter(
        |&(start, kinds)| {
            let has = |kind: Kind| kinds.iter().fold(false, |has, &other| has | (other == kind));
            explorer.claims.has_free(start..start + kinds.len())
                && layouts.iter().any(|layout| has(layout.kind))
        },
    );
    let all = blocks.flat_map(|(start, kinds)| (start..).zip(kinds));
    shares(explorer, all.filter(move |(_, kind)| is_its(kind)).map(|(at, _)| InstanceId::new(at)))
}

/// What of some instances may be the root of an occurrence.
pub(super) fn shares(
    explorer: &Explorer,
    instances: impl Iterator<Item = InstanceId>,
) -> impl Iterator<Item = Share> {
    let (program, store) = (explorer.program, &explorer.population.graph.store);
    let whole = instances
        .map(|instance| Share { instance, item: None })
        .filter(|&share| explorer.claims.is_free(share));
    whole
        .flat_map(move |whole| {
            let items =
                explorer.items(program.root, whole.instance).map(|items| store.members(items));
            let count = items.map_or(1, |items| items.len());
            (0..count).map(move |at| Share {
                item: items.and_then(|items| items[at].as_instance()),
                ..whole
            })
        })
        .filter(|&share| explorer.claims.is_free(share))
}

/// Where one occurrence has another's root among its nodes, they are two readings of one. The better is kept.
///
/// With a `dealer`, each draft still has to get its loose branches when its turn comes.
fn settle_roots(
    program: &Program,
    rivals: &[NodeId],
    drafts: &mut [Draft],
    mut dealer: Option<&mut Dealer>,
) {
    drafts.sort_by_key(|draft| Reverse(draft.score));
    let scores: Vec<_> = drafts.iter().map(|draft| draft.score).collect();
    let mut holders = HashMap::<InstanceId, (usize, NodeId)>::new();
    for at in 0..drafts.len() {
        let root = drafts[at].root;
        let holder = holders.get(&root.instance).filter(|_| root.item.is_none()).copied();
        if drafts[at].is_lost {
            continue;
        } else if let Some((holder, node)) = holder {
            drafts[at].is_lost = true;
            if scores[at] == scores[holder] {
                let (own, other) = (&drafts[holder].values, &drafts[at].values);
                let values = ParameterId::each(&other[program.arguments.clone()])
                    .filter(|(_, value)| **value != UNBOUND);
                let changes: Vec<_> = values
                    .filter(|&(at, &value)| value != bound(own[program.argument(at)]))
                    .map(|(at, &value)| (at, value))
                    .collect();
                let branch = program
                    .branches
                    .iter()
                    .find(|branch| branch.head == node)
                    .filter(|_| !changes.is_empty());
                let doubt = &mut drafts[holder].doubt;
                doubt.parameters |= branch.map(|branch| branch.parameters).unwrap_or_default();
                doubt.add(Other { changes, is_tie: true });
            }
            continue;
        }
        if let Some(dealer) = &mut dealer {
            if dealer.taken.try_insert(root, (at, None)).is_err() {
                drafts[at].is_lost = true;
                continue;
            }
            dealer.deal(drafts, at..at + 1);
            if drafts[at].is_lost {
                dealer.taken.remove(&root);
                continue;
            }
        }
        holders.extend(
            rivals
                .iter()
                .filter_map(|&node| Some((drafts[at].values[node].as_instance()?, (at, node)))),
        );
    }
    drafts.sort_by_key(|draft| draft.root.instance);
}
