//! Finds the occurrences of one template: where to start, and which optional blocks are there.

use super::Population;
use super::claims::{Claim, Claims, Share};
use super::program::Program;
use super::search::{Compiled, Search};
use crate::graph::Graph;
use crate::schema::Sort;
use crate::store::{Cell, InstanceId};
use crate::template::pattern::{Pattern, Term};
use crate::template::{ParameterId, ParameterSet};
use hashbrown::HashMap;

/// How many other readings of one occurrence are looked at.
const READINGS: usize = 24;

pub(crate) struct Matcher<'a> {
    search: Search<'a>,
    /// By the arguments given, the root, and the arguments of the solution that the program extends.
    programs: HashMap<(ParameterSet, usize, Option<ParameterSet>), Option<Compiled>>,
    /// Whether to look for a second reading of each occurrence; and of how many more to find every open choice.
    doubts: Option<usize>,
    others: Option<Vec<Found>>,
}

#[derive(Clone)]
pub(crate) struct Found {
    /// Unset where absent, and where nothing in the file shows the value.
    pub arguments: Box<[Cell]>,
    /// Unset for the nodes of blocks that are not there.
    pub nodes: Box<[Cell]>,
    /// The optional parameters whose blocks are there.
    pub given: ParameterSet,
    /// The arguments that another reading has otherwise, so that the order of the file settled them.
    pub ambiguous: ParameterSet,
    pub root: usize,
    /// Whether it may have an assignment with many items.
    pub merged: bool,
}

impl<'a> Matcher<'a> {
    pub fn new(pattern: &'a Pattern, population: Population<'a>) -> Self {
        let Population { graph, users, classes } = population;
        Self {
            search: Search::new(pattern, graph, users, classes),
            programs: HashMap::new(),
            doubts: None,
            others: None,
        }
    }

    pub(crate) fn doubting(self, thoroughly: usize) -> Self {
        Self { doubts: Some(thoroughly), ..self }
    }

    pub(crate) fn all(mut self) -> Vec<Found> {
        self.find(&mut |_| true)
    }

    /// The occurrences among what `claims` leaves, that `accept` takes.
    pub(crate) fn explain(
        mut self,
        claims: &mut Claims,
        accept: &mut dyn FnMut(&Found) -> bool,
    ) -> Vec<Found> {
        std::mem::swap(claims, &mut self.search.claims);
        let found = self.find(accept);
        *claims = self.search.claims;
        found
    }

    /// The occurrences, then their other readings that have another key.
    pub fn all_readings(mut self) -> [Vec<Found>; 2] {
        self.others = Some(Vec::new());
        [self.find(&mut |_| true), self.others.unwrap_or_default()]
    }

    /// The nodes of a reading that has these arguments, of the occurrence whose nodes are `known`.
    pub fn confirm(mut self, known: &[Cell], arguments: &[Cell]) -> Option<Vec<Cell>> {
        let search = &mut self.search;
        let (pattern, nodes) = (search.pattern, search.pattern.nodes.len());
        let (root, _) = starts(pattern).into_iter().find(|&(root, _)| known[root].is_set())?;
        let given = ParameterSet::matching(arguments, |cell| cell.is_set());
        search.vars[nodes..].copy_from_slice(arguments);
        let bound = (0..search.vars.len()).map(|var| var >= nodes).collect();
        let program = Program::new(pattern, search.graph, given, Some(root), bound)?;
        search
            .first(&mut Compiled::from(program), known[root].target())
            .then(|| search.vars[..nodes].to_vec())
    }

    fn find(&mut self, accept: &mut dyn FnMut(&Found) -> bool) -> Vec<Found> {
        let (pattern, graph) = (self.search.pattern, self.search.graph);
        let mut guards: Vec<ParameterSet> = pattern
            .nodes
            .iter()
            .filter_map(|node| node.guard)
            .filter(|&guard| !guard.is_empty())
            .collect();
        let mut seen = hashbrown::HashSet::new();
        guards.retain(|&guard| seen.insert(guard));
        let mut all = Vec::new();
        for (root, least) in starts(pattern) {
            let Some(kind) = graph.find_kind(pattern.nodes[root].entity) else { continue };
            if self.compiled(least, root, None).is_none() {
                continue;
            }
            // A block whose entities the file lacks is in neither list.
            let (mut tight, mut loose) = (Vec::new(), Vec::new());
            for &guard in guards.iter().filter(|&&guard| !least.contains_all(guard)) {
                match self.compiled(least | guard, root, Some(least)) {
                    Some(compiled) if compiled.program.loose => loose.push(guard),
                    Some(_) => tight.push(guard),
                    None => {}
                }
            }
            let first = all.len();
            let roots = InstanceId::each(&graph.store.kinds()[..self.search.len()])
                .filter(|&(_, &other)| other == kind);
            for (instance, _) in roots {
                while self.search.claims.get(Share { instance, item: None }) == Claim::Free
                    && let Some(found) = self.at_root(root, instance, least, &tight)
                {
                    if !accept(&found) {
                        break;
                    }
                    self.claim(&found);
                    let whole = found.share(pattern, graph, root).item.is_none()
                        || pattern.nodes[root].is_shared();
                    all.push(found);
                    if whole {
                        break;
                    }
                }
            }
            self.add_loose_blocks(&mut all[first..], &loose);
        }
        all
    }

