//! Whether a literal, a parameter or an instance may flow to the place where a path puts it.
//!
//! The macro asks where its own tokens decide, and the compiler's constants where a callee does.

mod literal;
mod message;
mod place;

pub use message::{Names, Nearest, Wording};
pub use place::Place;

use crate::dates::is_dated;
use crate::literal::{Literal, wrapper};
use crate::schema::{self, Form, Sort, TypeId, UNKNOWN, id};
use place::{holds_instances, one_of};

#[derive(Clone, Copy)]
pub enum Value<'a> {
    Literal(Literal<'a>),
    Instance(TypeId),
    Parameter(Declared<'a>),
}

#[derive(Clone, Copy)]
pub struct Declared<'a> {
    pub rust_name: &'a str,
    pub ty: TypeId,
    pub default: Option<Literal<'a>>,
    pub classes: &'a [&'a str],
}

impl Declared<'_> {
    /// Why a default or an example is not of its type, in its range or among its classes.
    pub const fn refuse(&self, value: Literal) -> Option<Wording> {
        let place =
            Place { words: &["`", self.rust_name, "`"], ty: self.ty, classes: self.classes };
        refuse(Value::Literal(value), &place)
    }
}

pub const fn refuse(value: Value, place: &Place) -> Option<Wording> {
    let (from, parameter) = match value {
        _ if place.ty.is(UNKNOWN) => return None,
        Value::Literal(value) => return literal::refuse(value, place),
        Value::Instance(ty) => (ty, None),
        Value::Parameter(own) => (own.ty, Some(own)),
    };
    if from.is(UNKNOWN) {
        return None;
    }
    if !from.is(place.ty)
        && let Some(mut message) = refuse_type(from, place)
    {
        // An instance of an unrelated entity is more likely the wrong value than of the wrong type.
        let unrelated = holds_instances(from)
            && holds_instances(place.ty)
            && stray(place.ty, place.ty, from).is_some();
        match parameter {
            Some(own) if is_dated(from) && !is_dated(place.ty) => message.add(&[
                "; give a part, such as `",
                own.rust_name,
                ".year`, or give a call all of them with `..",
                own.rust_name,
                "`",
            ]),
            Some(own) if is_a_part(own.rust_name) => message.add(&["; give another value"]),
            Some(own) if !unrelated => message
                .add(&["; give another value, or declare `", own.rust_name, "` as `"])
                .rust_type(place.ty)
                .add(&["`"]),
            _ if holds_instances(place.ty) => message.add(&["; give one of those"]),
            _ => message.add(&["; give a parameter or a literal"]),
        };
        return Some(message);
    }
    if let Some(own) = parameter
        && let Some(default) = own.default
        && (!from.is(place.ty) || !place.classes.is_empty())
        && let Some(mut message) = literal::refuse(default, place)
        && own.refuse(default).is_none()
    {
        message.add(&[" as the default of `", own.rust_name, "`"]);
        return Some(message);
    }
    None
}

const fn refuse_type(from: TypeId, place: &Place) -> Option<Wording> {
    let to = place.ty;
    let fits = match (schema::sort(from), schema::sort(to)) {
        (Sort::Instance, Sort::Instance) => {
            let Some(stray) = stray(from, from, to) else { return None };
            let mut message = Wording::of(&[schema::name(from)]);
            if !stray.is(from) {
                message.add(&[" may hold ", schema::name(stray), ", and that"]);
            }
            explain_refusal(&mut message, stray, place);
            return Some(message);
        }
        _ if is_dated(from) || is_dated(to) => false,
        (Sort::Text, Sort::Text) => {
            !matches!((from, to), (id::CLASS_NAME, id::URN) | (id::URN, id::CLASS_NAME))
        }
        // Two named types of one sort, such as a month and a day, are not the same thing.
        (Sort::Integer, Sort::Integer) | (Sort::Real, Sort::Real) => {
            schema::is_simple(from) || schema::is_simple(to)
        }
        (Sort::Boolean, Sort::Logical) => true,
        _ => wrapper(from, to).is_some(),
    };
    if fits {
        return None;
    }
    let mut message = Wording::of(&["this is ", one_of(from), schema::name(from), ", but "]);
    message.add(place.words).add(&[" takes ", one_of(to), schema::name(to)]);
    Some(message)
}

/// An entity that `from` admits by way of `part`, and `to` does not.
const fn stray(from: TypeId, part: TypeId, to: TypeId) -> Option<TypeId> {
    let Form::Select(select) = &schema::get(part).form else {
        let lineage = schema::lineage(part);
        let strays = !schema::admits(to, lineage) && schema::admits(from, lineage);
        return if strays { Some(part) } else { None };
    };
    let (groups, mut group) = ([select.entities, select.added, select.types], 0);
    while group < groups.len() {
        let mut members = groups[group];
        while let [member, rest @ ..] = members {
            if !member.is(to)
                && let Some(found) = stray(from, *member, to)
            {
                return Some(found);
            }
            members = rest;
        }
        group += 1;
    }
    None
}

const fn explain_refusal(message: &mut Wording, entity: TypeId, place: &Place) {
    const LISTED: usize = 12;
    let (to, name) = (place.ty, schema::name(place.ty));
    message.add(&[" is not allowed in "]);
    if schema::entity(to).is_some() {
        message.add(place.words).add(&[", which takes ", name, " and its subtypes"]);
        return;
    }
    message.add(&[name, ", which "]);
    if let Some((rule, excluded)) = schema::exclusion(to, schema::lineage(entity)) {
        message.add(&["excludes ", schema::name(excluded), " by its rule ", rule, " and "]);
    }
    let (mut members, mut count, mut id) = ([""; schema::COUNT], 0, 0);
    while id < schema::COUNT as u16 {
        if schema::is_member(to, TypeId(id)) {
            members[count] = schema::name(TypeId(id));
            count += 1;
        }
        id += 1;
    }
    if count > LISTED {
        message
            .add(&["admits the entities on the page of `plcs_core::ap239::"])
            .camel(name)
            .add(&["`"]);
    } else {
        message.add(&["admits "]).list(members.split_at(count).0, "", "and");
    }
}

/// Whether a name is like `due.year`, whose type an author cannot choose.
const fn is_a_part(name: &str) -> bool {
    let mut bytes = name.as_bytes();
    while let [rest @ .., b'a'..=b'z' | b'_'] = bytes {
        bytes = rest;
    }
    matches!(bytes, [.., b'.'])
}
