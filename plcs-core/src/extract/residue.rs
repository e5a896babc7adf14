//! Finds what recognised instances hold beyond their templates' paths, so that lines can add it.
//!
//! That is real text where a path says `'/IGNORE'`, a value where it sets none, and further members.

use super::keys::Keys;
use super::order::Makers;
use super::{Extraction, RecordId};
use crate::graph::Graph;
use crate::part21::value_text;
use crate::recognise::{Constant, Found, Key, Share, Spot};
use crate::report::{Code, Finding};
use crate::schema::{Collection, SlotId};
use crate::store::{Cell, InstanceId};
use crate::system::parallel;
use crate::template::pattern::{Fill, IGNORED, Node, Pattern, Term};
use crate::value::Label;
use hashbrown::{HashMap, HashSet};
use plcs_base::wording::excerpt;

/// A line that sets an attribute of an instance that a call has made, or adds a member.
pub(crate) struct Amendment {
    pub instance: InstanceId,
    pub label: Label,
    pub slot: SlotId,
    pub value: Cell,
}

/// A node of an occurrence.
#[derive(Clone, Copy)]
struct Site<'a> {
    pattern: &'a Pattern,
    found: &'a Found,
    node: Spot,
    share: Share,
}

impl Extraction<'_> {
    /// Fills in `amendments`. Returns warnings of what neither they nor entity lines can hold.
    pub(super) fn find_residue(&mut self, makers: &mut Makers, keys: &Keys) -> Vec<Finding> {
        let (graph, mut warnings) = (self.graph, self.sift_entities());
        let merged =
            RecordId::below(self.calls.len()).filter(|&call| self.calls[call].found.is_merged());
        let shares = merged.flat_map(|call| self.sites(call)).map(|site| site.share);
        let items: HashSet<Share> = shares.filter(|share| share.item.is_some()).collect();
        let (mut residues, mut kept, mut extras) = (Vec::new(), HashMap::new(), Vec::new());
        let mut seen = vec![false; graph.store.len()];
        for (call, is_plain) in RecordId::each(self.plain_calls()) {
            for site in self.sites_where(call, |node| !is_plain || node.is_shared()) {
                let (node, Share { instance, item }) = (&site.pattern.nodes[site.node], site.share);
                let first = !std::mem::replace(&mut seen[instance], true);
                if node.is_shared() && !first && item.is_none() {
                    continue;
                }
                site.find_extras(graph, first.then_some(&items), &mut extras);
                for (slot, value) in extras.drain(..) {
                    // Copies of a keyed instance become one, which has room for one value.
                    let member = node.slots[slot].slot.domain.bounds.map(|_| value);
                    let becomes_one = node.is_shared() || keys.originals.contains_key(&instance);
                    match kept.try_insert((keys.original(instance), item, slot, member), value) {
                        Err(earlier) if *earlier.entry.get() != value => {
                            warnings.push(lost(graph, instance, slot, value))
                        }
                        Err(_) if becomes_one => {}
                        _ => residues.push((call, site.node, slot, value)),
                    }
                }
            }
        }
        self.amendments.clear();
        let (mut labels, mut copies) = (HashMap::new(), HashMap::<InstanceId, u32>::new());
        for (call, node, slot, value) in residues {
            let instance = self.calls[call].found.at(node).target();
            let (call, node) = self.handle(call, node, makers);
            let label = *labels.entry((call, node)).or_insert_with(|| {
                let copy = copies.entry(instance).or_default();
                *copy += 1;
                let label = Label { copy: *copy, ..self.label(instance) };
                self.calls[call].binds.push((node, label));
                label
            });
            self.amendments.push(Amendment { instance, label, slot, value });
        }
        warnings.extend(self.hung_on_many(&items));
        warnings
    }

    /// Takes out what entity lines cannot hold, and says so.
    fn sift_entities(&mut self) -> Vec<Finding> {
        let (graph, mut findings) = (self.graph, Vec::new());
        self.entities.retain(|&index| {
            let shape = graph.shape(index);
            let repeats = |at: SlotId| shape.slot(shape.slots[at].name) != Some(at);
            let (held, what) = match shape.entity {
                _ if shape.entities.is_empty() => {
                    (false, "is a user-defined record, which calls cannot hold; it is left out")
                }
                _ if SlotId::below(shape.slots.len()).any(repeats) => (
                    false,
                    "has two attributes of one name, which calls cannot hold; it is left out",
                ),
                None => (
                    true,
                    "is a complex instance, which DEXlib's notation cannot hold; it is written as \
                     `Entity+Entity`, which only plcs reads",
                ),
                Some(_) => return true,
            };
            let message = format!("{} {what}", graph.describe(index));
            findings.push(graph.locate(index, Finding::warning(Code::NotExtracted, message)));
            held
        });
        findings
    }

    /// For each call, whether the instances that it has to itself hold just what its path gives them. Most do.
    fn plain_calls(&self) -> Vec<bool> {
        let is_plain = |at: usize| {
            let (call, mut extras) = (RecordId::new(at), Vec::new());
            let own = self.sites_where(call, |node| !node.is_shared());
            own.for_each(|site| site.find_extras(self.graph, None, &mut extras));
            extras.is_empty() && !self.calls[call].found.is_merged()
        };
        parallel::map(self.graph.store.len(), self.calls.len(), is_plain)
    }

    fn sites(&self, call: RecordId) -> impl Iterator<Item = Site<'_>> {
        self.sites_where(call, |_| true)
    }

    fn sites_where(
        &self,
        call: RecordId,
        is_wanted: impl Fn(&Node) -> bool,
    ) -> impl Iterator<Item = Site<'_>> {
        let (pattern, found) = (self.patterns[self.calls[call].pattern], &self.calls[call].found);
        found.instances().filter(move |&(spot, _)| is_wanted(&pattern.nodes[spot])).map(
            move |(node, _)| Site {
                pattern,
                found,
                node,
                share: found.share(pattern, self.graph, node),
            },
        )
    }

    /// An assignment with many items becomes many, and what else refers to it can name only one of them.
    fn hung_on_many(&self, items: &HashSet<Share>) -> Vec<Finding> {
        let mut counts = HashMap::<InstanceId, usize>::new();
        items.iter().for_each(|share| *counts.entry(share.instance).or_default() += 1);
        let mut named: Vec<InstanceId> = self
            .calls
            .iter()
            .filter(|_| !items.is_empty())
            .flat_map(|call| call.needs(self.graph))
            .collect();
        for &cell in self.entities.iter().flat_map(|&index| self.graph.store.row(index)) {
            self.graph.store.each_reference(cell, &mut |target| named.push(target));
        }
        let many = named.into_iter().filter_map(|instance| {
            Some((instance, counts.remove(&instance).filter(|&count| count > 1)?))
        });
        let warn = |(instance, count)| {
            let message = format!(
                "{} is written once for each of its {count} items, and what else refers to it \
                 names only the first",
                self.graph.describe(instance)
            );
            self.graph.locate(instance, Finding::warning(Code::NotExtracted, message))
        };
        many.map(warn).collect()
    }
}

