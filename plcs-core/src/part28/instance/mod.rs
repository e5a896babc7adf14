//! Puts an instance's element into the store, with the instances that are nested in it.

mod values;

use super::elements::{Element, Elements, NameId};
use super::ids::Ids;
use super::loose::Loose;
use super::mapping::capitalized;
use crate::part21::Positions;
use crate::report::{Code, Finding, limits};
use crate::schema::{self, Shape, Slot, SlotId, Sort, TypeId};
use crate::store::{BROKEN, Cell, Kind, KindName, Store};
use hashbrown::{HashMap, HashSet};
use plcs_base::wording::{did_you_mean, excerpt};
use std::rc::Rc;

pub struct Reader<'a> {
    pub elements: Elements<'a>,
    pub store: Store,
    pub positions: Positions,
    /// How many instances are of no entity of the schema.
    pub unknown: usize,
    /// Of the ids that are not of the form `i12`: those that instances have, and the first use of each.
    pub given: HashSet<u64>,
    pub wanted: HashMap<u64, (u32, u32)>,
    /// The values that stand on their own, by id; and each instance and attribute that names one.
    pub values: HashMap<u64, Cell>,
    pub value_uses: Vec<(u64, SlotId, u64)>,
    pub claims: Vec<Claim>,
    /// What instances give for a derived attribute.
    pub derived: Vec<(u64, Cell)>,
    /// By entity.
    layouts: Vec<Option<Rc<[Slot]>>>,
    kinds: Vec<Kind>,
    /// By entity, the attribute that each name has turned out to be.
    slots: Vec<Vec<(NameId, SlotId)>>,
    /// The values of the instances and aggregates that are open. `None` is an attribute that has not come.
    stack: Vec<Option<Cell>>,
    row: Vec<Cell>,
}

/// That a reference's element is named after `entity`.
pub struct Claim {
    pub target: u64,
    pub entity: TypeId,
}

impl<'a> Reader<'a> {
    pub fn new(elements: Elements<'a>) -> Self {
        let (positions, unknown, given, wanted, values, value_uses, claims, derived, stack, row) =
            Default::default();
        Self {
            elements,
            store: Store::new(),
            layouts: vec![None; schema::COUNT],
            kinds: vec![BROKEN; schema::COUNT],
            slots: vec![Vec::new(); schema::COUNT],
            positions,
            unknown,
            given,
            wanted,
            values,
            value_uses,
            claims,
            derived,
            stack,
            row,
        }
    }

    /// Reads an entity's element, and gives a reference to the instance that it is or names.
    #[inline]
    pub fn instance_or_reference(&mut self, element: &Element) -> Result<Cell, Finding> {
        let entity = self.elements.name(element).ty.filter(|&ty| schema::entity(ty).is_some());
        let Some(target) = element.target else {
            if element.is_nil && element.id.is_none() {
                return self.nothing_in(element).map(|()| Cell::UNSET);
            }
            let number = self.instance(element, entity)?;
            return Ok(self.store.unresolved(number));
        };
        self.claims.extend(entity.map(|entity| Claim { target, entity }));
        let reference = self.reference(target);
        self.nothing_in(element).map(|()| reference)
    }

    /// Reports the text before the latest tag, unless it is blank.
    #[inline]
    pub fn refuse_text(&mut self) {
        if !self.elements.text.trim_ascii().is_empty() {
            let message = format!(
                "the text '{}' stands where only elements can",
                excerpt(self.elements.text.trim())
            );
            self.elements.report(Finding::error(Code::Syntax, message));
        }
    }

    #[inline]
    pub fn push(&mut self, kind: Kind, number: u64, row: &[Cell], position: (u32, u32)) {
        let index = self.store.push(kind, row);
        if !self.store.overflowed {
            self.store.numbers.push(index, number);
            self.positions.push(position);
        }
    }

    /// Gives its number.
    fn instance(&mut self, element: &Element, entity: Option<TypeId>) -> Result<u64, Finding> {
        let position = self.elements.position();
        let number = element.id.unwrap_or_else(|| self.elements.tags.ids.anonymous());
        if Ids::is_stand_in(number) && element.id.is_some() {
            self.given.insert(number);
        }
        let start = self.stack.len();
        let kind = match self.stated_subtype().or(entity) {
            Some(entity) => self.simple(element, entity, number)?,
            None if &*self.elements.name(element).local == "complexEntity" => {
                self.complex(element, number)?
            }
            None => {
                self.unknown += 1;
                let name = unknown_name(&self.elements.name(element).local);
                self.elements.skip(element)?;
                self.store.add_kind(KindName::Simple(name))
            }
        };
        let mut row = std::mem::take(&mut self.row);
        row.clear();
        row.extend(self.stack.drain(start..).map(|cell| cell.unwrap_or(Cell::UNSET)));
        self.push(kind, number, &row, position);
        self.row = row;
        if self.store.overflowed {
            Err(self.elements.locate(limits::overflow()))
        } else {
            Ok(number)
        }
    }

