//! The checks that need another template's description or the runtime's tables.
//!
//! A macro sees only its own tokens, so it leaves these to the compiler: it calls each function
//! in a `const` of its own, with the span of the tokens that the function judges.

mod cycle;

use super::path::equal;
use super::{Assignment, Parameter, ParameterId, Source, Step, Target, Template};
use crate::schema::{self, Sort, TypeId, UNKNOWN, id};
use plcs_base::flow::{self, Declared, Names, Nearest, Place, Value, Wording};

/// A call gives every mandatory argument, and does not lead back to its own template.
#[track_caller]
pub const fn call(template: &'static Template, step: usize) {
    let step = &template.steps[step];
    let Some(callee) = step.callee() else { return };
    if let Some(message) = cycle::refuse(template, callee) {
        message.fail();
    }
    let (mut missing, mut parameters) =
        (Names::EMPTY, callee.parameters.split_at(callee.declared).0);
    while let [parameter, rest @ ..] = parameters {
        if parameter.is_mandatory() && !is_meant(template, step, callee, parameter.rust_name) {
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
    let (mut known, mut parameters) = (Names::EMPTY, callee.parameters.split_at(callee.declared).0);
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
        Source::Parameter(at) => own_parameter(template, step, at, parameter, words),
        _ => {}
    }
    fits(template, source, &Place { words, ty: parameter.ty, classes: parameter.classes });
}

/// The callee takes each part of a date or a time that `..` gives, from the value at `first` on. It may lack optional ones.
#[track_caller]
pub const fn spread(template: &Template, step: usize, first: usize) {
    let values = template.steps[step].values;
    let Some(callee) = template.steps[step].callee() else { return };
    let (mut lacking, mut value) = (Names::EMPTY, first);
    while value < values.len() {
        let Assignment(name, source) = values[value];
        match (callee.rust_parameter(name), source) {
            (Some(position), _) => argument(template, step, value, position),
            (None, Source::Parameter(at))
                if !plcs_base::dates::parts(id::TIMESTAMP)[part_position(template, at)]
                    .optional =>
            {
                lacking.push(name)
            }
            (None, _) => {}
        }
        value += 1;
    }
    if !lacking.all().is_empty() {
        Wording::of(&["`", callee.rust_name, "` has no parameter "])
            .list(lacking.all(), "`", "or")
            .add(&[", so `..` cannot give it every part; give the parts by name"])
            .fail();
    }
}

/// Whether the callee takes this value for a class.
pub const fn is_class(template: &Template, step: usize, value: usize) -> bool {
    let step = &template.steps[step];
    let Some(callee) = step.callee() else { return false };
    matches!(callee.rust_parameter(step.values[value].0), Some(at) if callee.parameters[at].ty.is(id::CLASS_NAME))
}

/// Fails, and lists the references of a call that is used as a value.
#[track_caller]
pub const fn whole(template: &Template, step: usize, label: &str) {
    let Some(callee) = template.steps[step].callee() else { return };
    let mut message = Wording::of(&["`", label, "` is a whole call"]);
    match references(callee).all() {
        [] => message.add(&[", and `", callee.rust_name, "` hands nothing back"]),
        names => message.add(&["; add `.` and one of its references: "]).list(names, "`", "or"),
    }
    .fail()
}

/// The template of a characterization has a parameter that takes the reference.
#[track_caller]
pub const fn characterization(template: &Template, at: usize) {
    let added = &template.characterizations[at];
    let reference = &template.references[added.on];
    let (given, mut fits) = (Value::Instance(reference.ty()), reference.ty().is(UNKNOWN));
    let (mut parameters, mut lineage, name) = match (added.template, added.entity) {
        (Some(other), _) => (other.parameters, &[] as &[TypeId], other.rust_name),
        (_, Some(entity)) => (&[] as &[Parameter], schema::lineage(entity), schema::name(entity)),
        _ => return,
    };
    while let [parameter, rest @ ..] = parameters {
        fits = fits || takes(parameter.ty, given);
        parameters = rest;
    }
    while let [owner, rest @ ..] = lineage {
        let mut attributes = schema::entity(*owner).expect("a lineage holds entities").attributes;
        while let [attribute, others @ ..] = attributes {
            fits = fits || takes(attribute.domain.base, given);
            attributes = others;
        }
        lineage = rest;
    }
    if !fits {
        let what = if added.template.is_some() { "parameter" } else { "attribute" };
        Wording::of(&[
            "`",
            name,
            "` has no ",
            what,
            " that takes an instance of ",
            schema::name(reference.ty()),
        ])
        .add(&[", so it cannot be added to `", reference.name, "`"])
        .fail();
    }
}

/// A value suits an attribute of type `ty`.
#[track_caller]
pub const fn attribute(template: &Template, step: usize, value: usize, ty: TypeId) {
    let step = &template.steps[step];
    let Target::Entity(entity, _) = step.target else { return };
    let Assignment(name, source) = step.values[value];
    let words = &["`", name, "` of ", schema::name(entity)];
    fits(template, source, &Place { words, ty, classes: &[] });
}

/// A value is of the type that its `let` states.
#[track_caller]
pub const fn annotation(template: &Template, source: Source, ty: TypeId) {
    fits(template, source, &Place { words: &["this `let`"], ty, classes: &[] });
}

/// The callee hands back a reference of this name, whenever this call runs.
#[track_caller]
pub const fn take(template: &Template, step: usize, take: usize) {
    let step = &template.steps[step];
    let (Some(callee), name) = (step.callee(), step.takes[take]) else { return };
    if let Some(position) = callee.reference_position(name) {
        return is_bound(template, step, callee, position);
    }
    let (known, mut nearest, mut at) = (references(callee), Nearest::to(name), 0);
    while at < known.all().len() {
        nearest.offer(known.all()[at]);
        at += 1;
    }
    Wording::of(&["`", callee.rust_name, "` has no reference `", name, "`; "])
        .advise(nearest.best, "it hands back ", known.all())
        .fail()
}

/// A constant that is a default, or else the example at this position, is of its parameter's type, in its range and among its classes.
#[track_caller]
pub const fn constant(template: &Template, parameter: usize, example: Option<usize>) {
    let parameter = &template.parameters[parameter];
    let value = match example {
        Some(at) => Some(parameter.example[at]),
        None => parameter.default,
    };
    if let Some(value) = value
        && let Some(message) = declared(parameter).refuse(value)
    {
        message.fail();
    }
}

/// The type of a reference, for its accessor.
pub const fn reference_type(template: &Template, reference: usize) -> u16 {
    template.references[reference].ty().0
}

/// Whether the call gives this argument, or misspells it, which has an error of its own.
const fn is_meant(template: &Template, step: &Step, callee: &Template, name: &str) -> bool {
    // The search for a near name is slow, so a sound call must not come to it.
    let mut values = step.values;
    while let [Assignment(given, _), rest @ ..] = values {
        if equal(given, name) {
            return true;
        }
        values = rest;
    }
    values = step.values;
    while let [Assignment(given, source), rest @ ..] = values {
        let is_part = matches!(source, Source::Parameter(at) if date_of(template, *at).is_some());
        if !is_part
            && callee.rust_parameter(given).is_none()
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
    let (mut nearest, mut parameters) =
        (Nearest::to(name), callee.parameters.split_at(callee.declared).0);
    while let [parameter, rest @ ..] = parameters {
        if parameter.name.eq_ignore_ascii_case(name) {
            return Some(parameter.rust_name);
        }
        nearest.offer(parameter.rust_name);
        parameters = rest;
    }
    nearest.best
}

/// What a parameter of the caller needs, beyond its type, to go to the callee's `parameter`.
#[track_caller]
const fn own_parameter(
    template: &Template,
    step: &Step,
    at: ParameterId,
    parameter: &Parameter,
    words: &[&str],
) {
    let own = &template.parameters[at.index()];
    let name = own.rust_name;
    if own.list && !parameter.list {
        Wording::of(&["`", name, "` is a list, but "])
            .add(words)
            .add(&[" takes one value; put the call inside `for member in ", name, " { ... }`"])
            .fail();
    }
    // A default would lend a time that is given the minutes and seconds that it leaves out.
    let needs_a_value =
        parameter.is_mandatory() || parameter.default.is_some() && parameter.ty.is(id::TIMESTAMP);
    if needs_a_value && !is_sure(template, step, at) {
        let (binding, name) = match date_of(template, at) {
            Some(_)
                if plcs_base::dates::parts(id::TIMESTAMP)[part_position(template, at)].optional =>
            {
                ("part", name)
            }
            Some(date) => (date.rust_name, date.rust_name),
            None => (name, name),
        };
        Wording::of(&["`", name, "` is optional, but "])
            .add(words)
            .add(&[
                " needs a value; put the call inside `if let Some(",
                binding,
                ") = ",
                name,
                " { ... }`",
            ])
            .fail();
    }
}

/// Whether a parameter has a value whenever the step runs.
const fn is_sure(template: &Template, step: &Step, at: ParameterId) -> bool {
    let own = &template.parameters[at.index()];
    !own.optional && !own.list
        || step.guard.contains(at)
        || !own.list && step.guard.contains(template.witness(at))
}

/// The call is sure to give the arguments of the block that binds a reference.
#[track_caller]
const fn is_bound(template: &Template, step: &Step, callee: &Template, reference: usize) {
    let (reference, mut at) = (&callee.references[reference], 0);
    while !reference.guard.is_empty() && at < callee.parameters.len() {
        let parameter = ParameterId::new(at);
        let needed = callee.parameters[callee.owner(parameter).index()].rust_name;
        let is_optional_part = callee.parameters[at].outer.is_some()
            && plcs_base::dates::parts(id::TIMESTAMP)[part_position(callee, parameter)].optional;
        let (mut is_given, mut values) = (false, step.values);
        while let [Assignment(name, source), rest @ ..] = values {
            is_given |= equal(name, needed)
                && match *source {
                    Source::Parameter(own) => is_sure(template, step, own),
                    source => !matches!(source, Source::Unset),
                };
            values = rest;
        }
        if reference.guard.contains(parameter) && (!is_given || is_optional_part) {
            Wording::of(&[
                "`",
                callee.rust_name,
                "` hands back `",
                reference.name,
                "` only with `",
                callee.parameters[at].rust_name,
            ])
            .add(&["`, which this call may lack; give it a value that is always there"])
            .fail();
        }
        at += 1;
    }
}

/// The date or the time that a parameter is a part of.
const fn date_of(template: &Template, at: ParameterId) -> Option<&Parameter> {
    match template.parameters[at.index()].outer {
        Some(outer) if !template.parameters[outer.index()].list => {
            Some(&template.parameters[outer.index()])
        }
        _ => None,
    }
}

/// The position of an inner parameter in its date or its time.
const fn part_position(template: &Template, at: ParameterId) -> usize {
    match template.parameters[at.index()].outer {
        Some(outer) => at.index() - template.witness(outer).index(),
        None => 0,
    }
}

const fn references(template: &Template) -> Names {
    let (mut names, mut references) = (Names::EMPTY, template.references);
    while let [reference, rest @ ..] = references {
        names.push(reference.name);
        references = rest;
    }
    names
}

const fn takes(ty: TypeId, instance: Value) -> bool {
    !ty.is(UNKNOWN)
        && matches!(schema::sort(ty), Sort::Instance)
        && flow::refuse(instance, &Place { words: &[], ty, classes: &[] }).is_none()
}

const fn declared(parameter: &Parameter) -> Declared<'static> {
    Declared {
        rust_name: parameter.rust_name,
        ty: parameter.ty,
        default: parameter.default,
        classes: parameter.classes,
    }
}

#[track_caller]
const fn fits(template: &Template, source: Source, place: &Place) {
    let value = match source {
        Source::Literal(literal) => Value::Literal(literal),
        Source::Parameter(at) => Value::Parameter(declared(&template.parameters[at.index()])),
        _ => Value::Instance(source.ty(template)),
    };
    if let Some(message) = flow::refuse(value, place) {
        message.fail();
    }
}
