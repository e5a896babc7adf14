//! Adds to one data set what another has beyond it. Instances are copied as they are, so nothing is lost.

use super::pairing::{Pairing, Strictness};
use super::units::{Side, Source, Tag, UnitId, Units};
use crate::data_set::DataSet;
use crate::graph::Graph;
use crate::recognise::Share;
use crate::report::{Code, Error, Finding, Report, limits};
use crate::schema::{Collection, SlotId};
use crate::store::{Cell, InstanceId, Store, View};
use crate::template::Catalogue;
use hashbrown::{HashMap, HashSet};
use plcs_base::wording::{excerpt, listed};
use std::collections::VecDeque;

/// What becomes of the other data set.
struct Plan {
    /// For each of its instances, the one that it is here, or will be.
    places: Vec<InstanceId>,
    copied: Vec<InstanceId>,
    /// The items of assignments with many, where a record here stands for them already.
    known: HashSet<Share>,
    /// The values that its instances have beyond those here.
    amendments: Vec<(InstanceId, SlotId, Cell)>,
}

impl DataSet {
    /// Adds the records of `other` that this data set lacks, as `plcs merge` does, and likewise the
    /// instances that no template of `catalogue` explains. What is here keeps its numbers.
    ///
    /// # Errors
    ///
    /// If both have a record with one key or identifier and different values. The findings have their
    /// places in `other`, and nothing is changed.
    pub fn merge(&mut self, other: &DataSet, catalogue: &Catalogue) -> Result<(), Error> {
        let plan = {
            let files = super::extractions([self, other], catalogue);
            let (units, pairing) = super::compare(&files, Strictness::Keys);
            let conflicts = units.ids(Side::New).filter_map(|new| conflict(&units, &pairing, new));
            let conflicts = Report::sorted(conflicts.collect());
            if !conflicts.is_valid() {
                return Err(conflicts.into());
            }
            Plan::new(&units, &pairing)
        };
        plan.carry_out(&mut self.graph, &other.graph).map_err(|fault| Error::invalid([fault]))?;
        self.take_as_read();
        Ok(())
    }
}

fn conflict(units: &Units, pairing: &Pairing, new: UnitId) -> Option<Finding> {
    let old = pairing.partner(new).filter(|_| !pairing.is_same(units, new))?;
    let shown = |value: Option<String>| {
        value.map_or("absent".to_owned(), |it| format!("'{}'", excerpt(&it)))
    };
    let differences = units.differences(pairing, old, new).into_iter().map(|(name, values)| {
        let [there, here] = values.map(shown);
        format!("`{name}` is {there} there and {here} here")
    });
    let message = format!(
        "{} '{}' conflicts with #{} of the data that it is merged into: {}",
        units.subject(new),
        excerpt(&units.title(new)),
        units.graph(Side::Old).store.number(units.instance(old)),
        listed(differences, "and"),
    );
    Some(
        units.graph(Side::New).locate(units.instance(new), Finding::error(Code::Conflict, message)),
    )
}

impl Plan {
    fn new(units: &Units, pairing: &Pairing) -> Self {
        let (file, graph) = (units.file(Side::New), units.graph(Side::New));
        let mut places: Vec<Option<InstanceId>> = vec![None; graph.store.len()];
        let (mut known, mut needed, mut amendments) =
            (HashSet::new(), Vec::<(Tag, InstanceId)>::new(), Vec::new());
        for new in units.ids(Side::New) {
            let partner = pairing.partner(new);
            let merged = units.call(new).filter(|(_, found)| found.is_merged());
            match (partner, &units[new].source) {
                (None, &Source::Amendment(at)) => amendments.push(&file.amendments[at]),
                // It may share an assignment with a record that is here.
                (None, _) => needed.extend(merged.into_iter().flat_map(|_| units.instances(new))),
                (Some(old), _) => {
                    counterparts(units, old, new)
                        .for_each(|(own, its)| places[file.original(own)] = Some(its));
                    known.extend(merged.into_iter().flat_map(|(pattern, found)| {
                        let shares = found
                            .instances()
                            .map(move |(spot, _)| found.share(pattern, graph, spot));
                        shares.filter(|share| share.item.is_some())
                    }));
                }
            }
        }
        needed.into_iter().for_each(|(_, instance)| places[instance] = None);
        let place = |instance: InstanceId| places[instance].or(places[file.original(instance)]);
        amendments.retain(|amendment| place(amendment.instance).is_some());
        let (first, mut copied) = (units.graph(Side::Old).store.len(), Vec::new());
        let places = graph.store.instances().map(|instance| {
            place(instance).unwrap_or_else(|| {
                copied.push(instance);
                InstanceId::new(first + copied.len() - 1)
            })
        });
        Self {
            places: places.collect(),
            copied,
            known,
            amendments: amendments.iter().map(|it| (it.instance, it.slot, it.value)).collect(),
        }
    }

