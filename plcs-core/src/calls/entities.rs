//! Entity lines: instances made outside any template, and attributes set one at a time.

use crate::graph::{Graph, RawRef};
use crate::part21::value_text;
use crate::report::{Code, Finding};
use crate::schema::{self, SlotId, TypeId};
use crate::store::{Cell, InstanceId};
use crate::value::Given;
use hashbrown::{HashMap, HashSet};
use plcs_base::wording::{did_you_mean, excerpt};

#[derive(Default)]
pub(super) struct Entities {
    /// The aggregates that have gained members. They are stored once, at the end.
    aggregates: HashMap<(InstanceId, SlotId), Vec<Cell>>,
    /// The members of aggregates of the base file that lines have named.
    base_members: HashMap<(InstanceId, SlotId), HashSet<Cell>>,
    /// Instances with a line that failed. What else is wrong with them follows from that.
    excused: HashSet<InstanceId>,
}

/// The entities in `Entity` or `Entity+Entity`.
pub(super) fn entities_named(text: &str) -> Result<Vec<TypeId>, Finding> {
    let named = |name| {
        schema::find(name).ok_or_else(|| {
            let finding = Finding::error(
                Code::UnknownEntity,
                format!("the schema has no entity {}", excerpt(name)),
            );
            finding.with_help(did_you_mean(name, schema::entity_names()))
        })
    };
    text.split('+').map(named).collect()
}

impl Graph {
    /// The instance of the base file with a number. What a call makes has no number that an input can know.
    pub(super) fn of_base(&self, reference: RawRef) -> Result<InstanceId, Finding> {
        self.store.index(reference.number).filter(|&index| self.is_of_base(index)).ok_or_else(
            || {
                let number = reference.number;
                let message = match self.base {
                    0 => format!(
                        "#{number} names an instance of a base file, and there is none (`--into`)"
                    ),
                    _ => format!("the base file has no instance #{number}"),
                };
                Finding::error(Code::DanglingReference, message)
            },
        )
    }

    #[inline]
    pub(super) fn only_of_base<'a>(&self, given: Given<'a>) -> Result<Given<'a>, Finding> {
        if let Given::Instance(reference) = given {
            self.of_base(reference)?;
        }
        Ok(given)
    }
}

impl Entities {
    /// Gives an attribute its value, or an aggregate one more member. `None` is `()`.
    ///
    /// A value that is there stays, unless it says nothing: so no line undoes an argument or another line.
    pub fn set(
        &mut self,
        graph: &mut Graph,
        index: InstanceId,
        slot: SlotId,
        value: Option<&Given>,
    ) -> Result<(), Finding> {
        let schema::Slot { name, domain, .. } = graph.shape(index).slots[slot];
        let (old, read) = (graph.store.row(index)[slot], graph.is_of_base(index));
        let new = match value {
            Some(value) => graph.intern(value, domain.base).map_err(|fault| fault.about(name))?,
            None => Cell::EMPTY_LIST,
        };
        if domain.bounds.is_some() && new.is_set() && new != Cell::EMPTY_LIST {
            let members = || graph.store.members(old).to_vec();
            if !read {
                self.aggregates.entry((index, slot)).or_insert_with(members).push(new);
                return Ok(());
            } else if self
                .base_members
                .entry((index, slot))
                .or_insert_with(|| members().into_iter().collect())
                .contains(&new)
            {
                return Ok(());
            }
        }
        let says_nothing = [Cell::UNSET, Cell::IGNORE].contains(&old)
            || !new.is_set() && graph.store.as_number(old) == Some(0.0);
        let finding = if new == old || old == Cell::EMPTY_LIST && !new.is_set() {
            return Ok(());
        } else if read {
            Finding::error(
                Code::Repeated,
                format!(
                    "{} is in the base file, whose instances stay as they are",
                    graph.describe(index)
                ),
            )
        } else if says_nothing {
            graph.store.row_mut(index)[slot] = new;
            return Ok(());
        } else {
            let (entity, old) = (graph.entity_name(index), excerpt(&value_text(&graph.store, old)));
            Finding::error(Code::Repeated, format!("`{name}` of this {entity} is {old} already"))
                .with_help(format!("to make another instance, start with a line `{entity}`"))
        };
        Err(finding.on_attribute(name))
    }

    /// The items of an assignment that setting `slot` bears on: the last if it was one, or else all.
    pub fn items(&self, graph: &Graph, index: InstanceId, slot: SlotId) -> Option<&[Cell]> {
        let own = graph.shape(index).slot("items")?;
        let items = self.aggregates.get(&(index, own))?;
        Some(if slot == own { &items[items.len().saturating_sub(1)..] } else { items })
    }

    /// The instances with members that are not stored yet, in order.
    pub fn unstored(&self) -> impl Iterator<Item = (InstanceId, Option<&[Cell]>)> {
        let mut all: Vec<_> = self.aggregates.iter().collect();
        all.sort_unstable_by_key(|&(&key, _)| key);
        all.into_iter().map(|(&(index, _), members)| (index, Some(&**members)))
    }

    pub fn excuse(&mut self, index: InstanceId) {
        self.excused.insert(index);
    }

    pub fn is_excused(&self, index: InstanceId) -> bool {
        self.excused.contains(&index)
    }

    pub fn close(&mut self, graph: &mut Graph) {
        for ((index, slot), members) in self.aggregates.drain() {
            graph.store.row_mut(index)[slot] = graph.store.list(&members);
        }
        graph.touch();
    }
}
