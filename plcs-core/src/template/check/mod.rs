//! The checks that need another template's description or the runtime's tables.
//!
//! A macro sees only its own tokens, so it leaves these to the compiler: it calls each function
//! in a `const` of its own, with the span of the tokens that the function judges.

mod cycle;
mod flow;
mod literal;
mod message;
mod place;

use super::path::equal;
use super::{Assignment, Source, Step, Target, Template};
use crate::schema::{self, Collection, TypeId};
use message::{Names, Nearest, Wording};
use place::Place;

/// A call gives every mandatory argument, and does not lead back to its own template.
#[track_caller]
pub const fn call(template: &'static Template, step: usize) {
    let step = &template.steps[step];
    let Some(callee) = step.callee() else { return };
    if let Some(message) = cycle::refuse(template, callee) {
        message.fail();
    }
    let (mut missing, mut parameters) = (Names::new(), callee.parameters);
    while let [parameter, rest @ ..] = parameters {
        if parameter.is_mandatory() && !is_meant(step, callee, parameter.rust_name) {
            missing.push(parameter.rust_name);
        }
        parameters = rest;
    }
    let (plural, them) = match missing.all().len() {
        0 => return,
        1 => (" ", "it"),
        _ => ("s ", "them"),
    };
    Wording::of(&["this call of `", callee.rust_name, "` lacks the mandatory argument", plural])
        .list(missing.all(), "`", "and")
        .add(&["; add ", them])
        .fail();
}

/// The callee has a parameter of this name. Returns its position, for `argument`.
#[track_caller]
pub const fn name(template: &Template, step: usize, value: usize) -> usize {
    let step = &template.steps[step];
    let (Some(callee), name) = (step.callee(), step.values[value].0) else { return 0 };
    if let Some(position) = callee.rust_parameter(name) {
        return position;
    }
    let (mut known, mut parameters) = (Names::new(), callee.parameters);
    while let [parameter, rest @ ..] = parameters {
        known.push(parameter.rust_name);
        parameters = rest;
    }
    Wording::of(&["`", callee.rust_name, "` has no parameter `", name, "`; "])
        .advise(nearest_parameter(callee, name), "it takes ", known.all())
        .fail()
}

/// A value suits the callee's parameter at `position`.
#[track_caller]
pub const fn argument(template: &Template, step: usize, value: usize, position: usize) {
    let step = &template.steps[step];
    let Some(callee) = step.callee() else { return };
    let (parameter, source) = (&callee.parameters[position], step.values[value].1);
    let words = &["`", parameter.rust_name, "` of `", callee.rust_name, "`"];
    match source {
        Source::Unset if parameter.is_mandatory() => {
            Wording::of(words).add(&[" is mandatory, so it cannot be `None`; give a value"]).fail()
        }
        Source::Parameter(at)
            if parameter.is_mandatory()
                && template.parameters[at.index()].optional
                && !step.guard.contains(at) =>
        {
            let own = template.parameters[at.index()].rust_name;
            Wording::of(&["`", own, "` is optional, but "])
                .add(words)
                .add(&[" needs a value; put the call inside "])
                .add(&["`if let Some(", own, ") = ", own, " { ... }`"])
                .fail()
        }
        _ => {}
    }
    flow::check(template, source, &Place { words, ty: parameter.ty, classes: parameter.classes });
}

/// A value suits an attribute of type `ty`.
#[track_caller]
pub const fn attribute(template: &Template, step: usize, value: usize, ty: TypeId) {
    let step = &template.steps[step];
    let Target::Entity(entity, _) = step.target else { return };
    let Assignment(name, source) = step.values[value];
    let words = &["`", name, "` of ", schema::name(entity)];
    flow::check(template, source, &Place { words, ty, classes: &[] });
}

/// An aggregate that has too few members without this repeated one is a list, where repeats count.
#[track_caller]
pub const fn repeat(template: &Template, step: usize, value: usize) {
    let step = &template.steps[step];
    let Target::Entity(entity, _) = step.target else { return };
    let (name, mut lineage) = (step.values[value].0, schema::lineage(entity));
    while let [owner, supertypes @ ..] = lineage {
        let mut attributes = schema::entity(*owner).expect("a lineage holds entities").attributes;
        while let [attribute, rest @ ..] = attributes {
            if let Some(bounds) = attribute.domain.bounds
                && matches!(bounds.collection, Collection::Set)
                && equal(attribute.name, name)
            {
                Wording::of(&["`", name, "` of ", schema::name(entity), " is a set of at least "])
                    .number(bounds.min as i64)
                    .add(&[" members, and this one is in it already; give another"])
                    .fail();
            }
            attributes = rest;
        }
        lineage = supertypes;
    }
}

/// A value is of the type that its `let` states.
#[track_caller]
pub const fn annotation(template: &Template, source: Source, ty: TypeId) {
    flow::check(template, source, &Place { words: &["this `let`"], ty, classes: &[] });
}

/// The callee hands back a reference of this name.
#[track_caller]
pub const fn take(template: &Template, step: usize, take: usize) {
    let step = &template.steps[step];
    let (Some(callee), name) = (step.callee(), step.takes[take]) else { return };
    if callee.reference_position(name).is_some() {
        return;
    }
    let (mut known, mut nearest) = (Names::new(), Nearest::to(name));
    let mut references = callee.references;
    while let [reference, rest @ ..] = references {
        known.push(reference.name);
        nearest.offer(reference.name);
        references = rest;
    }
    Wording::of(&["`", callee.rust_name, "` has no reference `", name, "`; "])
        .advise(nearest.best, "it hands back ", known.all())
        .fail()
}

/// A default is of its parameter's type, in its range and among its classes.
#[track_caller]
pub const fn default(template: &Template, parameter: usize) {
    if let Some(message) = literal::refuse_default(&template.parameters[parameter]) {
        message.fail();
    }
}

/// The type of a reference, for its accessor.
pub const fn reference_type(template: &Template, reference: usize) -> u16 {
    template.references[reference].ty().0
}

/// Whether the call gives this argument, or misspells it, which has an error of its own.
const fn is_meant(step: &Step, callee: &Template, name: &str) -> bool {
    // The search for a near name is slow, so a sound call must not come to it.
    let mut values = step.values;
    while let [Assignment(given, _), rest @ ..] = values {
        if equal(given, name) {
            return true;
        }
        values = rest;
    }
    values = step.values;
    while let [Assignment(given, _), rest @ ..] = values {
        if callee.rust_parameter(given).is_none()
            && let Some(near) = nearest_parameter(callee, given)
            && equal(near, name)
        {
            return true;
        }
        values = rest;
    }
    false
}

const fn nearest_parameter(callee: &Template, name: &'static str) -> Option<&'static str> {
    let (mut nearest, mut parameters) = (Nearest::to(name), callee.parameters);
    while let [parameter, rest @ ..] = parameters {
        if parameter.name.eq_ignore_ascii_case(name) {
            return Some(parameter.rust_name);
        }
        nearest.offer(parameter.rust_name);
        parameters = rest;
    }
    nearest.best
}
