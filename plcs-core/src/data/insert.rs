//! Makes one instance outside any template.

use super::{DataSet, Graph, InstanceType, Ref};
use crate::argument::{AttributeValue, Given};
use crate::schema::{self, TypeId};
use crate::store::Cell;
use crate::{Code, Error, Finding, limits, validate};
use plcs_base::wording::{did_you_mean, excerpt};
use std::fmt;
use std::marker::PhantomData;

/// An instance of `T` in the making, from [`DataSet::insert`].
#[must_use = "nothing is added until `finish` is called"]
pub struct Insert<'a, T> {
    data: &'a mut DataSet,
    values: Vec<(String, Given<'a>)>,
    ty: PhantomData<fn() -> T>,
}

impl<'a, T: InstanceType> Insert<'a, T> {
    pub(super) fn new(data: &'a mut DataSet) -> Self {
        Self { data, values: Vec::new(), ty: PhantomData }
    }

    /// Gives an attribute its value, or an aggregate one more member.
    pub fn set(mut self, attribute: &str, value: impl AttributeValue<'a>) -> Self {
        self.values.push((attribute.to_owned(), value.into_given()));
        self
    }

    /// Adds the instance.
    ///
    /// # Errors
    ///
    /// If an attribute is unknown, missing or of the wrong type, or the instance on its own breaks
    /// a rule of its entity. The data set is then as it was.
    pub fn finish(self) -> Result<Ref<T>, Error> {
        let graph = &mut self.data.graph;
        let mark = graph.store.mark();
        match graph.insert(T::ID, &self.values) {
            Ok(index) => Ok(Ref::from_raw(graph.reference(index))),
            Err(findings) => {
                graph.store.roll_back(mark);
                Err(Error::invalid(findings))
            }
        }
    }
}

impl<T> fmt::Debug for Insert<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Insert").field("values", &self.values).finish_non_exhaustive()
    }
}

impl Graph {
    /// Adds an instance of one entity, or a complex one of several, with nothing set.
    pub fn insert_blank(&mut self, entities: &[TypeId]) -> Result<u32, Finding> {
        if let Some(&other) = entities.iter().find(|&&id| schema::entity(id).is_none()) {
            let message = format!("{} is a type of the schema, not an entity", schema::name(other));
            return Err(Finding::error(Code::UnknownEntity, message));
        }
        let kind = self.add_combination(entities);
        let shape = &self.shapes[kind as usize];
        if let Some(fault) = &shape.fault {
            return Err(if self.store.overflowed {
                limits::overflow()
            } else {
                validate::explain(fault)
            });
        }
        let row: Vec<Cell> = shape.slots.iter().map(blank).collect();
        let index = self.store.push(kind, &row);
        self.touch();
        if self.store.overflowed { Err(limits::overflow()) } else { Ok(index) }
    }

    /// The position of an attribute that can be given a value.
    pub fn settable_slot(&self, index: u32, attribute: &str) -> Result<usize, Finding> {
        let shape = self.shape(index);
        match shape.slot(attribute) {
            Some(slot) if shape.slots[slot].derived => {
                let message = format!(
                    "{} derives `{attribute}`, so it cannot be set",
                    self.entity_name(index)
                );
                Err(Finding::error(Code::DerivedAttribute, message))
            }
            Some(slot) => Ok(slot),
            None => {
                let names = || shape.slots.iter().map(|slot| slot.name);
                let all = || format!("it has {}", plcs_base::wording::listed(names(), "and"));
                let message = format!(
                    "{} has no attribute `{}`",
                    self.entity_name(index),
                    excerpt(attribute)
                );
                let help =
                    did_you_mean(attribute, names()).or_else(|| names().next().map(|_| all()));
                Err(Finding::error(Code::UnknownArgument, message).with_help(help))
            }
        }
    }

    fn insert(&mut self, entity: TypeId, values: &[(String, Given)]) -> Result<u32, Vec<Finding>> {
        let index = self.insert_blank(&[entity]).map_err(|fault| vec![fault])?;
        let slots = self.shape(index).slots.clone();
        let (mut given, mut faults) = (vec![Vec::new(); slots.len()], Vec::new());
        for (attribute, value) in values {
            let added = self.settable_slot(index, attribute).and_then(|at| {
                let slot = &slots[at];
                let cell = self.intern(value, slot.domain.base).map_err(|f| f.about(slot.name))?;
                if slot.domain.bounds.is_none() && !given[at].is_empty() {
                    return Err(Finding::error(
                        Code::Repeated,
                        format!("`{}` is set twice", slot.name),
                    ));
                }
                given[at].extend(cell.is_set().then_some(cell));
                Ok(())
            });
            faults.extend(added.err());
        }
        for (at, members) in given.iter().enumerate().filter(|(_, members)| !members.is_empty()) {
            let aggregate = slots[at].domain.bounds.is_some();
            self.store.row_mut(index)[at] =
                if aggregate { self.store.list(members) } else { members[0] };
        }
        if faults.is_empty() {
            faults = validate::on_its_own(self, index);
        }
        if faults.is_empty() { Ok(index) } else { Err(faults) }
    }
}

/// What an attribute holds when nothing is set.
pub(crate) fn blank(slot: &schema::Slot) -> Cell {
    match slot.domain.bounds {
        _ if slot.derived => Cell::DERIVED,
        Some(_) if !slot.optional => Cell::EMPTY_LIST,
        _ => Cell::UNSET,
    }
}