impl Site<'_> {
    /// The members that lists and loops give an aggregate.
    #[inline]
    fn gathered(self, fill: &Fill) -> Vec<Cell> {
        let mut all = Vec::new();
        for &term in fill.terms.iter().filter(|_| self.node.round.is_none()) {
            match (term, self.pattern.list_of(term)) {
                (_, Some(list)) => all.extend_from_slice(self.found.members(list)),
                (Term::Node(node), _) if !self.found.nodes()[node].is_set() => {
                    all.extend(self.found.in_each_round(node.variable()))
                }
                _ => {}
            }
        }
        all
    }

    /// Whether a file has 0 for the minutes of an offset, which a `Timestamp` leaves out.
    #[inline]
    fn is_zero_offset(self, fill: &Fill, value: Cell) -> bool {
        Some(value) == Cell::small_integer(0)
            && matches!(fill.terms[..], [Term::Parameter { at, .. }] if self.pattern.template.is_part(at, plcs_base::dates::MINUTE_OFFSET))
    }

    /// Adds each attribute, with its value or one member, that the path would not give the instance.
    ///
    /// The items of an assignment that no occurrence has among its `items` go to the first that has one.
    #[inline]
    fn find_extras(
        self,
        graph: &Graph,
        items: Option<&HashSet<Share>>,
        extras: &mut Vec<(SlotId, Cell)>,
    ) {
        let (node, instance) = (&self.pattern.nodes[self.node], self.share.instance);
        for (slot, (fill, &value)) in SlotId::each(node.slots.iter().zip(graph.store.row(instance)))
        {
            let Some(bounds) = fill.slot.domain.bounds else {
                extras.extend(
                    (is_extra(fill, value) || self.is_zero_offset(fill, value))
                        .then_some((slot, value)),
                );
                continue;
            };
            let members = graph.store.members(value);
            let given = |term: Term| {
                self.pattern.variable(term).map(|var| self.found.values(self.node.round)[var])
            };
            match (&members[..], &fill.terms[..]) {
                ([], _) => continue,
                (&[member], &[term]) if given(term) == Some(member) => continue,
                _ => {}
            }
            let gathered = self.gathered(fill);
            let is_gathered: HashSet<Key> =
                gathered.iter().map(|&member| Key::new(graph, member)).collect();
            let explained = |at: usize, member: Cell| match self.share.item {
                Some(_) => items.is_none_or(|items| {
                    items.contains(&Share { instance, item: member.as_instance() })
                }),
                None if bounds.collection != Collection::Set => {
                    at < gathered.len()
                        + fill
                            .terms
                            .iter()
                            .filter(|&&term| given(term).is_none_or(Cell::is_set))
                            .count()
                }
                None => {
                    !gathered.is_empty() && is_gathered.contains(&Key::new(graph, member))
                        || fill.terms.iter().any(|&term| match term {
                            Term::Fixed(literal) => {
                                Constant::new(&graph.store, literal).matches(&graph.store, member)
                            }
                            _ => given(term) == Some(member),
                        })
                }
            };
            if self.share.item.is_none() || items.is_some() {
                extras.extend(
                    members
                        .iter()
                        .enumerate()
                        .filter(|&(at, &member)| !explained(at, member))
                        .map(|(_, &member)| (slot, member)),
                );
            }
        }
    }
}

fn lost(graph: &Graph, instance: InstanceId, slot: SlotId, value: Cell) -> Finding {
    let (name, value) =
        (graph.shape(instance).slots[slot].name, excerpt(&value_text(&graph.store, value)));
    let message = format!(
        "`{name}` of {} is {value}, but it repeats an instance that says otherwise; the value is \
         left out",
        graph.describe(instance)
    );
    graph.locate(instance, Finding::warning(Code::NotExtracted, message))
}

/// Whether a plain attribute holds something that the path would not give it.
#[inline]
fn is_extra(fill: &Fill, value: Cell) -> bool {
    match fill.terms[..] {
        [] => value.is_set() && value != Cell::DERIVED,
        [term @ Term::Fixed(_)] if value.is_set() => value != Cell::IGNORE && term == IGNORED,
        // A number that the path sets to 0 and the file leaves out.
        [term @ Term::Fixed(_)] => term != IGNORED,
        _ => false,
    }
}
