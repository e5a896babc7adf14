//! The index from an identifier to the instances that have it.

use super::Digest;
use crate::graph::Graph;
use crate::schema::id;
use crate::store::{Cell, InstanceId};
use hashbrown::{HashMap, HashSet};
use plcs_base::notation::spells_absent;

/// The attributes in which an instance may hold an identifier of its own, the best first.
pub(super) const OWN: [&str; 3] = ["id", "name", "last_name"];

/// So many holders of one kind are enough to say that there are several, and to list them.
const KEPT: usize = 6;

/// An instance has the identifiers that are assigned to it, and those in its [`OWN`] attributes.
/// A version also has its product's followed by its own, as in `GB-340 C`.
#[derive(Default)]
pub(crate) struct Identifiers {
    /// The instances before this one have been seen.
    indexed: usize,
    holders: HashMap<String, Vec<InstanceId>>,
    /// The holders that `holders` has no room for.
    others: HashSet<(Digest, InstanceId)>,
    of_products: HashMap<InstanceId, Vec<Cell>>,
    /// The identifiers that a further kind of instance has gained, until they are taken.
    pub news: Vec<String>,
}

impl Identifiers {
    /// Sees the instances below `len` that it has not seen yet.
    pub fn catch_up(&mut self, graph: &Graph, len: usize) {
        let unseen = (self.indexed..len).map(InstanceId::new);
        self.indexed = len;
        self.see(graph, unseen.map(|instance| (instance, None)));
    }

    /// Sees instances, perhaps again. An assignment may come with items that are not stored yet.
    pub fn see<'i>(
        &mut self,
        graph: &Graph,
        instances: impl Iterator<Item = (InstanceId, Option<&'i [Cell]>)>,
    ) {
        let own: Vec<_> =
            graph.shapes.iter().map(|shape| OWN.map(|name| shape.slot(name))).collect();
        let mut given = Vec::new();
        for (instance, items) in instances {
            let (row, slots) = (graph.store.row(instance), own[graph.store.kind(instance)]);
            given.extend(slots.into_iter().flatten().map(|slot| (instance, row[slot])));
            let attribute = |name| graph.attribute(instance, id::IDENTIFICATION_ASSIGNMENT, name);
            if let Some(identifier) = attribute("identifier") {
                let stored = graph.store.members(attribute("items").unwrap_or(Cell::UNSET));
                let items = items.unwrap_or(&stored).iter().filter_map(|item| item.as_instance());
                given.extend(items.map(|item| (item, identifier)));
            }
        }
        given.retain(|&(_, cell)| telling(graph, cell).is_some());
        for &(product, cell) in
            given.iter().filter(|&&(holder, _)| graph.shape(holder).is(id::PRODUCT))
        {
            let known = self.of_products.entry(product).or_default();
            known.extend((known.len() < 2 * KEPT && !known.contains(&cell)).then_some(cell));
        }
        for (holder, cell) in given {
            let text = telling(graph, cell).unwrap_or_default();
            self.add(graph, holder, text);
            let product = product_of(graph, holder).and_then(|it| self.of_products.get(&it));
            for first in product.cloned().unwrap_or_default() {
                let first = telling(graph, first).unwrap_or_default();
                self.add(graph, holder, &format!("{first} {text}"));
            }
        }
    }

    /// The first few of each kind.
    pub fn holders(&self, identifier: &str) -> &[InstanceId] {
        self.holders.get(identifier).map_or(&[], |holders| holders)
    }

    pub fn has(&self, instance: InstanceId, identifier: &str) -> bool {
        self.holders(identifier).contains(&instance)
            || self.others.contains(&(identifier.into(), instance))
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &[InstanceId])> {
        self.holders.iter().map(|(identifier, holders)| (&**identifier, &**holders))
    }

    fn add(&mut self, graph: &Graph, holder: InstanceId, identifier: &str) {
        let (holders, kind) =
            (self.holders.entry_ref(identifier).or_default(), graph.store.kind(holder));
        let alike = holders.iter().filter(|&&other| graph.store.kind(other) == kind).count();
        if alike < KEPT && !holders.contains(&holder) {
            holders.push(holder);
            self.news.extend((alike == 0).then(|| identifier.to_lowercase()));
        } else if alike >= KEPT {
            self.others.insert((identifier.into(), holder));
        }
    }
}

/// Text that is no placeholder.
pub(super) fn telling(graph: &Graph, cell: Cell) -> Option<&str> {
    (cell != Cell::IGNORE).then(|| graph.store.as_text(cell))?.filter(|text| !spells_absent(text))
}

pub(super) fn product_of(graph: &Graph, version: InstanceId) -> Option<InstanceId> {
    graph.attribute(version, id::PRODUCT_VERSION, "of_product")?.as_instance()
}