    /// The occurrence at a root with as many of the `tight` blocks as are there.
    fn at_root(
        &mut self,
        root: usize,
        instance: InstanceId,
        least: ParameterSet,
        tight: &[ParameterSet],
    ) -> Option<Found> {
        let most = tight.iter().fold(least, |mask, &guard| mask | guard);
        let mut found = self.solve(root, instance, most, tight);
        if found.is_none() && most != least {
            let mut given = least;
            self.solve(root, instance, least, &[])?;
            for &guard in tight {
                if given | guard != most && self.solve(root, instance, given | guard, &[]).is_some()
                {
                    given |= guard;
                }
            }
            found = self.solve(root, instance, given, tight);
        }
        let mut found = found?;
        if self.doubts.is_some() || self.others.is_some() {
            self.read_otherwise(&mut found);
        }
        Some(found)
    }

    /// `guards` are those that must not be met by the arguments unless their blocks are there.
    fn solve(
        &mut self,
        root: usize,
        instance: InstanceId,
        given: ParameterSet,
        guards: &[ParameterSet],
    ) -> Option<Found> {
        self.compiled(given, root, None)?;
        let compiled = self.programs.get_mut(&(given, root, None))?.as_mut()?;
        self.search.vars.fill(Cell::UNSET);
        self.search.reused.fill(false);
        if !self.search.first(compiled, instance) {
            return None;
        }
        let found = self.found(root, given);
        if says_nothing(found.arguments.iter().copied()) {
            return None;
        }
        let present = given | ParameterSet::matching(&found.arguments, |cell| cell.is_set());
        guards
            .iter()
            .all(|&guard| given.contains_all(guard) || !present.contains_all(guard))
            .then_some(found)
    }

    /// Goes on from the solution in hand to those with other arguments.
    fn read_otherwise(&mut self, found: &mut Found) {
        let pattern = self.search.pattern;
        // Another item of the root is another occurrence, not another reading.
        let kept = if pattern.nodes[found.root].split.is_some() { 2 } else { 1 };
        let thorough = self.doubts > Some(0);
        self.doubts = self.doubts.map(|left| left.saturating_sub(1));
        let mut before = usize::MAX;
        for _ in 0..READINGS {
            let compiled =
                self.programs.get_mut(&(found.given, found.root, None)).and_then(Option::as_mut);
            let Some(changed) =
                compiled.and_then(|compiled| self.search.another(compiled, kept..before))
            else {
                return;
            };
            let arguments = found.arguments.iter().zip(&self.search.vars[pattern.nodes.len()..]);
            let differing =
                ParameterSet::matching(arguments, |(a, b)| a != b && a.is_set() && b.is_set());
            found.ambiguous |= differing;
            before = usize::MAX;
            if self.others.is_some() {
                let mut keys =
                    pattern.template.constraints.iter().flat_map(|constraint| constraint.key);
                let other = keys
                    .any(|&at| differing.contains(at))
                    .then(|| self.found(found.root, found.given));
                self.others.iter_mut().zip(other).for_each(|(others, other)| others.push(other));
            } else if !differing.is_empty() && thorough {
                // That choice is known to be open. The next to look at is an earlier one.
                before = changed;
            } else if !differing.is_empty() {
                return;
            }
        }
    }

    /// Blocks that nothing ties to one occurrence go to the nearest before them, and then to any that lacks one.
    fn add_loose_blocks(&mut self, all: &mut [Found], loose: &[ParameterSet]) {
        let order =
            (0..all.len()).rev().map(|at| (at, false)).chain((0..all.len()).map(|at| (at, true)));
        for (at, wraps) in order.filter(|_| !loose.is_empty()) {
            self.search.wraps = wraps;
            for &guard in loose {
                let Found { root, given, ambiguous, merged, .. } = all[at];
                if given.contains_all(guard)
                    || self.compiled(given | guard, root, Some(given)).is_none()
                {
                    continue;
                }
                let (nodes, arguments) = self.search.vars.split_at_mut(all[at].nodes.len());
                nodes.copy_from_slice(&all[at].nodes);
                arguments.copy_from_slice(&all[at].arguments);
                self.search.reused.fill(false);
                if let Some(Some(compiled)) =
                    self.programs.get_mut(&(given | guard, root, Some(given)))
                    && self.search.first(compiled, InstanceId(0))
                {
                    let guessed = if wraps || all.len() > 1 { guard } else { ParameterSet::EMPTY };
                    let found = self.found(root, given | guard);
                    all[at] = Found {
                        ambiguous: ambiguous | guessed,
                        merged: merged || found.merged,
                        ..found
                    };
                    self.claim(&all[at]);
                }
            }
        }
        self.search.wraps = true;
    }

