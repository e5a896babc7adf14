//! Finds what recognised instances hold beyond their templates' paths, so that lines can add it.
//!
//! That is real text where a path says `'/IGNORE'`, a value where it sets none, and further members.

use super::super::claims::Share;
use super::keys::Keys;
use super::order::Makers;
use super::{Extraction, Label};
use crate::part21::value_text;
use crate::store::Cell;
use crate::suggest::excerpt;
use crate::template::pattern::{Fill, IGNORED, Term};
use crate::{Code, Finding};
use hashbrown::{HashMap, HashSet};

/// A line that sets an attribute of an instance that a call has made, or adds a member.
pub(super) struct Amendment {
    pub label: Label,
    pub slot: usize,
    pub value: Cell,
}

impl Extraction<'_> {
    /// Fills in `amendments`. Returns warnings of what neither they nor entity lines can hold.
    pub(super) fn find_residue(&mut self, makers: &mut Makers, keys: &Keys) -> Vec<Finding> {
        let (graph, mut warnings) = (self.graph, self.sift_entities());
        let mut items = HashSet::new();
        for call in &self.calls {
            let pattern = &self.patterns[call.pattern];
            let assignments = (0..pattern.nodes.len()).filter(|&node| {
                pattern.nodes[node].split.is_some() && call.found.nodes[node].is_set()
            });
            items.extend(
                assignments
                    .map(|node| call.found.share(pattern, graph, node))
                    .filter(|share| share.item.is_some()),
            );
        }
        let (mut residues, mut shared_values) = (Vec::new(), HashMap::new());
        let mut shared_seen = vec![false; graph.store.len()];
        for (at, call) in self.calls.iter().enumerate() {
            let pattern = &self.patterns[call.pattern];
            for (position, (node, cell)) in pattern.nodes.iter().zip(&call.found.nodes).enumerate()
            {
                let Some(instance) = cell.as_instance() else { continue };
                let share = if node.split.is_some() {
                    call.found.share(pattern, graph, position)
                } else {
                    Share { instance, item: None }
                };
                let first = !std::mem::replace(&mut shared_seen[instance as usize], true);
                if node.scope != 0 && !first && share.item.is_none() {
                    continue;
                }
                for (slot, (fill, &value)) in
                    node.slots.iter().zip(graph.store.row(instance)).enumerate()
                {
                    let mut extra = |value: Cell| {
                        // Copies of a shared instance become one, which has room for one value.
                        let member = fill.slot.domain.bounds.map(|_| value);
                        let key = (keys.original(instance), share.item, slot, member);
                        match if node.scope == 0 && keys.originals.is_empty() {
                            None
                        } else {
                            shared_values.get(&key)
                        } {
                            Some(&kept) if kept != value => {
                                let lost = excerpt(&value_text(&graph.store, value));
                                let message = format!(
                                    "`{}` of {} is {lost}, but it repeats an instance that says otherwise; the value is left out",
                                    fill.slot.name,
                                    graph.describe(instance)
                                );
                                warnings.push(graph.locate(
                                    instance,
                                    Finding::warning(Code::NotExtracted, message),
                                ));
                            }
                            Some(_) if node.scope != 0 => {}
                            _ => {
                                shared_values.insert(key, value);
                                residues.push((at, position, slot, value));
                            }
                        }
                    };
                    if fill.slot.domain.bounds.is_none() {
                        if is_extra(fill, value) {
                            extra(value);
                        }
                    } else if share.item.is_none() || first {
                        let members = graph.store.members(value);
                        let explained = |member: &Cell| {
                            match share.item {
                            Some(_) => items.contains(&Share { instance, item: member.as_instance() }),
                            None => fill.terms.iter().any(|&term| match pattern.var(term) {
                                Some(var) => call.found.value(var) == *member,
                                None => matches!(term, Term::Fixed(literal) if super::super::program::Constant::new(graph, literal).matches(&graph.store, *member)),
                            }),
                        }
                        };
                        let ordered = fill.slot.domain.bounds.is_some_and(|bounds| {
                            bounds.collection != crate::schema::Collection::Set
                        });
                        let present = fill
                            .terms
                            .iter()
                            .filter(|&&term| {
                                pattern.var(term).is_none_or(|var| call.found.value(var).is_set())
                            })
                            .count();
                        let is_extra = |&(at, member): &(usize, &Cell)| {
                            if ordered { at >= present } else { !explained(member) }
                        };
                        members
                            .iter()
                            .enumerate()
                            .filter(is_extra)
                            .for_each(|(_, &member)| extra(member));
                    }
                }
            }
        }
        self.amendments.clear();
        let (mut labels, mut copies) = (HashMap::new(), HashMap::<u32, u32>::new());
        for (call, node, slot, value) in residues {
            let instance = self.calls[call].found.nodes[node].payload();
            let (call, node) = self.handle(call, node, makers);
            let label = *labels.entry((call, node)).or_insert_with(|| {
                let copy = copies.entry(instance).or_default();
                *copy += 1;
                self.calls[call].binds.push((node, Label { instance, copy: *copy }));
                Label { instance, copy: *copy }
            });
            self.amendments.push(Amendment { label, slot, value });
        }
        warnings.extend(self.hung_on_many(&items));
        warnings
    }

    /// An assignment with many items becomes many, and what else refers to it can name only one of them.
    fn hung_on_many(&self, items: &HashSet<Share>) -> Vec<Finding> {
        let mut counts = HashMap::<u32, usize>::new();
        items.iter().for_each(|share| *counts.entry(share.instance).or_default() += 1);
        let mut named: Vec<u32> = self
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
                "{} is written once for each of its {count} items, and what else refers to it names only the first",
                self.graph.describe(instance)
            );
            self.graph.locate(instance, Finding::warning(Code::NotExtracted, message))
        };
        many.map(warn).collect()
    }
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
