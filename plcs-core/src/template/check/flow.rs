//! Whether a parameter or an instance may flow to the place where a path puts it.

use super::literal;
use super::message::Wording;
use super::place::{Place, holds_instances, one_of};
use crate::schema::{self, Form, Sort, TypeId, UNKNOWN, id};
use crate::template::{Source, Template, wrapper};

#[track_caller]
pub(super) const fn check(template: &Template, source: Source, place: &Place) {
    if place.ty.is(UNKNOWN) {
        return;
    }
    if let Source::Literal(value) = source
        && let Some(message) = literal::refuse(value, place)
    {
        message.fail();
    }
    let from = source.ty(template);
    if from.is(UNKNOWN) {
        return;
    }
    let parameter = match source {
        Source::Parameter(at) => Some(&template.parameters[at.index()]),
        _ => None,
    };
    if !from.is(place.ty)
        && let Some(mut message) = refuse_type(from, place)
    {
        // An instance of an unrelated entity is more likely the wrong value than of the wrong type.
        let unrelated = holds_instances(from)
            && holds_instances(place.ty)
            && stray(place.ty, place.ty, from).is_some();
        match parameter {
            Some(own) if !unrelated => message
                .add(&["; give another value, or declare `", own.rust_name, "` as `"])
                .rust_type(place.ty)
                .add(&["`"]),
            _ if holds_instances(place.ty) => message.add(&["; give one of those"]),
            _ => message.add(&["; give a parameter or a literal"]),
        }
        .fail();
    }
    if let Some(own) = parameter
        && let Some(default) = own.default
        && (!from.is(place.ty) || !place.classes.is_empty())
        && let Some(mut message) = literal::refuse(default, place)
        && literal::refuse_default(own).is_none()
    {
        message.add(&[" as the default of `", own.rust_name, "`"]).fail();
    }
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