    fn claim(&mut self, found: &Found) {
        let search = &mut self.search;
        let share = |node| found.share(search.pattern, search.graph, node);
        for (at, node) in
            search.pattern.nodes.iter().enumerate().filter(|&(at, _)| found.nodes[at].is_set())
        {
            if !node.is_shared() || at == found.root {
                search
                    .claims
                    .add(share(at), if !node.is_shared() { Claim::Owned } else { Claim::Shared });
            } else if search.claims.exclusive {
                search.claims.add(share(at), Claim::Shared);
            }
        }
    }

    fn found(&self, root: usize, given: ParameterSet) -> Found {
        let (nodes, arguments) = self.search.vars.split_at(self.search.pattern.nodes.len());
        let merged = self.search.reused.contains(&true);
        Found {
            arguments: arguments.into(),
            nodes: nodes.into(),
            given,
            ambiguous: ParameterSet::EMPTY,
            root,
            merged,
        }
    }

    fn compiled(
        &mut self,
        given: ParameterSet,
        root: usize,
        extends: Option<ParameterSet>,
    ) -> Option<&Compiled> {
        let (pattern, graph) = (self.search.pattern, self.search.graph);
        let compile = || {
            let mut bound = vec![false; self.search.vars.len()];
            for (at, node) in pattern
                .nodes
                .iter()
                .enumerate()
                .filter(|(_, node)| extends.is_some_and(|known| node.runs(known)))
            {
                bound[at] = true;
                node.slots
                    .iter()
                    .flat_map(|fill| &fill.terms)
                    .filter_map(|&term| pattern.var(term))
                    .for_each(|var| bound[var] = true);
            }
            let program =
                Program::new(pattern, graph, given, extends.is_none().then_some(root), bound)?;
            Some(Compiled::from(program))
        };
        self.programs.entry((given, root, extends)).or_insert_with(compile).as_ref()
    }
}

impl Found {
    #[inline]
    pub(crate) fn value(&self, var: usize) -> Cell {
        self.nodes.get(var).copied().unwrap_or_else(|| self.arguments[var - self.nodes.len()])
    }

    #[inline]
    pub(crate) fn share(&self, pattern: &Pattern, graph: &Graph, node: usize) -> Share {
        if !self.merged {
            return Share { instance: self.nodes[node].target(), item: None };
        }
        super::search::share(pattern, &graph.store, node, |var| self.value(var))
    }

    /// The arguments that the call must have had, but that no instance shows.
    pub(crate) fn undetermined(&self, pattern: &Pattern) -> ParameterSet {
        let parameters = ParameterId::each(pattern.template.parameters).zip(&self.arguments);
        ParameterSet::matching(parameters, |((at, parameter), cell)| {
            !cell.is_set() && (parameter.is_mandatory() || self.given.contains(at))
        })
    }
}

/// Whether there are values, and all are `'/IGNORE'`. Those are other templates' instances, which fit by chance.
pub(crate) fn says_nothing(values: impl Iterator<Item = Cell>) -> bool {
    let mut values = values.filter(|cell| cell.is_set()).peekable();
    values.peek().is_some() && values.all(|cell| cell == Cell::IGNORE)
}

/// The nodes to start from, each with the optional arguments that it needs.
///
/// That is one node that every occurrence has to itself, unless all of the path is optional.
fn starts(pattern: &Pattern) -> Vec<(usize, ParameterSet)> {
    let call = &pattern.calls[0];
    let keyed = pattern
        .template
        .constraints
        .first()
        .map(|constraint| call.references[usize::from(constraint.instance)].index());
    let rank = |&at: &usize| {
        let node = &pattern.nodes[at];
        let refers_out = |fill: &crate::template::pattern::Fill| {
            fill.slot.sort == Sort::Instance
                && fill.terms.iter().any(|&term| {
                    matches!(term, Term::Parameter { .. })
                        && pattern.presence(Some(term)) == Some(ParameterSet::EMPTY)
                })
        };
        let reference = call.references.iter().position(|&reference| reference.index() == at);
        (
            node.is_shared(),
            keyed != Some(at),
            !node.slots.iter().any(refers_out),
            reference.unwrap_or(usize::MAX),
        )
    };
    let best = |guard: ParameterSet| {
        (0..pattern.nodes.len())
            .filter(|&at| pattern.nodes[at].guard == Some(guard))
            .min_by_key(rank)
    };
    if let Some(root) = best(ParameterSet::EMPTY) {
        return vec![(root, ParameterSet::EMPTY)];
    }
    let mut starts: Vec<(usize, ParameterSet)> =
        pattern.nodes.iter().filter_map(|node| Some((best(node.guard?)?, node.guard?))).collect();
    starts.sort_unstable();
    starts.dedup();
    starts
}
