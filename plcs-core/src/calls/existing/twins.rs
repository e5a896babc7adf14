//! Tells calls and records with equal arguments apart by what hangs on them.

use crate::calls::labels::Called;
use crate::graph::Graph;
use crate::identity::{Digest, Identity};
use crate::recognise::Population;
use crate::store::{InstanceId, Users};
use hashbrown::{HashMap, HashSet};
use std::collections::BTreeSet;

/// How many references down the values of a user count. That reaches from a date's assignment to its zone.
const DEPTH: usize = 4;
/// A list or a crowd of users that is longer is not looked into.
const FEW: usize = 12;
/// How many records are tried for one call that has no equal. It keeps the time linear.
const TRIED: usize = 64;

/// What hangs on a call or a record.
struct Marks {
    all: Digest,
    /// Of those, the ones that make it an occasion of its own: see [`Identity::tells_apart`].
    telling: BTreeSet<Digest>,
}

/// Whether a call with its arguments is this record, whatever will hang on that.
pub(super) fn is_sure(base: Population, identity: &Identity, record: &Called) -> bool {
    !identity.keys.is_empty()
        && Marks::of(base.graph, base.users, identity, record).telling.is_empty()
}

/// For each call, the record that it is, taken out of `records`: one with the same things on it, or else with fewer or more.
pub(super) fn take(
    graph: &Graph,
    identity: &Identity,
    records: &mut Vec<Called>,
    calls: Vec<&Called>,
) -> Vec<Option<Called>> {
    let marks = |called| Marks::of(graph, graph.users(), identity, called);
    let (olds, news): (Vec<Marks>, Vec<Marks>) =
        (records.iter().map(marks).collect(), calls.into_iter().map(marks).collect());
    let mut alike = HashMap::<Digest, Vec<usize>>::new();
    olds.iter().enumerate().rev().for_each(|(at, old)| alike.entry(old.all).or_default().push(at));
    let mut chosen: Vec<Option<usize>> =
        news.iter().map(|new| alike.get_mut(&new.all)?.pop()).collect();
    let mut left: BTreeSet<usize> = alike.into_values().flatten().collect();
    let mut bare: BTreeSet<usize> =
        left.iter().copied().filter(|&it| olds[it].telling.is_empty()).collect();
    let mut holders = HashMap::<Digest, BTreeSet<usize>>::new();
    for &at in &left {
        olds[at].telling.iter().for_each(|&mark| _ = holders.entry(mark).or_default().insert(at));
    }
    // Calls with much on them choose first.
    let mut open: Vec<usize> = (0..news.len()).filter(|&at| chosen[at].is_none()).collect();
    open.sort_by_key(|&at| std::cmp::Reverse(news[at].telling.len()));
    for at in open {
        let new = &news[at].telling;
        let mut sharing: Vec<_> = new.iter().filter_map(|mark| holders.get(mark)).collect();
        sharing.sort_by_key(|holders| holders.len());
        let sharing = sharing.into_iter().flat_map(|holders| holders.iter()).take(TRIED);
        let tried = sharing.chain(left.iter().take(TRIED)).chain(bare.iter().next());
        let fitting = tried
            .filter(|&&it| olds[it].telling.is_subset(new) || new.is_subset(&olds[it].telling));
        chosen[at] =
            fitting.min_by_key(|&&it| olds[it].telling.symmetric_difference(new).count()).copied();
        if let Some(taken) = chosen[at] {
            let lists = olds[taken].telling.iter();
            lists.for_each(|mark| _ = holders.entry(*mark).or_default().remove(&taken));
            [&mut left, &mut bare].into_iter().for_each(|all| _ = all.remove(&taken));
        }
    }
    let mut all: Vec<Option<Called>> = records.drain(..).map(Some).collect();
    let taken = chosen.into_iter().map(|at| all[at?].take()).collect();
    records.extend(all.into_iter().flatten());
    taken
}

impl Marks {
    /// What new calls hang on a record of the base file does not count.
    fn of(graph: &Graph, users: &Users, identity: &Identity, called: &Called) -> Self {
        let own: HashSet<InstanceId> = called.own().collect();
        let (mut all, mut telling) = (Vec::new(), BTreeSet::new());
        for (node, instance) in called.own_nodes() {
            let is_outside = |user: &InstanceId| {
                !own.contains(user) && graph.is_of_base(*user) == graph.is_of_base(instance)
            };
            for user in users.of(instance).iter().map(|it| it.user()).filter(is_outside) {
                let uses = Some(users.of(user)).filter(|uses| uses.len() <= FEW);
                let classes =
                    uses.into_iter().flatten().map(|it| content(graph, &own, it.user(), 2));
                let mark = content(graph, &own, user, DEPTH)
                    .then(classes.sum::<Digest>())
                    .then(node.index());
                all.push(mark);
                telling.extend(identity.tells_apart(node).then_some(mark));
            }
        }
        Self { all: all.into_iter().sum(), telling }
    }
}

/// The values of an instance and of those below it, but for the record's `own`.
fn content(graph: &Graph, own: &HashSet<InstanceId>, instance: InstanceId, depth: usize) -> Digest {
    if own.contains(&instance) {
        return Digest::default();
    }
    let mut targets = Vec::new();
    for &cell in graph
        .store
        .row(instance)
        .iter()
        .filter(|&&cell| depth > 1 && graph.store.members(cell).len() <= FEW)
    {
        graph.store.each_reference(cell, &mut |target| {
            targets.push(content(graph, own, target, depth - 1))
        });
    }
    Digest::of_instance(graph, instance).then(targets.into_iter().sum::<Digest>())
}
