//! Gives out the loose branches: what hangs on an instance that several occurrences may have.

use super::claims::Share;
use super::evidence::{Deviation, Evidence, Score};
use super::explore::Explorer;
use super::found::Draft;
use super::frame::{Fact, Frame, Reading};
use super::pairing::{Offered, Pair, Rivalry, Taker, pair, share};
use super::program::{Branch, BranchId, PRESENT, Program, UNBOUND};
use super::solve::{Doubt, KEPT, Other, bound};
use crate::store::{Cell, InstanceId};
use crate::template::pattern::{NodeId, Pattern};
use crate::template::{ParameterId, ParameterSet, Tie, Variable};
use hashbrown::HashMap;
use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

/// The instance that a branch hangs on, and the values that it must have in common with an occurrence.
type Key = (Option<InstanceId>, Vec<Cell>);

pub(super) struct Dealer<'d, 'a> {
    explorer: &'d mut Explorer<'a>,
    /// What has been given out: to which occurrence, and for which branch.
    pub taken: HashMap<Share, (usize, Option<BranchId>)>,
    /// For each branch and anchor, what it offers by the values that tie it to an occurrence.
    stock: HashMap<(BranchId, Option<InstanceId>), HashMap<Vec<Cell>, Stock>>,
    /// One for each branch.
    terms: Vec<Terms>,
}

/// What holds for a branch in every occurrence.
#[derive(Default)]
struct Terms {
    /// The variables that the root's tree has a value for too.
    joins: Vec<Variable>,
    /// A node of the root's tree that the path makes near it, and whether that is made first.
    pivot: Option<(NodeId, bool)>,
    tie: Option<Tie>,
}

#[derive(Default)]
struct Stock {
    /// The best first, and then in the order of the file.
    left: VecDeque<Rc<Item>>,
    /// Those that have been passed over because they were taken.
    gone: Vec<Rc<Item>>,
}

/// One instance, in its best reading.
struct Item {
    share: Share,
    pool: Rc<[Reading]>,
    reading: usize,
    score: Score,
    doubt: Doubt,
}

impl<'d, 'a> Dealer<'d, 'a> {
    pub fn new(explorer: &'d mut Explorer<'a>) -> Self {
        let terms = terms(explorer.pattern, explorer.program);
        Self { explorer, taken: HashMap::new(), stock: HashMap::new(), terms }
    }

    /// Whether the root of one draft could be a loose branch of another.
    pub fn roots_are_on_offer(&mut self, drafts: &[Draft]) -> bool {
        let (pattern, program) = (self.explorer.pattern, self.explorer.program);
        let is_like_the_root = |id: &&BranchId| {
            pattern.nodes[program.branches[**id].head].entity == pattern.nodes[program.root].entity
        };
        program.loose.iter().filter(is_like_the_root).any(|&id| {
            drafts.iter().any(|draft| {
                let anchor = program.branches[id]
                    .anchor
                    .and_then(|(anchor, _)| draft.values[anchor].as_instance());
                let pool = self.explorer.pool(id, anchor);
                pool.binary_search_by_key(&Some(draft.root.instance), |reading| {
                    reading.head.map(|(_, instance)| instance)
                })
                .is_ok()
            })
        })
    }

    /// Completes the drafts at the positions `takers`, and marks those as lost that cannot be.
    pub fn deal(&mut self, drafts: &mut [Draft], takers: std::ops::Range<usize>) {
        let program = self.explorer.program;
        for &id in program.loose {
            let branch = &program.branches[id];
            let mut groups = BTreeMap::<Key, Vec<usize>>::new();
            for at in takers.clone() {
                let values = &drafts[at].values;
                let anchor = branch.anchor.map(|(anchor, _)| values[anchor].as_instance());
                if !drafts[at].is_lost && anchor != Some(None) && self.may_have(branch, values) {
                    let joins = self.terms[id].joins.iter().map(|&variable| values[variable]);
                    groups.entry((anchor.flatten(), joins.collect())).or_default().push(at);
                } else if branch.block.is_none() {
                    drafts[at].is_lost = true;
                }
            }
            for (key, group) in groups {
                self.deal_among(id, &key, &group, drafts);
            }
        }
    }

