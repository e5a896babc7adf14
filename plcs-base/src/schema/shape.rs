//! What the schema says of one entity, or of one combination of entities.

use super::{COUNT, Domain, Sort, TypeId, admits, entity, find_entity, iso_admits, lineage};

/// The attributes and types of all instances of one kind.
pub struct Shape {
    /// The entity, unless the instances are complex or of no known entity.
    pub entity: Option<TypeId>,
    /// Every entity that the instances are of.
    pub entities: Vec<TypeId>,
    pub slots: Vec<Slot>,
    pub fault: Option<Misshapen>,
    dexlib: Types,
    iso: Types,
}

/// One attribute, as its subtypes have left it.
#[derive(Clone)]
pub struct Slot {
    pub name: &'static str,
    pub owner: TypeId,
    pub domain: Domain,
    /// The types that `domain` narrows, which hold as well.
    pub wider: Vec<TypeId>,
    pub sort: Sort,
    pub optional: bool,
    pub derived: bool,
}

/// Why no instance of a kind can be valid.
pub enum Misshapen {
    /// The name is no entity's. A user-defined record's starts with `!`.
    Unknown(String),
    Abstract(TypeId),
    Exclusive {
        supertype: TypeId,
        one: TypeId,
        other: TypeId,
    },
    MissingPart {
        of: TypeId,
        supertype: TypeId,
    },
    RepeatedPart(TypeId),
    Unrelated(TypeId, TypeId),
    PartArity {
        part: TypeId,
        given: usize,
    },
}

struct Types([u64; COUNT.div_ceil(64)]);

impl Shape {
    pub fn simple(name: &str) -> Self {
        match find_entity(name) {
            Some(id) => Self::new(Some(id), lineage(id).to_vec()),
            None => Self::unknown(name),
        }
    }

    /// `parts` holds each partial record's name and number of values.
    pub fn complex(parts: &[(Box<str>, usize)]) -> Self {
        let mut entities = Vec::new();
        for (name, _) in parts {
            let Some(id) = find_entity(name) else { return Self::unknown(name) };
            if entities.contains(&id) {
                return Self { fault: Some(Misshapen::RepeatedPart(id)), ..Self::unknown(name) };
            }
            entities.push(id);
        }
        let mut shape = Self::new(None, entities);
        let arity = shape.entities.iter().zip(parts).find_map(|(&part, &(_, given))| {
            (entity(part)?.attributes.len() != given)
                .then_some(Misshapen::PartArity { part, given })
        });
        shape.fault = broken_combination(&shape.entities).or(arity).or(shape.fault);
        shape
    }

    /// Whether the instances are of the entity `ty`, or admitted by the select `ty`.
    #[inline]
    pub fn is(&self, ty: TypeId) -> bool {
        self.dexlib.has(ty)
    }

    pub fn is_under_iso(&self, ty: TypeId) -> bool {
        self.iso.has(ty)
    }

    /// Whether the values of an instance line up with `slots`, given that their number does.
    pub fn has_layout(&self) -> bool {
        matches!(self.fault, None | Some(Misshapen::Abstract(_) | Misshapen::Exclusive { .. }))
    }

    /// Whether the values of an instance that has so many are those of `slots`.
    pub fn lines_up(&self, values: usize) -> bool {
        self.has_layout() && self.slots.len() == values
    }

    /// The name of the record, if it is user-defined or has such a part.
    pub fn user_defined(&self) -> Option<&str> {
        match &self.fault {
            Some(Misshapen::Unknown(name)) if name.starts_with('!') => Some(name),
            _ => None,
        }
    }

    pub fn slot(&self, name: &str) -> Option<usize> {
        self.slots.iter().position(|slot| slot.name.eq_ignore_ascii_case(name))
    }

    /// The attribute `name` as the entity `of` sees it. Two parts of an instance may each have one.
    pub fn slot_of(&self, of: TypeId, name: &str) -> Option<usize> {
        self.slots.iter().position(|slot| slot.name == name && lineage(of).contains(&slot.owner))
    }

    /// The entities of which the instances have no subtype, as a reader would name them.
    pub fn leaves(&self) -> impl Iterator<Item = TypeId> {
        self.entities.iter().copied().filter(|&id| !has_subtype(&self.entities, id))
    }

    fn unknown(name: &str) -> Self {
        Self { fault: Some(Misshapen::Unknown(name.to_owned())), ..Self::new(None, Vec::new()) }
    }

