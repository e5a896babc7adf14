//! The schema's tables, and the questions that they answer.
//!
//! Most functions are `const`, because templates are checked against the same tables at
//! compile time.

#[rustfmt::skip]
#[path = "generated/id.rs"]
pub mod id;
mod shape;
mod table;
#[rustfmt::skip]
#[path = "generated/types.rs"]
mod types;

pub use shape::{Misshapen, Shape, Slot, SlotId};

pub use table::{
    Attribute, Bounds, Collection, Domain, Entity, Form, Inverse, Select, Sort, Type, TypeId,
    UNKNOWN,
};
pub use types::GLOBAL_RULES;

use types::TYPES;

pub const COUNT: usize = TYPES.len();

/// The name that `FILE_SCHEMA` gives.
pub const NAME: &str = "AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM_LF";

pub const fn get(id: TypeId) -> &'static Type {
    &TYPES[id.index()]
}

/// `None` for `UNKNOWN`.
pub fn try_get(id: TypeId) -> Option<&'static Type> {
    TYPES.get(id.index())
}

pub fn all() -> impl Iterator<Item = TypeId> + Clone {
    (0..COUNT as u16).map(TypeId)
}

/// Whether it is `STRING`, `INTEGER` or the like, which the schema does not declare.
pub const fn is_simple(id: TypeId) -> bool {
    id.0 <= id::LOGICAL.0
}

pub const fn name(id: TypeId) -> &'static str {
    get(id).name
}

pub const fn entity(id: TypeId) -> Option<&'static Entity> {
    match &get(id).form {
        Form::Entity(entity) => Some(entity),
        _ => None,
    }
}

pub const fn lineage(id: TypeId) -> &'static [TypeId] {
    match entity(id) {
        Some(entity) => entity.lineage,
        None => &[],
    }
}

/// The entity or declared type of this name, in any letter case.
pub fn find(name: &str) -> Option<TypeId> {
    fn lower(name: &str) -> impl Iterator<Item = u8> {
        name.bytes().map(|byte| byte.to_ascii_lowercase())
    }
    let first = id::LOGICAL.index() + 1;
    let at = TYPES[first..].binary_search_by(|ty| lower(ty.name).cmp(lower(name))).ok()?;
    Some(TypeId((first + at) as u16))
}

pub fn find_entity(name: &str) -> Option<TypeId> {
    find(name).filter(|&id| entity(id).is_some())
}

pub fn entity_names() -> impl Iterator<Item = &'static str> {
    TYPES.iter().filter(|ty| matches!(ty.form, Form::Entity(_))).map(|ty| ty.name)
}

#[inline]
pub const fn sort(ty: TypeId) -> Sort {
    static SORTS: [Sort; COUNT] = {
        let (mut sorts, mut ty) = ([Sort::Instance; COUNT], 0);
        while ty < COUNT {
            sorts[ty] = work_out_sort(TypeId(ty as u16));
            ty += 1;
        }
        sorts
    };
    SORTS[ty.index()]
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
pub const fn values(ty: TypeId) -> &'static [&'static str] {
    match (&get(ty).form, ty) {
        (Form::Enumeration(values), _) => values,
        (_, id::BOOLEAN) => &["T", "F"],
        (_, id::LOGICAL) => &["T", "F", "U"],
        _ => &[],
    }
}

/// How calls and pages spell one of `values`.
pub fn value_word(name: &str) -> String {
    match name {
        "T" => "true".to_owned(),
        "F" => "false".to_owned(),
        "U" => "unknown".to_owned(),
        name => name.to_lowercase(),
    }
}

/// The value of an enumeration that `name` spells, in any letter case and with or without its points.
pub const fn value_named(ty: TypeId, name: &str) -> Option<&'static str> {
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
pub const fn value_types(ty: TypeId) -> &'static [TypeId] {
    match &get(ty).form {
        Form::Select(select) => select.types,
        _ => &[],
    }
}

/// The rule `WR1` of each value type that has one: the least and the greatest value.
pub const fn range(ty: TypeId) -> Option<(i64, i64)> {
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
pub const fn admits(target: TypeId, entities: &[TypeId]) -> bool {
    admits_in(target, entities, true)
}

/// An entity's part of a complex instance: its name in Part 21, and the number of its own attributes.
pub fn partial_record(id: TypeId) -> (Box<str>, usize) {
    (name(id).to_ascii_uppercase().into(), entity(id).map_or(0, |own| own.attributes.len()))
}

/// As `admits`, without the amendments.
pub const fn iso_admits(target: TypeId, entities: &[TypeId]) -> bool {
    admits_in(target, entities, false)
}

const fn admits_in(target: TypeId, entities: &[TypeId], amended: bool) -> bool {
    let Form::Select(select) = &get(target).form else { return contains(entities, target) };
    if exclusion(target, entities).is_some() {
        return false;
    }
    let mut i = 0;
    while i < entities.len() {
        if contains_sorted(select.entities, entities[i])
            || amended && contains(select.added, entities[i])
        {
            return true;
        }
        i += 1;
    }
    i = 0;
    while i < select.types.len() {
        if admits_in(select.types[i], entities, amended) {
            return true;
        }
        i += 1;
    }
    false
}

/// The rule of a narrowed select that shuts out one of `entities`, and that entity.
pub const fn exclusion(target: TypeId, entities: &[TypeId]) -> Option<(&'static str, TypeId)> {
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
pub const fn is_member(target: TypeId, id: TypeId) -> bool {
    match lineage(id) {
        [] => false,
        [supertypes @ .., _] => admits(target, lineage(id)) && !admits(target, supertypes),
    }
}

pub const fn contains(ids: &[TypeId], id: TypeId) -> bool {
    let mut i = 0;
    while i < ids.len() && !ids[i].is(id) {
        i += 1;
    }
    i < ids.len()
}

const fn contains_sorted(ids: &[TypeId], id: TypeId) -> bool {
    let (mut low, mut high) = (0, ids.len());
    while low < high {
        let middle = (low + high) / 2;
        if ids[middle].is(id) {
            return true;
        } else if ids[middle].0 < id.0 {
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
        for id in all().filter(|&id| !is_simple(id)) {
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
        assert!(admits(id::IDENTIFICATION_ITEM, selected));
        assert!(!iso_admits(id::IDENTIFICATION_ITEM, selected));
    }
}