    /// Whether nothing says that the branch's block is absent.
    fn may_have(&self, branch: &Branch, values: &[Cell]) -> bool {
        let program = self.explorer.program;
        let is_absent = |at| {
            values[program.argument(at)] == Cell::UNSET
                || self.explorer.pin(program.argument(at)) == Some(Cell::UNSET)
        };
        branch.block.is_none_or(|block| {
            values[block] != Cell::UNSET && !program.guard(block).iter().any(is_absent)
        })
    }

    fn deal_among(&mut self, id: BranchId, key: &Key, group: &[usize], drafts: &mut [Draft]) {
        let branch = &self.explorer.program.branches[id];
        // What a nested call with a constraint makes can serve every occurrence.
        let is_shared = self.explorer.pattern.nodes[branch.head].is_shared();
        let is_one_of_many = group.len() == 1
            && !self.taken.is_empty()
            && self.taken.contains_key(&drafts[group[0]].root);
        let (items, contested) =
            self.take_stock(id, key, if is_shared { 1 } else { group.len() }, is_one_of_many);
        let times = self.times(id, &items);
        let offers: Vec<Offered> = items
            .iter()
            .enumerate()
            .map(|(at, item)| Offered {
                instance: item.share.instance,
                time: times.as_ref().map_or(0, |times| times[at][0]),
            })
            .collect();
        let slack = times.iter().flatten().map(|[start, end]| end - start).max();
        let takers: Vec<Taker> =
            group.iter().map(|&at| self.taker(id, &drafts[at], slack)).collect();
        let follows = self.terms[id].pivot.is_none_or(|(_, follows)| follows);
        let everything: Vec<usize> = (0..items.len()).collect();
        let (pairs, circles) = match is_shared {
            true => (share(&takers, &offers, follows), vec![everything.clone()]),
            false => {
                let pairing = pair(&takers, &offers, follows);
                (pairing.pairs, pairing.circles)
            }
        };
        let program = self.explorer.program;
        let spread = |circle: &Vec<usize>| {
            Spread::of(
                program,
                circle.iter().map(|&at| (&*items[at], times.as_ref().map(|times| times[at]))),
            )
        };
        let (circles, whole): (Vec<Spread>, _) =
            (circles.iter().map(spread).collect(), OnceCell::new());
        for (&at, Pair { offer, rivalry }) in group.iter().zip(pairs) {
            let item =
                offer.map(|offer| &*items[offer]).filter(|item| self.give(item, &mut drafts[at]));
            match item {
                Some(item) if !is_shared => _ = self.taken.insert(item.share, (at, Some(id))),
                Some(_) => {}
                None => self.go_without(branch, key.0, &mut drafts[at]),
            }
            let spread = match rivalry {
                Rivalry::Circle(circle) => &circles[circle],
                Rivalry::Open => whole.get_or_init(|| spread(&everything)),
                Rivalry::Shut => continue,
            };
            self.doubt(
                id,
                spread,
                rivalry == Rivalry::Open && group.len() > items.len(),
                &mut drafts[at],
            );
        }
        self.doubt_rival_branches(id, &contested, group, drafts);
    }

    /// The best items that are left, enough for `wanted` and all that are as good; and as good ones that others have.
    ///
    /// Where occurrences come `one_by_one`, only so many are looked at, which keeps the work linear.
    fn take_stock(
        &mut self,
        id: BranchId,
        (anchor, joins): &Key,
        wanted: usize,
        one_by_one: bool,
    ) -> (Vec<Rc<Item>>, Vec<Rc<Item>>) {
        if !self.stock.contains_key(&(id, *anchor)) {
            let sorted = self.sort_pool(id, *anchor);
            self.stock.insert((id, *anchor), sorted);
        }
        let Some(stock) = self.stock.get_mut(&(id, *anchor)).and_then(|all| all.get_mut(joins))
        else {
            return Default::default();
        };
        let mut items: Vec<Rc<Item>> = Vec::new();
        while let Some(item) = stock.left.front() {
            let is_worse = items.get(wanted - 1).is_some_and(|last| item.score < last.score);
            if is_worse || one_by_one && items.len() == KEPT {
                break;
            }
            let list =
                if self.taken.contains_key(&item.share) { &mut stock.gone } else { &mut items };
            list.extend(stock.left.pop_front());
        }
        items.iter().rev().for_each(|item| stock.left.push_front(item.clone()));
        let least = items.get(wanted - 1).map_or(Score::LOWEST, |last| last.score);
        let recent = stock.gone.iter().rev().take(if one_by_one { KEPT } else { usize::MAX });
        let contested = recent.filter(|item| item.score >= least).cloned().collect();
        items.sort_by_key(|item| item.share.instance);
        (items, contested)
    }

