//! Finds where much of a template is there, and the rest is missing or different.
//!
//! No reading exists, so there is no best one to search for. A *sketch* takes whatever fits
//! exactly, then whatever fits in part, and notes each gap. Gaps that have one cause count once:
//! a class that has been renamed is one fault, however many steps ask for it.

mod gap;
mod sketch;
mod wording;

pub use wording::NearMiss;
pub(super) use wording::Wording;

use super::Population;
use super::claims::{Claims, Share};
use super::explore::{Explorer, Way};
use super::found::Found;
use super::program::{BranchId, Program};
use super::search::{Search, roots};
use crate::schema::TypeId;
use crate::store::InstanceId;
use crate::template::ParameterSet;
use crate::template::pattern::{NodeId, Pattern};
use gap::Gap;
use sketch::Sketch;

/// With one fault, this many instances of its own are enough to tell a template by.
const TELLING: usize = 3;

/// A near miss, unless it turns out to be a sound use of something else.
pub(crate) struct Suspect {
    pub(super) root: InstanceId,
    /// The instances that are there, without those that other records may share.
    pub(super) own: Vec<InstanceId>,
    pub(super) shared: Vec<InstanceId>,
    /// The entity of each instance that is missing, or that could not be reached.
    pub(super) lacks: Vec<TypeId>,
    /// The guard of the optional block that is near. Empty if it is the template as a whole.
    block: ParameterSet,
    gaps: Vec<Gap>,
    /// Whether it is a near miss even if smaller templates explain it, as with a misspelt class.
    pub(super) is_telling: bool,
}

/// The suspects among what `claims` leaves, and beside the occurrences `found`.
pub(super) fn suspects<'f>(
    search: &Search,
    population: Population,
    claims: &Claims,
    found: impl Iterator<Item = &'f Found> + Clone,
) -> Vec<Suspect> {
    let (pattern, mut all) = (search.pattern, Vec::new());
    let first = Program::root_of(pattern);
    let second = first
        .and_then(|root| second_root(pattern, root))
        .filter(|&node| population.graph.has(pattern.nodes[node].entity));
    let second = second.map(|node| Program::from(pattern, population.graph, node));
    for (program, is_second) in search
        .programs
        .iter()
        .map(|program| (program, false))
        .chain(second.iter().map(|program| (program, true)))
    {
        let mut explorer = Explorer::new(pattern, program, population, claims);
        explorer.looks_ahead = false;
        let roots: Vec<Share> = roots(&explorer).collect();
        let mut sketch = Sketch::new(explorer);
        // With its first root there, it has been judged already.
        let is_news = |sketch: &Sketch| {
            !is_second || first.is_some_and(|root| sketch.instance(root).is_none())
        };
        all.extend(
            roots
                .into_iter()
                .filter_map(|root| whole(&mut sketch, root).filter(|_| is_news(&sketch))),
        );
        let blocks: Vec<BranchId> = BranchId::below(program.branches.len())
            .filter(|&id| program.branches[id].block.is_some())
            .collect();
        for found in found.clone().filter(|found| found.root == program.root && !blocks.is_empty())
        {
            blocks.iter().for_each(|&id| all.extend(block(&mut sketch, found, id)));
        }
    }
    all
}

/// If the root is an assignment, that may be just what is missing. Then the search starts from what it assigns.
fn second_root(pattern: &Pattern, root: NodeId) -> Option<NodeId> {
    let is_record = |&id: &NodeId| {
        let node = &pattern.nodes[id];
        !node.is_shared() && !node.is_assignment() && node.runs(ParameterSet::EMPTY)
    };
    let is_wanted = pattern.nodes[root].is_assignment() && !pattern.template.status.is_inferred();
    pattern.references().iter().copied().find(is_record).filter(|_| is_wanted)
}

fn whole(sketch: &mut Sketch, root: Share) -> Option<Suspect> {
    let (pattern, program) = (sketch.explorer.pattern, sketch.explorer.program);
    let needed =
        || program.order.iter().copied().filter(|&id| pattern.nodes[id].runs(program.least));
    let size = needed().filter(|&id| !pattern.nodes[id].is_shared()).count();
    sketch.start(2 + size / 12);
    (sketch.partly(program.root, root.instance, Way { reused: false, item: root.item })
        && sketch.is_near())
    .then_some(())?;
    sketch.loose_branches();
    let there = needed()
        .filter(|&id| !pattern.nodes[id].is_shared() && sketch.instance(id).is_some())
        .count();
    let suspect = suspect(sketch, root.instance, program.order, ParameterSet::EMPTY);
    let is_much = match sketch.causes() {
        0 => false,
        1 => there >= TELLING || suspect.is_telling,
        _ => sketch.is_near() && there >= TELLING && there * 5 >= size * 3,
    };
    is_much.then_some(suspect)
}

/// An optional block that an occurrence lacks, but of which something hangs where it would.
fn block(sketch: &mut Sketch, found: &Found, id: BranchId) -> Option<Suspect> {
    let (pattern, program) = (sketch.explorer.pattern, sketch.explorer.program);
    let branch = &program.branches[id];
    let guard = program.guard(branch.block?);
    let size = branch
        .nodes
        .iter()
        .filter(|&&id| !pattern.nodes[id].is_shared() && pattern.nodes[id].runs(guard))
        .count();
    // What hangs on an instance that others share may as well be theirs.
    let anchor = found.nodes()[program.steps[branch.head].parent?].as_instance()?;
    if found.given.contains_all(guard) || size < 2 || !sketch.has_free_candidate(branch, anchor) {
        return None;
    }
    sketch.start(1);
    sketch.resume(found);
    sketch.nearest(id, anchor).then_some(())?;
    let mut suspect = suspect(sketch, found.instance(), &branch.nodes, guard);
    let is_classed = branch
        .signature
        .is_some_and(|signature| sketch.instance(program.branches[signature].head).is_some());
    let has_a_class = is_classed && sketch.absence(id, Some(anchor)).class.is_some();
    suspect.is_telling |= suspect.gaps.iter().any(|gap| gap.spoils_a_block(has_a_class));
    (sketch.causes() == 1 && suspect.own.len() >= 2.max(size / 2)).then_some(suspect)
}

fn suspect(sketch: &Sketch, root: InstanceId, nodes: &[NodeId], block: ParameterSet) -> Suspect {
    let mut suspect = Suspect {
        root,
        own: Vec::new(),
        shared: Vec::new(),
        lacks: Vec::new(),
        block,
        gaps: sketch.gaps.clone(),
        is_telling: sketch.gaps.iter().any(Gap::is_slip),
    };
    for &id in nodes {
        let node = &sketch.explorer.pattern.nodes[id];
        match sketch.instance(id) {
            Some(instance) if node.is_shared() || sketch.explorer.items(id, instance).is_some() => {
                suspect.shared.push(instance)
            }
            Some(instance) => suspect.own.push(instance),
            None if node.runs(block | sketch.explorer.program.least) => {
                suspect.lacks.push(node.entity)
            }
            None => {}
        }
    }
    suspect
}
