//! The checks that need another template's description or the runtime's tables.
//!
//! A macro sees only its own tokens, so it leaves these to the compiler: it calls each function
//! in a `const` of its own, with the span of the tokens that the function judges.

use super::message::{Message, Nearest};
use super::path::{equal, wrapper};
use super::{Assignment, Literal, Parameter, Source, Step, Template};
use crate::classes::standard;
use crate::schema::{self, Form, Schema, Sort, TypeId, UNKNOWN, id};

/// A call gives every mandatory argument, and does not lead back to its own template.
#[track_caller]
pub const fn call(template: &'static Template, step: usize) {
    let step = &template.steps[step];
    let Some(callee) = step.callee() else { return };
    let mut search = Cycle { start: template, seen: [None; 256], count: 0 };
    if search.leads_back(callee) {
        Message::of(&[
            "`",
            template.rust_name,
            "` calls itself through `",
            callee.rust_name,
            "`, so its path would never end; remove one of the calls",
        ])
        .fail();
    }
    let (mut missing, mut count, mut i) = ([""; 128], 0, 0);
    while i < callee.parameters.len() {
        if callee.parameters[i].is_mandatory()
            && !is_meant(step, callee, callee.parameters[i].rust_name)
        {
            missing[count] = callee.parameters[i].rust_name;
            count += 1;
        }
        i += 1;
    }
    if count > 0 {
        let mut message =
            Message::of(&["the call of `", callee.rust_name, "` lacks the mandatory argument"]);
        message.add(&[if count == 1 { " " } else { "s " }]);
        i = 0;
        while i < count {
            message.separator(i, count, "and").add(&["`", missing[i], "`"]);
            i += 1;
        }
        message.add(&[if count == 1 { "; add it" } else { "; add them" }]).fail();
    }
}

/// The callee has a parameter of this name. Returns its position, for `argument`.
#[track_caller]
pub const fn name(template: &Template, step: usize, value: usize) -> usize {
    let step = &template.steps[step];
    let (Some(callee), name) = (step.callee(), step.values[value].0) else { return 0 };
    if let Some(position) = callee.rust_parameter(name) {
        return position;
    }
    let mut message = Message::of(&["`", callee.rust_name, "` has no parameter `", name, "`; "]);
    if let Some(near) = nearest_parameter(callee, name) {
        message.add(&["did you mean `", near, "`?"]).fail();
    }
    message.add(&[if callee.parameters.is_empty() { "it takes none" } else { "it takes " }]);
    let mut i = 0;
    while i < callee.parameters.len() {
        message.separator(i, callee.parameters.len(), "and").add(&[
            "`",
            callee.parameters[i].rust_name,
            "`",
        ]);
        i += 1;
    }
    message.fail()
}

/// A value suits the callee's parameter at `position`.
#[track_caller]
pub const fn argument(template: &Template, step: usize, value: usize, position: usize) {
    let step = &template.steps[step];
    let Some(callee) = step.callee() else { return };
    let (parameter, source) = (&callee.parameters[position], step.values[value].1);
    match source {
        Source::Unset if parameter.is_mandatory() => Message::of(&[
            "`",
            parameter.rust_name,
            "` of `",
            callee.rust_name,
            "` is mandatory, so it cannot be `None`",
        ])
        .fail(),
        Source::Parameter(at) if parameter.is_mandatory() && step.guard >> at & 1 == 0 => {
            let own = &template.parameters[at as usize];
            if own.optional {
                let mut message = Message::of(&[
                    "`",
                    own.rust_name,
                    "` is optional, but `",
                    parameter.rust_name,
                    "` of `",
                    callee.rust_name,
                ]);
                message
                    .add(&[
                        "` needs a value; put the call inside `if let Some(",
                        own.rust_name,
                        ") = ",
                        own.rust_name,
                        " { ... }`",
                    ])
                    .fail();
            }
        }
        _ => {}
    }
    flows(template, source, parameter.ty, parameter.classes);
}

/// A value suits an attribute of type `ty`.
#[track_caller]
pub const fn attribute(template: &Template, step: usize, value: usize, ty: TypeId) {
    flows(template, template.steps[step].values[value].1, ty, &[]);
}

/// A value is of the type that its `let` states.
#[track_caller]
pub const fn annotation(template: &Template, source: Source, ty: TypeId) {
    flows(template, source, ty, &[]);
}

/// The callee hands back a reference of this name.
#[track_caller]
pub const fn take(template: &Template, step: usize, take: usize) {
    let step = &template.steps[step];
    let (Some(callee), name) = (step.callee(), step.takes[take]) else { return };
    if callee.reference_position(name).is_some() {
        return;
    }
    let mut message = Message::of(&["`", callee.rust_name, "` has no reference `", name, "`; "]);
    let (mut nearest, mut i) = (Nearest::to(name), 0);
    while i < callee.references.len() {
        nearest.offer(callee.references[i].name);
        i += 1;
    }
    if let Some(near) = nearest.best {
        message.add(&["did you mean `", near, "`?"]).fail();
    }
    message.add(&[if i == 0 { "it hands back none" } else { "it hands back " }]);
    i = 0;
    while i < callee.references.len() {
        message.separator(i, callee.references.len(), "and").add(&[
            "`",
            callee.references[i].name,
            "`",
        ]);
        i += 1;
    }
    message.fail()
}