    fn sort_pool(&mut self, id: BranchId, anchor: Option<InstanceId>) -> HashMap<Vec<Cell>, Stock> {
        let (program, pool) = (self.explorer.program, self.explorer.pool(id, anchor));
        let mut sorted = HashMap::<Vec<Cell>, Vec<Item>>::new();
        let mut order: Vec<usize> = (0..pool.len()).collect();
        order.sort_by_key(|&at| (pool[at].head, Reverse(pool[at].score)));
        for at in order {
            let (reading, Some((_, instance))) = (&pool[at], pool[at].head) else { continue };
            let value = |&variable: &Variable| {
                reading.facts.iter().find(|fact| fact.0 == variable).map_or(UNBOUND, |fact| fact.1)
            };
            let items = sorted.entry(self.terms[id].joins.iter().map(value).collect()).or_default();
            // Whatever is shared was made for some occurrence, so a default is no likelier than the rest.
            let score = match self.explorer.pattern.nodes[program.branches[id].head].is_shared() {
                true => reading.score.without_order().without(Evidence::Default),
                false => reading.score.without_order(),
            };
            match items.last_mut().filter(|best| best.share.instance == instance) {
                Some(best) => {
                    let [own, other] =
                        [&pool[best.reading], reading].map(|reading| arguments(program, reading));
                    let changes =
                        ParameterId::each(other).filter(|&(at, value)| value != own[at]).collect();
                    best.doubt.add(Other { changes, is_tie: score == best.score });
                }
                None => {
                    let share = self.explorer.share(&program.branches[id], instance, anchor);
                    items.push(Item {
                        share,
                        pool: pool.clone(),
                        reading: at,
                        score,
                        doubt: Doubt::default(),
                    });
                }
            }
        }
        let stock = |(joins, mut items): (Vec<Cell>, Vec<Item>)| {
            items.sort_by_key(|item| Reverse(item.score));
            (joins, Stock { left: items.into_iter().map(Rc::new).collect(), gone: Vec::new() })
        };
        sorted.into_iter().map(stock).collect()
    }

    /// When each item is, from its earliest to its latest, if the branch's date is tied to others and all have it.
    fn times(&self, id: BranchId, items: &[Rc<Item>]) -> Option<Vec<[i64; 2]>> {
        let (tie, explorer) = (self.terms[id].tie.as_ref()?, &self.explorer);
        let time = |item: &Rc<Item>| {
            tie.date.span(
                &explorer.population.graph.store,
                &arguments(explorer.program, &item.pool[item.reading]),
                tie.is_zoned,
            )
        };
        items.iter().map(time).collect()
    }

    /// `slack` is the longest that an item's time may last, if they have times.
    fn taker(&self, id: BranchId, draft: &Draft, slack: Option<i64>) -> Taker {
        let (Terms { pivot, tie, .. }, explorer) = (&self.terms[id], &self.explorer);
        let pivot = pivot
            .and_then(|(node, _)| draft.values[node].as_instance())
            .unwrap_or(draft.root.instance);
        let (mut allows, mut might_allow) = ([i64::MIN, i64::MAX], [i64::MIN, i64::MAX]);
        let arguments = &draft.values[explorer.program.arguments.clone()];
        if let Some((tie, slack)) = tie.as_ref().zip(slack) {
            for (other, is_earlier) in &tie.others {
                let narrow = |[from, to]: [i64; 2], span: Option<[i64; 2]>| match span {
                    Some([start, _]) if *is_earlier => [from.max(start - slack), to],
                    Some([_, end]) => [from, to.min(end)],
                    None => [from, to],
                };
                let span = other.span(&explorer.population.graph.store, arguments, tie.is_zoned);
                let widest = draft
                    .spans
                    .iter()
                    .find(|(year, _)| *year == other.year())
                    .map(|&(_, span)| span);
                allows = narrow(allows, span);
                might_allow = narrow(
                    might_allow,
                    if (draft.doubt.parameters & other.parameters()).is_empty() {
                        span
                    } else {
                        widest
                    },
                );
            }
        }
        Taker { pivot, allows: allows[0]..=allows[1], might_allow: might_allow[0]..=might_allow[1] }
    }