    fn carry_out(&self, graph: &mut Graph, other: &Graph) -> Result<(), Finding> {
        let (mark, from, mut row) = (graph.store.mark(), &other.store, Vec::new());
        let mut kinds = vec![None; from.kind_names().len()];
        for &instance in &self.copied {
            row.clear();
            for (slot, &cell) in SlotId::each(from.row(instance)) {
                let is_set = is_set(other, instance, slot);
                row.push(match from.view(cell) {
                    View::List(members) if is_set => {
                        let is_new = |it: &&Cell| {
                            !self.known.contains(&Share { instance, item: it.as_instance() })
                        };
                        self.copy_set(
                            &mut graph.store,
                            from,
                            Vec::new(),
                            members.iter().filter(is_new),
                        )
                    }
                    _ => self.copy(&mut graph.store, from, cell),
                });
            }
            let kind = from.kind(instance);
            let kind =
                *kinds[kind].get_or_insert_with(|| graph.adopt_kind(&from.kind_names()[kind]));
            graph.store.push(kind, &row);
        }
        let mut amended = Vec::new();
        for lines in self.amendments.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let (source, slot, value) = lines[0];
            let (store, instance) = (&mut graph.store, self.places[source]);
            let (mut members, more) = (
                store.members(store.row(instance)[slot]).to_vec(),
                lines.iter().map(|line| &line.2),
            );
            let cell = if is_set(other, source, slot) {
                self.copy_set(store, from, members, more)
            } else if other.shape(source).slots[slot].domain.bounds.is_some() {
                members.extend(more.map(|&member| self.copy(store, from, member)));
                store.list(&members)
            } else {
                self.copy(store, from, value)
            };
            amended.push((instance, slot, cell));
        }
        graph.touch();
        if graph.store.overflowed {
            graph.store.roll_back(mark);
            return Err(limits::overflow());
        }
        amended
            .into_iter()
            .for_each(|(instance, slot, cell)| graph.store.row_mut(instance)[slot] = cell);
        Ok(())
    }

    /// Two members may have become one.
    fn copy_set<'c>(
        &self,
        store: &mut Store,
        from: &Store,
        mut members: Vec<Cell>,
        more: impl Iterator<Item = &'c Cell>,
    ) -> Cell {
        members.extend(more.map(|&member| self.copy(store, from, member)));
        if members.len() > 1 {
            let mut seen = HashSet::new();
            members.retain(|&member| seen.insert(member));
        }
        store.list(&members)
    }

    fn copy(&self, store: &mut Store, from: &Store, cell: Cell) -> Cell {
        if cell == Cell::IGNORE { cell } else { store.copy(from, cell, &|it| self.places[it]) }
    }
}

/// Each instance of the new unit, with that of the old one.
fn counterparts(
    units: &Units,
    old: UnitId,
    new: UnitId,
) -> impl Iterator<Item = (InstanceId, InstanceId)> {
    let (olds, tags): (HashMap<Tag, _>, HashSet<Tag>) =
        (units.instances(old).collect(), units.instances(new).map(|(tag, _)| tag).collect());
    // The member of a loop may have gained a value, and so another tag.
    let mut spare = HashMap::<u32, VecDeque<InstanceId>>::new();
    for (tag, instance) in units.instances(old).filter(|(tag, _)| !tags.contains(tag)) {
        spare.entry(tag.node).or_default().push_back(instance);
    }
    units.instances(new).filter_map(move |(tag, own)| {
        Some((own, olds.get(&tag).copied().or_else(|| spare.get_mut(&tag.node)?.pop_front())?))
    })
}

fn is_set(graph: &Graph, instance: InstanceId, slot: SlotId) -> bool {
    let bounds = graph.shape(instance).slots.get(slot.index()).and_then(|slot| slot.domain.bounds);
    bounds.is_some_and(|bounds| bounds.collection == Collection::Set)
}