    /// Leaves the values on the stack.
    fn simple(&mut self, element: &Element, entity: TypeId, number: u64) -> Result<Kind, Finding> {
        if self.kinds[entity.index()] == BROKEN {
            let name = schema::name(entity);
            let local = &*self.elements.name(element).local;
            if local != capitalized(name) && local.eq_ignore_ascii_case(name) {
                self.elements.note(Loose::LetterCase);
            }
            self.kinds[entity.index()] =
                self.store.add_kind(KindName::Simple(name.to_ascii_uppercase().into()));
        }
        let (start, slots) = (self.stack.len(), self.layout(entity));
        self.attributes(element, entity, &slots, number)?;
        self.complete(start, &slots, number);
        Ok(self.kinds[entity.index()])
    }

    /// Leaves the values on the stack. A part may have only its own attributes, or inherited ones too.
    #[cold]
    fn complex(&mut self, element: &Element, number: u64) -> Result<Kind, Finding> {
        let listed = self.take_other("entities").unwrap_or_default();
        let mut names: Vec<String> =
            listed.split_whitespace().take(limits::NAME).map(str::to_owned).collect();
        let (start, mut values) = (self.stack.len(), HashMap::new());
        let (first_use, mut uses) = (self.value_uses.len(), Vec::new());
        loop {
            let part = self.elements.child(Some(element))?;
            self.refuse_text();
            let Some(part) = part else { break };
            let name = self.elements.name(&part);
            let Some(entity) = name.ty.filter(|&ty| schema::entity(ty).is_some()) else {
                names.push(name.local.to_string());
                self.elements.skip(&part)?;
                continue;
            };
            names.push(schema::name(entity).to_owned());
            let slots = self.layout(entity);
            self.attributes(&part, entity, &slots, number)?;
            for (_, at, id) in self.value_uses.extract_if(first_use.., |used| used.0 == number) {
                // An instance inside it may have the same id, which is reported later.
                uses.extend(slots.get(at.index()).map(|slot| (slot.owner, slot.name, id)));
            }
            for (slot, cell) in slots.iter().zip(self.stack.split_off(start)) {
                let old = cell.and_then(|cell| values.insert((slot.owner, slot.name), cell));
                if old.zip(cell).is_some_and(|(old, new)| {
                    self.store.members(old)[..] != self.store.members(new)[..]
                        || old != new && self.store.members(new).is_empty()
                }) {
                    self.elements.report(repeated(slot));
                }
            }
        }
        let parts = parts(names);
        let shape = Shape::complex(&parts);
        self.stack
            .extend(shape.slots.iter().map(|slot| values.get(&(slot.owner, slot.name)).copied()));
        self.complete(start, &shape.slots, number);
        self.value_uses.extend(
            uses.into_iter()
                .filter_map(|(owner, name, id)| Some((number, shape.slot_of(owner, name)?, id))),
        );
        Ok(self.store.add_kind(KindName::Complex(parts.into())))
    }

    /// Pushes one value for each of `slots`.
    #[inline]
    fn attributes(
        &mut self,
        element: &Element,
        entity: TypeId,
        slots: &[Slot],
        number: u64,
    ) -> Result<(), Finding> {
        let start = self.stack.len();
        self.stack.resize(start + slots.len(), None);
        if !self.elements.tags.others.is_empty() {
            self.values_in_tag(start, slots);
        }
        loop {
            let child = self.elements.child(Some(element))?;
            self.refuse_text();
            let Some(child) = child else { return Ok(()) };
            let Some(at) = self.slot_named(&child, entity, slots) else {
                self.elements.skip(&child)?;
                continue;
            };
            if self.stack[start + at.index()].is_some() {
                self.elements.report(repeated(&slots[at]));
            }
            let cell = match child.target {
                Some(id) if slots[at].sort != Sort::Instance => {
                    self.value_uses.push((number, at, id));
                    self.nothing_in(&child).map(|()| Cell::UNSET)?
                }
                _ => self.value(&child, &slots[at])?,
            };
            self.stack[start + at.index()] = Some(cell);
        }
    }

    /// Gives the attributes from `start` on what Part 21 has for those that are derived, or are empty aggregates.
    #[inline]
    fn complete(&mut self, start: usize, slots: &[Slot], number: u64) {
        for (slot, cell) in slots.iter().zip(&mut self.stack[start..]) {
            if slot.derived {
                self.derived.extend(cell.replace(Cell::DERIVED).map(|given| (number, given)));
            } else if cell.is_none()
                && !slot.optional
                && slot.domain.bounds.is_some_and(|bounds| bounds.hold(0))
            {
                *cell = Some(Cell::EMPTY_LIST);
                self.elements.note(Loose::AbsentAggregate);
            }
        }
    }