    fn give(&self, item: &Item, draft: &mut Draft) -> bool {
        let mut frame = Frame::holding(std::mem::take(&mut draft.values));
        let fits = frame.accept(
            self.explorer.program,
            &self.explorer.population.graph.store,
            &item.pool[item.reading].facts,
        );
        draft.values = frame.values;
        if fits {
            draft.score += item.score;
            draft.doubt.merge(&item.doubt);
        }
        fits
    }

    fn go_without(&mut self, branch: &Branch, anchor: Option<InstanceId>, draft: &mut Draft) {
        let (pattern, program) = (self.explorer.pattern, self.explorer.program);
        let Some(block) = branch.block else {
            match anchor.filter(|&anchor| self.explorer.is_omitted(branch, anchor)) {
                Some(anchor) => {
                    draft.values[program.note(Deviation::NoPlaceholder)] = Cell::instance(anchor)
                }
                None => draft.is_lost = true,
            }
            return;
        };
        // A block is there whole or not at all, so what has been found of it goes too.
        let (guard, mut shown) = (program.guard(block), ParameterSet::EMPTY);
        for (id, node) in NodeId::each(&pattern.nodes)
            .filter(|_| draft.values[block] == PRESENT)
            .collect::<Vec<_>>()
        {
            match node.guard.is_some_and(|own| (own | program.least).contains_all(guard)) {
                true => draft.values[id] = UNBOUND,
                false if draft.values[id] != UNBOUND => shown |= node.parameters(),
                false => {}
            }
        }
        if draft.values[block] == PRESENT {
            let hidden =
                ParameterId::below(program.arguments.len()).filter(|&at| !shown.contains(at));
            hidden.for_each(|at| draft.values[program.argument(at)] = UNBOUND);
        }
        let inner = program.each_block().filter(|(_, inner)| inner.contains_all(guard));
        inner.for_each(|(block, _)| draft.values[block] = Cell::UNSET);
    }

    /// Notes what an occurrence would have been with another item of `spread`, or with none if it `may_lack` one.
    fn doubt(&self, id: BranchId, spread: &Spread, may_lack: bool, draft: &mut Draft) {
        let (program, branch) = (self.explorer.program, &self.explorer.program.branches[id]);
        let own = |at: ParameterId| bound(draft.values[program.argument(at)]);
        let other = |at: ParameterId| {
            let values = spread
                .values
                .get(at.index())?
                .iter()
                .flatten()
                .copied()
                .chain(may_lack.then_some(Cell::UNSET));
            values.into_iter().find(|&value| value != own(at)).map(|value| (at, value))
        };
        let joined: ParameterSet = self.terms[id]
            .joins
            .iter()
            .filter_map(|&variable| program.parameter(variable))
            .collect();
        let changes = (branch.parameters - joined).iter().filter_map(other).collect();
        draft.doubt.add(Other { changes, is_tie: true });
        draft.doubt.parameters |= spread.open;
        draft.spans.extend(
            self.terms[id]
                .tie
                .as_ref()
                .zip(spread.span)
                .filter(|_| !draft.doubt.parameters.is_empty())
                .map(|(tie, span)| (tie.date.year(), span)),
        );
    }

    /// An item that another branch has, and that suits this one as well, leaves both in doubt.
    fn doubt_rival_branches(
        &self,
        id: BranchId,
        contested: &[Rc<Item>],
        group: &[usize],
        drafts: &mut [Draft],
    ) {
        let program = self.explorer.program;
        let branch = &program.branches[id];
        let is_open = |item: &&Rc<Item>| {
            let Some(&(holder, by)) = self.taken.get(&item.share) else { return false };
            match by.map(|other| &program.branches[other]) {
                Some(other) => other.literals <= branch.literals,
                // It is another occurrence's root, and not this one's own.
                None => group != [holder],
            }
        };
        let open: Vec<&Item> = contested.iter().filter(is_open).map(Rc::as_ref).collect();
        if open.is_empty() {
            return;
        }
        let spread = Spread::of(program, open.iter().map(|&item| (item, None)));
        for &at in group {
            self.doubt(id, &spread, false, &mut drafts[at]);
        }
        for item in open {
            let (holder, by) = self.taken[&item.share];
            let parameters = by
                .filter(|&other| other != id)
                .map(|other| program.branches[other].parameters)
                .unwrap_or_default();
            let other = Other {
                changes: parameters.iter().map(|at| (at, Cell::UNSET)).collect(),
                is_tie: true,
            };
            drafts[holder].doubt.parameters |= parameters;
            if by.is_some_and(|other| program.branches[other].block.is_some()) {
                drafts[holder].doubt.add(other);
            }
        }
    }
}