/// A default is of its parameter's type, in its range and among its classes.
#[track_caller]
pub const fn default(template: &Template, parameter: usize) {
    if let Some(message) = refuse_default(&template.parameters[parameter]) {
        message.fail();
    }
}

/// The type of a reference, for its accessor.
pub const fn reference_type(template: &Template, reference: usize) -> TypeId {
    template.references[reference].ty()
}

#[track_caller]
const fn flows(template: &Template, source: Source, ty: TypeId, classes: &[&str]) {
    if ty == UNKNOWN {
        return;
    }
    if let Source::Literal(literal) = source
        && let Some(message) = refuse_literal(literal, ty, classes)
    {
        message.fail();
    }
    let from = source.ty(template);
    if from != UNKNOWN && from != ty {
        fits(from, ty);
    }
    if let Source::Parameter(at) = source
        && let own @ Parameter { default: Some(default), .. } = &template.parameters[at as usize]
        && (from != ty || !classes.is_empty())
        && let Some(mut message) = refuse_literal(*default, ty, classes)
        && refuse_default(own).is_none()
    {
        message.add(&["; it is the default of `", own.rust_name, "`"]).fail();
    }
}

#[track_caller]
const fn fits(from: TypeId, to: TypeId) {
    let (given, needed) = (schema::name(from), schema::name(to));
    let simple = from <= id::LOGICAL || to <= id::LOGICAL;
    let fits = match (schema::sort(from), schema::sort(to)) {
        (Sort::Instance, Sort::Instance) => {
            let Some(stray) = stray(from, from, to) else { return };
            let mut message = Message::of(&[given]);
            if stray != from {
                message.add(&[" may hold ", schema::name(stray), ", which"]);
            }
            explain_refusal(&mut message, stray, to).fail()
        }
        (Sort::Text, Sort::Text) => {
            !matches!((from, to), (id::CLASS_NAME, id::URN) | (id::URN, id::CLASS_NAME))
        }
        // Two named types of one sort, such as a month and a day, are not the same thing.
        (Sort::Integer, Sort::Integer) | (Sort::Real, Sort::Real) => simple,
        (Sort::Boolean, Sort::Logical) => true,
        _ => wrapper(from, to).is_some(),
    };
    if !fits {
        Message::of(&[
            "this is ",
            of_type(from),
            given,
            ", but ",
            of_type(to),
            needed,
            " is needed here",
        ])
        .fail();
    }
}

const fn of_type(ty: TypeId) -> &'static str {
    if matches!(schema::sort(ty), Sort::Instance) { "an instance of " } else { "a value of type " }
}

/// An entity that `from` admits by way of `part`, and `to` does not.
const fn stray(from: TypeId, part: TypeId, to: TypeId) -> Option<TypeId> {
    let Form::Select(select) = &schema::get(part).form else {
        let lineage = schema::lineage(part);
        let strays = !schema::admits(to, lineage, Schema::Dexlib)
            && schema::admits(from, lineage, Schema::Dexlib);
        return if strays { Some(part) } else { None };
    };
    let (groups, mut group) = ([select.entities, select.added, select.types], 0);
    while group < groups.len() {
        let mut i = 0;
        while i < groups[group].len() {
            if groups[group][i] != to
                && let Some(found) = stray(from, groups[group][i], to)
            {
                return Some(found);
            }
            i += 1;
        }
        group += 1;
    }
    None
}

const fn explain_refusal(message: &mut Message, entity: TypeId, to: TypeId) -> &mut Message {
    const LISTED: usize = 12;
    let name = schema::name(to);
    if schema::entity(to).is_some() {
        return message.add(&[
            " is not allowed here: the schema asks for ",
            name,
            " or one of its subtypes",
        ]);
    }
    message.add(&[" is not allowed in ", name]);
    if let Some((rule, excluded)) = schema::exclusion(to, schema::lineage(entity)) {
        return message.add(&[", whose rule ", rule, " excludes ", schema::name(excluded)]);
    }
    let (mut members, mut count, mut id) = ([0; schema::COUNT], 0, 0);
    while id < schema::COUNT as TypeId {
        if schema::is_member(to, id) {
            members[count] = id;
            count += 1;
        }
        id += 1;
    }
    message.add(&[", which admits "]);
    if count > LISTED {
        return message
            .number(count as i64)
            .add(&[" other entities; its page in `plcs_core::ap239` lists them"]);
    }
    let mut i = 0;
    while i < count {
        message.separator(i, count, "and").add(&[schema::name(members[i])]);
        i += 1;
    }
    message
}