    #[inline]
    fn slot_named(&mut self, element: &Element, entity: TypeId, slots: &[Slot]) -> Option<SlotId> {
        let known = self.slots[entity.index()].iter().find(|(name, _)| *name == element.name);
        known.map(|&(_, at)| at).or_else(|| self.look_up_slot(element, entity, slots))
    }

    #[cold]
    fn look_up_slot(
        &mut self,
        element: &Element,
        entity: TypeId,
        slots: &[Slot],
    ) -> Option<SlotId> {
        let name = self.elements.name(element);
        let Some(at) = slots.iter().position(|slot| slot.name.eq_ignore_ascii_case(&name.local))
        else {
            let message =
                format!("{} has no attribute `{}`", schema::name(entity), excerpt(&name.local));
            let help = did_you_mean(&name.local, slots.iter().map(|slot| slot.name));
            self.elements.report(Finding::error(Code::UnknownArgument, message).with_help(help));
            return None;
        };
        let is_qualified = !name.prefix.is_empty() || self.elements.tags.has_default_namespace;
        if *name.local != capitalized(slots[at].name) {
            self.elements.note(Loose::LetterCase);
        }
        if is_qualified {
            self.elements.note(Loose::Qualified);
        }
        // A file could spell one name in endless ways.
        let known = &mut self.slots[entity.index()];
        known.extend((known.len() < 4 * slots.len()).then_some((element.name, SlotId(at))));
        Some(SlotId(at))
    }

    #[cold]
    fn values_in_tag(&mut self, start: usize, slots: &[Slot]) {
        for (name, text) in std::mem::take(&mut self.elements.tags.others) {
            let is_it =
                |slot: &Slot| slot.name.eq_ignore_ascii_case(&name) && slot.domain.bounds.is_none();
            let Some(at) = slots.iter().position(is_it) else {
                self.elements.note(Loose::OtherMarkup);
                continue;
            };
            self.elements.note(Loose::ValueInTag);
            (self.elements.text, self.elements.has_raw_break) = (text, false);
            self.stack[start + at] = Some(self.scalar(slots[at].domain.base));
        }
    }

    /// The entity that the latest tag's `xsi:type` names.
    #[inline]
    fn stated_subtype(&mut self) -> Option<TypeId> {
        let stated = self.take_other("type")?;
        let entity = schema::find_entity(stated.rsplit(':').next()?);
        match entity {
            Some(_) => self.elements.note(Loose::Subtype),
            None => self.elements.report(Finding::error(
                Code::UnknownEntity,
                format!("the schema has no entity {}", excerpt(&stated)),
            )),
        }
        entity
    }

    #[inline]
    fn take_other(&mut self, name: &str) -> Option<String> {
        let others = &mut self.elements.tags.others;
        Some(others.swap_remove(others.iter().position(|(own, _)| own == name)?).1)
    }

    #[inline]
    fn layout(&mut self, entity: TypeId) -> Rc<[Slot]> {
        self.layouts[entity.index()].get_or_insert_with(|| Slot::of_entity(entity).into()).clone()
    }

    #[inline]
    fn reference(&mut self, target: u64) -> Cell {
        if Ids::is_stand_in(target) {
            let position = self.elements.position();
            self.wanted.entry(target).or_insert(position);
        }
        self.store.unresolved(target)
    }

    /// Reads an element that only refers to something, or is nil.
    #[inline]
    fn nothing_in(&mut self, element: &Element) -> Result<(), Finding> {
        let child = self.elements.child(Some(element))?;
        if child.is_some() || !self.elements.text.trim_ascii().is_empty() {
            let message =
                "an element with `ref` or `xsi:nil` has content too, so it is unclear which holds";
            self.elements.report(Finding::error(Code::Syntax, message));
        }
        child.map_or(Ok(()), |child| {
            self.elements.skip(&child).and_then(|()| self.elements.skip(element))
        })
    }
}

/// The partial records of an instance of these entities, as Part 21 has them.
fn parts(mut names: Vec<String>) -> Vec<(Box<str>, usize)> {
    let with_supertypes = |name: &String| match schema::find_entity(name) {
        Some(entity) => {
            schema::lineage(entity).iter().copied().map(schema::partial_record).collect()
        }
        None => vec![(unknown_name(name), 0)],
    };
    if names.is_empty() {
        names.push("complexEntity".to_owned());
    }
    let parts: std::collections::BTreeSet<_> = names.iter().flat_map(with_supertypes).collect();
    parts.into_iter().take(limits::NAME).collect()
}

/// Without the `!` that would make it a user-defined record, which XML does not have.
fn unknown_name(name: &str) -> Box<str> {
    name.replace('!', "?").to_ascii_uppercase().into()
}

fn repeated(slot: &Slot) -> Finding {
    Finding::error(Code::Repeated, format!("`{}` is given twice", slot.name))
}
