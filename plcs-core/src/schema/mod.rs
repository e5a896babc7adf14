//! The shape of the schema's tables, and the questions that they answer.
//!
//! Most functions are `const`, because templates are checked against the same tables at
//! compile time.

mod shape;

pub(crate) use crate::generated::id;
pub(crate) use shape::{Misshapen, Shape, Slot};

use crate::generated::types::TYPES;

/// The name that `FILE_SCHEMA` gives.
pub(crate) const NAME: &str = "AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM_LF";

/// Which form of the AP239 schema a data set is held to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Schema {
    /// The ISO schema plus the five amendments that DEXlib's templates need.
    #[default]
    Dexlib,
    /// The schema as ISO published it.
    Iso,
}

/// A position in the table of entities and types.
pub(crate) type TypeId = u16;

/// Stands for a type that the macro could not name. It fits everything, so one mistake gives one error.
pub(crate) const UNKNOWN: TypeId = TypeId::MAX;

pub(crate) const COUNT: usize = TYPES.len();

pub(crate) struct Type {
    pub name: &'static str,
    pub amendment: bool,
    #[cfg_attr(
        not(test),
        allow(dead_code, reason = "a test holds these against their implementations")
    )]
    pub rules: &'static [&'static str],
    pub form: Form,
}

pub(crate) enum Form {
    Simple,
    Defined(TypeId),
    Enumeration(&'static [&'static str]),
    Entity(Entity),
    Select(Select),
}

pub(crate) struct Entity {
    pub is_abstract: bool,
    /// The supertypes in Part 21 order, then the entity itself.
    pub lineage: &'static [TypeId],
    /// Subtypes that exclude each other.
    pub one_of: &'static [TypeId],
    pub attributes: &'static [Attribute],
    pub narrowed: &'static [Attribute],
    pub derived: &'static [&'static str],
    pub unique: &'static [(&'static str, &'static [&'static str])],
    pub inverse: &'static [Inverse],
}

pub(crate) struct Select {
    /// Sorted.
    pub entities: &'static [TypeId],
    /// Nested selects, and types of values.
    pub types: &'static [TypeId],
    /// Members that only the `dexlib` schema has.
    pub added: &'static [TypeId],
    pub excluded: &'static [(&'static str, TypeId)],
}

pub(crate) struct Attribute {
    pub name: &'static str,
    pub domain: Domain,
    pub optional: bool,
}

pub(crate) struct Inverse {
    pub name: &'static str,
    pub domain: Domain,
    pub via: &'static str,
}

#[derive(Clone, Copy)]
pub(crate) struct Domain {
    pub base: TypeId,
    pub bounds: Option<Bounds>,
}

#[derive(Clone, Copy)]
pub(crate) struct Bounds {
    pub collection: Collection,
    pub min: u32,
    pub max: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Collection {
    Set,
    List,
    Array,
}

/// What the values of a type are made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Sort {
    Text,
    Integer,
    Real,
    Boolean,
    Logical,
    Enumeration,
    /// A select of value types, written with the type's name around the value.
    Typed,
    Instance,
}

impl Attribute {
    pub const fn new(name: &'static str, domain: Domain, optional: bool) -> Self {
        Self { name, domain, optional }
    }
}

impl Domain {
    pub const fn one(base: TypeId) -> Self {
        Self { base, bounds: None }
    }

    pub const fn many(collection: Collection, min: u32, max: Option<u32>, base: TypeId) -> Self {
        Self { base, bounds: Some(Bounds { collection, min, max }) }
    }
}

impl Bounds {
    pub fn hold(self, count: usize) -> bool {
        count >= self.min as usize && self.max.is_none_or(|max| count <= max as usize)
    }

    /// The bounds that hold where both do.
    pub fn within(self, other: Self) -> Self {
        let max = self.max.into_iter().chain(other.max).min();
        Self { min: self.min.max(other.min), max, ..self }
    }