const fn refuse_default(parameter: &Parameter) -> Option<Message> {
    match parameter.default {
        Some(literal) if parameter.ty != UNKNOWN => {
            refuse_literal(literal, parameter.ty, parameter.classes)
        }
        _ => None,
    }
}

const fn refuse_literal(literal: Literal, ty: TypeId, classes: &[&str]) -> Option<Message> {
    let value = match literal.as_type(ty) {
        None => return Some(wrong_literal(literal, ty)),
        Some(Literal::Integer(value)) => value as f64,
        Some(Literal::Real(value)) => value,
        Some(Literal::Text(class))
            if !classes.is_empty() && standard::is_outside(class, classes) =>
        {
            let (mut message, mut i) = (Message::of(&["the class `", class, "` is not "]), 0);
            while i < classes.len() {
                message.separator(i, classes.len(), "or").add(&[classes[i]]);
                i += 1;
            }
            message.add(&[" or a subclass, as `subclass_of` asks"]);
            return Some(message);
        }
        Some(_) => return None,
    };
    let Some((least, greatest)) = schema::range(ty) else { return None };
    if value >= least as f64 && value <= greatest as f64 {
        return None;
    }
    let mut message = Message::of(&[]);
    if let Literal::Integer(value) = literal {
        message.number(value)
    } else {
        message.add(&["this value"])
    };
    message
        .add(&[" is out of range: ", schema::name(ty), " is from "])
        .number(least)
        .add(&[" to "])
        .number(greatest);
    Some(message)
}

const fn wrong_literal(literal: Literal, ty: TypeId) -> Message {
    let mut message = match literal {
        Literal::Text(_) => Message::of(&["this is text"]),
        Literal::Integer(_) => Message::of(&["this is a whole number"]),
        Literal::Real(_) => Message::of(&["this is a real number"]),
        Literal::Enumeration(of, _) | Literal::TypedReal(of, _) | Literal::TypedText(of, _) => {
            Message::of(&["this is a value of type ", schema::name(of)])
        }
    };
    message.add(&[", but ", of_type(ty), schema::name(ty), " is needed here: "]);
    message.add(&[match schema::sort(ty) {
        Sort::Text => "write text between quotes",
        Sort::Integer => "write a whole number, without quotes",
        Sort::Real | Sort::Typed => "write a number, without quotes",
        Sort::Boolean | Sort::Logical => "write `true` or `false`",
        Sort::Instance => "give a `Ref` parameter, or an instance that the path has made",
        Sort::Enumeration => "its values are ",
    }]);
    let (values, mut i) = (schema::values(ty), 0);
    while matches!(schema::sort(ty), Sort::Enumeration) && i < values.len() {
        message.separator(i, values.len(), "and").add(&[values[i]]);
        i += 1;
    }
    message
}

/// Whether the call gives this argument, or misspells it, which has an error of its own.
const fn is_meant(step: &Step, callee: &Template, name: &str) -> bool {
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
    let (mut nearest, mut i) = (Nearest::to(name), 0);
    while i < callee.parameters.len() {
        if callee.parameters[i].name.eq_ignore_ascii_case(name) {
            return Some(callee.parameters[i].rust_name);
        }
        nearest.offer(callee.parameters[i].rust_name);
        i += 1;
    }
    nearest.best
}

/// A search for a way back to `start`.
struct Cycle {
    start: &'static Template,
    seen: [Option<&'static Template>; 256],
    count: usize,
}

impl Cycle {
    /// Passes only through templates that stand after `start`, so one member of a cycle reports it.
    const fn leads_back(&mut self, template: &'static Template) -> bool {
        if same(template, self.start) {
            return true;
        }
        if template.line < self.start.line
            || self.count == self.seen.len()
            || !same_crate(template, self.start)
        {
            return false;
        }
        let mut i = 0;
        while i < self.count {
            if matches!(self.seen[i], Some(seen) if same(seen, template)) {
                return false;
            }
            i += 1;
        }
        self.seen[i] = Some(template);
        self.count += 1;
        let mut steps = template.steps;
        while let [step, rest @ ..] = steps {
            if matches!(step.callee(), Some(callee) if self.leads_back(callee)) {
                return true;
            }
            steps = rest;
        }
        false
    }
}

const fn same(a: &Template, b: &Template) -> bool {
    a.line == b.line && equal(a.module, b.module)
}

const fn same_crate(a: &Template, b: &Template) -> bool {
    let (a, b, mut i) = (a.module.as_bytes(), b.module.as_bytes(), 0);
    while i < a.len() && i < b.len() && a[i] == b[i] {
        if a[i] == b':' {
            return true;
        }
        i += 1;
    }
    false
}
