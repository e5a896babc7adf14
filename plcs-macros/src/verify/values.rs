//! Holds values to their places, wherever the template's own tokens tell both. The compiler gets the rest.

use crate::mistakes::Mistakes;
use crate::model::{Assignment, Literal, Parameter, Source, Step, Target, Template, Value, plain};
use crate::schema::{self, Slot, TypeId};
use plcs_base::flow::{self, Declared, Place};
use plcs_base::schema::Collection;

pub fn fit(template: &Template, mistakes: &mut Mistakes) {
    for parameter in
        template.declared().iter().filter(|parameter| !schema::holds_instances(parameter.ty))
    {
        let classes: Vec<&str> = parameter.classes.iter().map(String::as_str).collect();
        let name = parameter.rust_name();
        for (literal, extent) in parameter.default.iter().chain(&parameter.example) {
            if let Some(message) =
                literal.known().and_then(|value| declared(parameter, &name, &classes).refuse(value))
            {
                mistakes.add(extent, message.as_str());
            }
        }
    }
    for step in &template.body.steps {
        let Target::Entity { id, .. } = step.target else { continue };
        for given in &step.values {
            let entity = schema::get(id).map_or("", |ty| ty.name);
            hold(
                template,
                &given.value,
                &["`", &plain(&given.name), "` of ", entity],
                given.ty,
                mistakes,
            );
        }
        set_has_enough(step, id, mistakes);
    }
    for (value, ty) in &template.body.annotations {
        hold(template, value, &["this `let`"], *ty, mistakes);
    }
}

/// Whether the macro knows enough of a value to judge it.
pub fn is_decided(template: &Template, source: &Source) -> bool {
    match source {
        Source::Parameter(at) => {
            !matches!(template.parameters[*at].default, Some((Literal::Constant(..), _)))
        }
        Source::Literal(literal) => literal.known().is_some(),
        Source::Taken(..) => false,
        Source::Made(_) | Source::Unset | Source::Broken => true,
    }
}

fn hold(template: &Template, value: &Value, words: &[&str], ty: TypeId, mistakes: &mut Mistakes) {
    let (name, classes): (String, Vec<&str>);
    let flowing = match &value.source {
        source if !is_decided(template, source) => None,
        Source::Literal(literal) => literal.known().map(flow::Value::Literal),
        Source::Parameter(at) => {
            let parameter = &template.parameters[*at];
            (name, classes) =
                (parameter.rust_name(), parameter.classes.iter().map(String::as_str).collect());
            Some(flow::Value::Parameter(declared(parameter, &name, &classes)))
        }
        Source::Made(step) if let Target::Entity { id, .. } = template.body.steps[*step].target => {
            Some(flow::Value::Instance(id))
        }
        _ => None,
    };
    if let Some(message) =
        flowing.and_then(|flowing| flow::refuse(flowing, &Place { words, ty, classes: &[] }))
    {
        mistakes.add(value.extent, message.as_str());
    }
}

fn declared<'a>(
    parameter: &'a Parameter,
    rust_name: &'a str,
    classes: &'a [&'a str],
) -> Declared<'a> {
    Declared {
        rust_name,
        ty: parameter.ty,
        default: parameter.default.as_ref().and_then(|(default, _)| default.known()),
        classes,
    }
}

/// A set holds a member once, so a repeat does not count towards its size.
fn set_has_enough(step: &Step, entity: TypeId, mistakes: &mut Mistakes) {
    let is_repeat = |&at: &usize| {
        let given = &step.values[at];
        let same = |other: &Assignment| {
            other.name == given.name && other.value.source == given.value.source
        };
        !matches!(given.value.source, Source::Unset | Source::Broken)
            && step.values[..at].iter().any(same)
    };
    for attribute in Slot::of_entity(entity) {
        let Some(bounds) =
            attribute.domain.bounds.filter(|bounds| bounds.collection == Collection::Set)
        else {
            continue;
        };
        let members = (0..step.values.len()).filter(|&at| step.values[at].name == attribute.name);
        let (repeats, distinct): (Vec<_>, Vec<_>) = members.partition(is_repeat);
        if let Some(&repeat) = repeats.first().filter(|_| distinct.len() < bounds.min as usize) {
            let (name, entity) = (attribute.name, schema::get(entity).map_or("", |ty| ty.name));
            let message = format!(
                "`{name}` of {entity} is a set of at least {} members, and this one is in it already; give another",
                bounds.min
            );
            mistakes.add(step.values[repeat].value.extent, message);
        }
    }
}