    pub fn describe(self) -> String {
        match self.max {
            Some(max) if max == self.min => format!("exactly {max}"),
            Some(max) if self.min == 0 => format!("at most {max}"),
            Some(max) => format!("{} to {max}", self.min),
            None => format!("at least {}", self.min),
        }
    }
}

pub(crate) const fn get(id: TypeId) -> &'static Type {
    &TYPES[id as usize]
}

pub(crate) const fn name(id: TypeId) -> &'static str {
    get(id).name
}

pub(crate) const fn entity(id: TypeId) -> Option<&'static Entity> {
    match &get(id).form {
        Form::Entity(entity) => Some(entity),
        _ => None,
    }
}

pub(crate) const fn lineage(id: TypeId) -> &'static [TypeId] {
    match entity(id) {
        Some(entity) => entity.lineage,
        None => &[],
    }
}

/// The entity or declared type of this name, in any letter case.
pub(crate) fn find(name: &str) -> Option<TypeId> {
    fn lower(name: &str) -> impl Iterator<Item = u8> {
        name.bytes().map(|byte| byte.to_ascii_lowercase())
    }
    let first = id::LOGICAL as usize + 1;
    let at = TYPES[first..].binary_search_by(|ty| lower(ty.name).cmp(lower(name))).ok()?;
    Some((first + at) as TypeId)
}

pub(crate) fn find_entity(name: &str) -> Option<TypeId> {
    find(name).filter(|&id| entity(id).is_some())
}

pub(crate) fn entity_names() -> impl Iterator<Item = &'static str> {
    TYPES.iter().filter(|ty| matches!(ty.form, Form::Entity(_))).map(|ty| ty.name)
}

#[inline]
pub(crate) const fn sort(ty: TypeId) -> Sort {
    static SORTS: [Sort; COUNT] = {
        let (mut sorts, mut ty) = ([Sort::Instance; COUNT], 0);
        while ty < COUNT {
            sorts[ty] = work_out_sort(ty as TypeId);
            ty += 1;
        }
        sorts
    };
    SORTS[ty as usize]
}

const fn work_out_sort(ty: TypeId) -> Sort {
    match &get(ty).form {
        Form::Simple => match ty {
            id::INTEGER => Sort::Integer,
            id::REAL | id::NUMBER => Sort::Real,
            id::BOOLEAN => Sort::Boolean,
            id::LOGICAL => Sort::Logical,
            _ => Sort::Text,
        },
        Form::Defined(base) => work_out_sort(*base),
        Form::Enumeration(_) => Sort::Enumeration,
        Form::Entity(_) => Sort::Instance,
        Form::Select(select) if select.entities.is_empty() => match select.types {
            [first, ..] if !matches!(work_out_sort(*first), Sort::Instance) => Sort::Typed,
            _ => Sort::Instance,
        },
        Form::Select(_) => Sort::Instance,
    }
}

/// The names of an enumeration's values, in upper case.
pub(crate) const fn values(ty: TypeId) -> &'static [&'static str] {
    match (&get(ty).form, ty) {
        (Form::Enumeration(values), _) => values,
        (_, id::BOOLEAN) => &["T", "F"],
        (_, id::LOGICAL) => &["T", "F", "U"],
        _ => &[],
    }
}

/// The value of an enumeration that `name` spells, in any letter case and with or without its points.
pub(crate) const fn value_named(ty: TypeId, name: &str) -> Option<&'static str> {
    let name = match name.as_bytes() {
        [b'.', inner @ .., b'.'] => inner,
        name => name,
    };
    let (values, mut i) = (values(ty), 0);
    while i < values.len() {
        let word: &[u8] = match values[i].as_bytes() {
            b"T" => b"true",
            b"F" => b"false",
            b"U" => b"unknown",
            value => value,
        };
        if name.eq_ignore_ascii_case(values[i].as_bytes()) || name.eq_ignore_ascii_case(word) {
            return Some(values[i]);
        }
        i += 1;
    }
    None
}

/// The types that a select of values admits.
pub(crate) const fn value_types(ty: TypeId) -> &'static [TypeId] {
    match &get(ty).form {
        Form::Select(select) => select.types,
        _ => &[],
    }
}