/// How some items differ.
struct Spread {
    /// For each parameter, its first two different values. Empty if there are no items.
    values: Vec<[Option<Cell>; 2]>,
    /// The parameters that one of several items is itself in doubt of.
    open: ParameterSet,
    span: Option<[i64; 2]>,
}

impl Spread {
    fn of<'i>(
        program: &Program,
        items: impl Iterator<Item = (&'i Item, Option<[i64; 2]>)>,
    ) -> Self {
        let mut spread = Self { values: Vec::new(), open: ParameterSet::EMPTY, span: None };
        for (item, time) in items {
            spread.values.resize(program.arguments.len(), [None; 2]);
            for (known, value) in
                spread.values.iter_mut().zip(arguments(program, &item.pool[item.reading]))
            {
                if *known[0].get_or_insert(value) != value {
                    known[1].get_or_insert(value);
                }
            }
            spread.open |= item.doubt.parameters;
            spread.span = time.map(|[start, end]| {
                spread.span.map_or([start, end], |[first, last]| [first.min(start), last.max(end)])
            });
        }
        spread
    }
}

fn arguments(program: &Program, reading: &Reading) -> Vec<Cell> {
    let mut arguments = vec![Cell::UNSET; program.arguments.len()];
    for &Fact(variable, value) in &reading.facts {
        program.parameter(variable).into_iter().for_each(|at| arguments[at] = value);
    }
    arguments
}

fn terms(pattern: &Pattern, program: &Program) -> Vec<Terms> {
    let mut all: Vec<Terms> = program.branches.iter().map(|_| Terms::default()).collect();
    let is_loose =
        |node: &NodeId| program.loose.iter().any(|&id| program.branches[id].nodes.contains(node));
    let is_sure = |node: &NodeId| pattern.nodes[*node].runs(program.least);
    let variables = |node: NodeId| {
        pattern.nodes[node]
            .terms()
            .filter_map(|term| pattern.variable(term))
            .chain([node.variable()])
    };
    let rooted: Vec<NodeId> =
        program.order.iter().copied().filter(|node| !is_loose(node) && is_sure(node)).collect();
    let mut known = rooted.clone();
    for &id in program.loose {
        let branch = &program.branches[id];
        let sure = branch
            .nodes
            .iter()
            .filter(|&&node| pattern.nodes[node].guard == pattern.nodes[branch.head].guard);
        let is_join = |variable: &Variable| {
            branch.anchor.is_none_or(|(anchor, _)| anchor != *variable)
                && known.iter().any(|&node| variables(node).any(|other| other == *variable))
        };
        let mut joins: Vec<Variable> =
            sure.flat_map(|&node| variables(node)).filter(is_join).collect();
        joins.sort_unstable();
        joins.dedup();
        // A shared instance stands where it was first made, and an assignment may have been merged with others.
        let scope = pattern.calls[pattern.nodes[branch.head].scope].outer;
        let scope = if pattern.nodes[branch.head].is_shared() {
            scope
        } else {
            pattern.nodes[branch.head].scope
        };
        let near = rooted.iter().copied().filter(|&node| pattern.nodes[node].scope == scope);
        let pivot = near.min_by_key(|&node| {
            (
                pattern.nodes[node].split.is_some(),
                node > branch.head,
                node.index().abs_diff(branch.head.index()),
            )
        });
        let parameters = known
            .iter()
            .fold(ParameterSet::EMPTY, |all, &node| all | pattern.nodes[node].parameters());
        all[id] = Terms {
            joins,
            pivot: pivot.map(|node| (node, node < branch.head)),
            tie: program.chronology.tie(branch.parameters, parameters),
        };
        known.extend(branch.nodes.iter().filter(|node| is_sure(node)));
    }
    all
}
