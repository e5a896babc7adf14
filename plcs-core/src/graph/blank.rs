//! Adds an instance with nothing set, and says why there can be none or what it cannot be given.

use super::Graph;
use crate::report::{Code, Finding, limits};
use crate::schema::{self, Misshapen, SlotId, TypeId};
use crate::store::{Cell, InstanceId};
use plcs_base::wording::{counted, did_you_mean, excerpt};

impl Graph {
    /// Adds an instance of one entity, or a complex one of several, with nothing set.
    pub fn insert_blank(&mut self, entities: &[TypeId]) -> Result<InstanceId, Finding> {
        if let Some(&other) = entities.iter().find(|&&id| schema::entity(id).is_none()) {
            let message = format!("{} is a type of the schema, not an entity", schema::name(other));
            return Err(Finding::error(Code::UnknownEntity, message));
        }
        let kind = self.add_combination(entities);
        let shape = &self.shapes[kind];
        if let Some(fault) = &shape.fault {
            return Err(if self.store.overflowed { limits::overflow() } else { explain(fault) });
        }
        let row: Vec<Cell> = shape.slots.iter().map(blank).collect();
        let index = self.store.push(kind, &row);
        self.touch();
        if self.store.overflowed { Err(limits::overflow()) } else { Ok(index) }
    }

    /// The position of an attribute that can be given a value.
    pub fn settable_slot(&self, index: InstanceId, attribute: &str) -> Result<SlotId, Finding> {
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
}

/// What an attribute holds when nothing is set.
pub(crate) fn blank(slot: &schema::Slot) -> Cell {
    match slot.domain.bounds {
        _ if slot.derived => Cell::DERIVED,
        Some(_) if !slot.optional => Cell::EMPTY_LIST,
        _ => Cell::UNSET,
    }
}

/// Why no instance can be of some combination of entities.
pub(crate) fn explain(fault: &Misshapen) -> Finding {
    let name = schema::name;
    let combination = |message: String| Finding::error(Code::Combination, message);
    match *fault {
        Misshapen::Unknown(ref unknown) => Finding::error(
            Code::UnknownEntity,
            format!("the schema has no entity {}", excerpt(unknown)),
        ),
        Misshapen::Abstract(id) => {
            let message =
                format!("{} is abstract, so an instance must be of one of its subtypes", name(id));
            Finding::error(Code::AbstractEntity, message)
        }
        Misshapen::Exclusive { supertype, one, other } => combination(format!(
            "an instance cannot be both {} and {}: they are ONEOF the subtypes of {}",
            name(one),
            name(other),
            name(supertype)
        )),
        Misshapen::MissingPart { of, supertype } => combination(format!(
            "the complex instance has {}, but not its supertype {}",
            name(of),
            name(supertype)
        )),
        Misshapen::RepeatedPart(id) => {
            combination(format!("the complex instance has {} twice", name(id)))
        }
        Misshapen::Unrelated(one, other) => combination(format!(
            "an instance cannot be both {} and {}: they share no supertype",
            name(one),
            name(other)
        )),
        Misshapen::PartArity { part, given } => {
            let needed = schema::entity(part).map_or(0, |entity| entity.attributes.len());
            let message = format!(
                "the part {} has {}, but needs {needed}",
                name(part),
                counted(given, "value")
            );
            Finding::error(Code::Arity, message)
        }
    }
}