/// The rule `WR1` of each value type that has one: the least and the greatest value.
pub(crate) const fn range(ty: TypeId) -> Option<(i64, i64)> {
    match ty {
        id::DAY_IN_MONTH_NUMBER => Some((1, 31)),
        id::HOUR_IN_DAY => Some((0, 23)),
        id::MINUTE_IN_HOUR => Some((0, 59)),
        id::MONTH_IN_YEAR_NUMBER => Some((1, 12)),
        id::SECOND_IN_MINUTE => Some((0, 60)),
        _ => None,
    }
}

/// Whether `target` admits an instance that is of exactly the entities `entities`.
pub(crate) const fn admits(target: TypeId, entities: &[TypeId], schema: Schema) -> bool {
    let Form::Select(select) = &get(target).form else { return contains(entities, target) };
    if exclusion(target, entities).is_some() {
        return false;
    }
    let mut i = 0;
    while i < entities.len() {
        if contains_sorted(select.entities, entities[i])
            || matches!(schema, Schema::Dexlib) && contains(select.added, entities[i])
        {
            return true;
        }
        i += 1;
    }
    i = 0;
    while i < select.types.len() {
        if admits(select.types[i], entities, schema) {
            return true;
        }
        i += 1;
    }
    false
}

/// The rule of a narrowed select that shuts out one of `entities`, and that entity.
pub(crate) const fn exclusion(
    target: TypeId,
    entities: &[TypeId],
) -> Option<(&'static str, TypeId)> {
    let Form::Select(select) = &get(target).form else { return None };
    let mut i = 0;
    while i < select.excluded.len() {
        if contains(entities, select.excluded[i].1) {
            return Some(select.excluded[i]);
        }
        i += 1;
    }
    None
}

/// Whether `target` admits the entity `id`, but none of its supertypes.
pub(crate) const fn is_member(target: TypeId, id: TypeId) -> bool {
    match lineage(id) {
        [] => false,
        [supertypes @ .., _] => {
            admits(target, lineage(id), Schema::Dexlib)
                && !admits(target, supertypes, Schema::Dexlib)
        }
    }
}

pub(crate) const fn contains(ids: &[TypeId], id: TypeId) -> bool {
    let mut i = 0;
    while i < ids.len() && ids[i] != id {
        i += 1;
    }
    i < ids.len()
}

const fn contains_sorted(ids: &[TypeId], id: TypeId) -> bool {
    let (mut low, mut high) = (0, ids.len());
    while low < high {
        let middle = (low + high) / 2;
        if ids[middle] == id {
            return true;
        } else if ids[middle] < id {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tables_hold_the_whole_schema() {
        let iso = || TYPES.iter().filter(|ty| !ty.amendment && !matches!(ty.form, Form::Simple));
        let entities = iso().filter(|ty| matches!(ty.form, Form::Entity(_))).count();
        assert_eq!((entities, iso().count() - entities), (459, 102));
        let excluded =
            |ty: &Type| if let Form::Select(s) = &ty.form { s.excluded.len() } else { 0 };
        assert_eq!(iso().map(excluded).sum::<usize>(), 168);
    }

    #[test]
    fn every_name_is_found_in_any_case() {
        for id in id::LOGICAL + 1..COUNT as TypeId {
            assert_eq!(find(&name(id).to_uppercase()), Some(id));
        }
    }

    #[test]
    fn no_select_mixes_values_and_instances() {
        for ty in &TYPES {
            let Form::Select(select) = &ty.form else { continue };
            let values = select.types.iter().filter(|&&ty| sort(ty) != Sort::Instance).count();
            assert!(values == 0 || values == select.types.len() + select.entities.len());
        }
    }

    #[test]
    fn amendments_count_only_under_dexlib() {
        let selected = lineage(id::SELECTED_ITEM);
        assert!(admits(id::IDENTIFICATION_ITEM, selected, Schema::Dexlib));
        assert!(!admits(id::IDENTIFICATION_ITEM, selected, Schema::Iso));
    }
}