    fn new(id: Option<TypeId>, entities: Vec<TypeId>) -> Self {
        Self {
            entity: id,
            slots: slots(&entities),
            fault: broken_subtyping(&entities),
            dexlib: Types::admitting(&entities, admits),
            iso: Types::admitting(&entities, iso_admits),
            entities,
        }
    }
}

impl Slot {
    /// The attributes of an entity in Part 21 order.
    pub fn of_entity(id: TypeId) -> Vec<Slot> {
        slots(lineage(id))
    }

    /// Whether a path must give it a value.
    pub fn is_mandatory(&self) -> bool {
        !self.optional && !self.derived && self.domain.bounds.is_none_or(|bounds| bounds.min > 0)
    }

    /// Whether `..IGNORE` fills it.
    pub fn takes_ignore(&self) -> bool {
        !self.derived && self.domain.bounds.is_none() && self.sort == Sort::Text
    }
}

impl Types {
    fn admitting(entities: &[TypeId], admits: fn(TypeId, &[TypeId]) -> bool) -> Self {
        let mut bits = [0; COUNT.div_ceil(64)];
        if !entities.is_empty() {
            for ty in (0..COUNT).filter(|&ty| admits(TypeId(ty as u16), entities)) {
                bits[ty / 64] |= 1 << (ty % 64);
            }
        }
        Self(bits)
    }

    #[inline]
    fn has(&self, ty: TypeId) -> bool {
        self.0.get(ty.index() / 64).is_some_and(|word| word >> (ty.index() % 64) & 1 == 1)
    }
}

fn slots(entities: &[TypeId]) -> Vec<Slot> {
    let mut slots = Vec::new();
    for &owner in entities {
        slots.extend(entity(owner).into_iter().flat_map(|e| e.attributes).map(|attribute| Slot {
            name: attribute.name,
            owner,
            domain: attribute.domain,
            wider: Vec::new(),
            sort: super::sort(attribute.domain.base),
            optional: attribute.optional,
            derived: false,
        }));
    }
    let mut widest_first = entities.to_vec();
    widest_first.sort_by_key(|&id| lineage(id).len());
    for subtype in widest_first.into_iter().filter_map(entity) {
        for slot in slots.iter_mut().filter(|slot| subtype.lineage.contains(&slot.owner)) {
            slot.derived |= subtype.derived.contains(&slot.name);
            if let Some(narrowed) = subtype.narrowed.iter().find(|a| a.name == slot.name) {
                slot.wider.push(slot.domain.base);
                // Two parts of a complex instance may each narrow the bounds.
                let both = slot.domain.bounds.zip(narrowed.domain.bounds);
                let bounds = both.map(|(wide, narrow)| narrow.within(wide));
                slot.domain = Domain { bounds, ..narrowed.domain };
                slot.sort = super::sort(narrowed.domain.base);
                slot.optional &= narrowed.optional;
            }
        }
    }
    slots
}

fn has_subtype(entities: &[TypeId], id: TypeId) -> bool {
    entities.iter().any(|&other| other != id && lineage(other).contains(&id))
}

fn broken_subtyping(entities: &[TypeId]) -> Option<Misshapen> {
    entities.iter().find_map(|&id| {
        let declared = entity(id)?;
        let mut chosen = declared.one_of.iter().filter(|subtype| entities.contains(subtype));
        if let (Some(&one), Some(&other)) = (chosen.next(), chosen.next()) {
            return Some(Misshapen::Exclusive { supertype: id, one, other });
        }
        (declared.is_abstract && !has_subtype(entities, id)).then_some(Misshapen::Abstract(id))
    })
}

/// The parts of a complex instance must be one connected piece of the hierarchy.
fn broken_combination(entities: &[TypeId]) -> Option<Misshapen> {
    for &of in entities {
        if let Some(&supertype) = lineage(of).iter().find(|id| !entities.contains(id)) {
            return Some(Misshapen::MissingPart { of, supertype });
        }
    }
    let first = *entities.first()?;
    let mut joined = lineage(first).to_vec();
    let mut rest = entities.to_vec();
    while let Some(at) = rest.iter().position(|&id| lineage(id).iter().any(|s| joined.contains(s)))
    {
        joined.extend(lineage(rest.remove(at)));
    }
    rest.first().map(|&other| Misshapen::Unrelated(first, other))
}
