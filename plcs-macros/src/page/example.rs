//! The example call: in DEXlib notation, in Rust, and as the path that it runs.

use super::notation::{self, spelt};
use crate::model::{
    Assignment, Body, Literal, Parameter, Reference, Source, Step, Template, Value, owner,
};
use crate::schema::{self, id};
use plcs_base::dates;
use plcs_base::literal::Literal as Known;
use plcs_base::notation::quoted;
use plcs_base::parameters::ParameterSet;

/// Markdown. No line of either block starts with a backtick, so none can end it.
pub fn calls(template: &Template) -> String {
    let (mut arguments, mut setters, mut references) = (Vec::new(), String::new(), Vec::new());
    for parameter in template.declared().iter().filter(|parameter| !values(parameter).is_empty()) {
        let (mut in_notation, mut in_rust) = (Vec::new(), Vec::new());
        for value in values(parameter) {
            if let (true, Some(ty)) =
                (schema::holds_instances(parameter.ty), schema::get(parameter.ty))
            {
                let name = if parameter.example.is_empty() {
                    parameter.ident.to_string()
                } else {
                    spelt(value)
                };
                let input = format!("    {name}: Ref<{}>,\n", ty.rust_name);
                references.extend((!references.contains(&input)).then_some(input));
                in_notation.push(format!("^{}", spelt(value)));
                in_rust.push(name);
            } else {
                in_notation.push(if value.known().is_some() {
                    quoted(&spelt(value))
                } else {
                    spelt(value)
                });
                in_rust.push(rust(value, parameter));
            }
        }
        let [in_notation, in_rust] =
            [(in_notation, "(", ")"), (in_rust, "[", "]")].map(|(members, open, close)| {
                if parameter.list {
                    format!("{open}{}{close}", members.join(", "))
                } else {
                    members.concat()
                }
            });
        arguments.push(format!("{}={in_notation}", parameter.name));
        if parameter.default.is_none() || !parameter.example.is_empty() {
            setters += &format!("        .{}({in_rust})\n", parameter.ident);
        }
    }
    let (call, function) = (notation::call(&template.name, &arguments), &template.ident);
    let inputs = if references.is_empty() {
        "data: &mut DataSet".to_owned()
    } else {
        format!("\n    data: &mut DataSet,\n{}", references.concat())
    };
    format!(
        "In a calls file:\n\n```text\n{call}```\n\nIn Rust, with the defaults left out:\n\n```text\n\
         fn example({inputs}) -> Result<(), plcs_core::Error> {{\n    {function}()\n{setters}        .instantiate(data)?;\n    Ok(())\n}}\n```"
    )
}

/// The steps that the example runs, with its values and each round of its loops. `None` if the author gave no example,
/// and only stand-ins would show.
pub fn run(template: &Template) -> Option<Template> {
    let (declared, steps) = (template.declared(), &template.body.steps);
    let stands_in = |parameter: &Parameter| {
        parameter.stand_in.is_some() && !schema::holds_instances(parameter.ty)
    };
    if declared.iter().all(|parameter| parameter.example.is_empty())
        && declared.iter().any(stands_in)
    {
        return None;
    }
    let list_of = |step: &Step| {
        step.guard
            .iter()
            .map(|at| owner(&template.parameters, at.index()))
            .find(|&at| declared[at].list)
    };
    let (mut copies, mut next) = (Vec::new(), 0);
    for step in steps {
        let runs = step.guard.iter().all(|at| !given(template, at.index(), 0).is_empty());
        let count =
            if runs { list_of(step).map_or(1, |list| declared[list].example.len()) } else { 0 };
        copies.push(next..next + count);
        next += count;
    }
    // A step in a loop takes what its own round made, and one outside takes what all of them push.
    let sources = |source: &Source, round: Option<usize>| -> Vec<Source> {
        let of = |step: usize| {
            let own = round.filter(|_| list_of(&steps[step]).is_some());
            copies[step]
                .clone()
                .enumerate()
                .filter(move |&(at, _)| own.is_none_or(|own| own == at))
                .map(|(_, copy)| copy)
        };
        match *source {
            Source::Parameter(at) => given(template, at, round.unwrap_or(0)),
            Source::Made(step) => of(step).map(Source::Made).collect(),
            Source::Taken(step, take) => of(step).map(|step| Source::Taken(step, take)).collect(),
            ref other => vec![other.clone()],
        }
    };
    let mut body = Body::default();
    for (step, own) in steps.iter().zip(&copies) {
        for round in (0..own.len()).map(|round| list_of(step).map(|_| round)) {
            let values = step.values.iter().flat_map(|given| {
                sources(&given.value.source, round).into_iter().map(|source| Assignment {
                    value: Value { source, extent: given.value.extent },
                    ..given.clone()
                })
            });
            body.steps.push(Step {
                guard: ParameterSet::EMPTY,
                values: values.collect(),
                ..step.clone()
            });
        }
    }
    let bound = |reference: &Reference| {
        Some(Reference { source: sources(&reference.source, None).pop()?, ..reference.clone() })
    };
    body.references = template.body.references.iter().filter_map(bound).collect();
    let parameters = template
        .parameters
        .iter()
        .map(|parameter| Parameter { optional: false, ..parameter.clone() })
        .collect();
    Some(Template { parameters, body, ..template.clone() })
}

fn values(parameter: &Parameter) -> Vec<&Literal> {
    let stated = if parameter.example.is_empty() {
        parameter.default.as_slice()
    } else {
        &parameter.example
    };
    stated.iter().map(|(literal, _)| literal).chain(&parameter.stand_in).collect()
}

/// What the example gives a parameter, which may be the member of a list in a `round`, or the part of a date.
fn given(template: &Template, at: usize, round: usize) -> Vec<Source> {
    let parameter = &template.parameters[at];
    match parameter.outer {
        _ if schema::holds_instances(parameter.ty) => {
            let declared = &template.parameters[owner(&template.parameters, at)];
            values(declared)
                .first()
                .map(|_| Source::Parameter(owner(&template.parameters, at)))
                .into_iter()
                .collect()
        }
        None => values(parameter).into_iter().cloned().map(Source::Literal).collect(),
        Some(list) if template.parameters[list].list => {
            given(template, list, 0).into_iter().skip(round).take(1).collect()
        }
        Some(date) => {
            let part = |whole: Source| {
                let Source::Literal(Literal::Text(text)) = whole else {
                    return Some(Source::Parameter(at));
                };
                let date = &template.parameters[date];
                Some(Source::Literal(
                    match dates::parse(&text, date.ty).ok()?.literals()[at - date.parts().start]? {
                        Known::Integer(value) => Literal::Integer(value),
                        Known::Real(value) => Literal::Real(value),
                        Known::Enumeration(ty, name) => Literal::Enumeration(ty, name.to_owned()),
                        _ => return None,
                    },
                ))
            };
            given(template, date, round).into_iter().filter_map(part).collect()
        }
    }
}

fn rust(value: &Literal, parameter: &Parameter) -> String {
    let name = |id| schema::get(id).map_or("", |ty| ty.rust_name);
    match *value {
        Literal::Text(ref text) if dates::is_dated(parameter.ty) => {
            format!("{text:?}.parse::<{}>()?", name(parameter.ty))
        }
        Literal::Text(ref text) => format!("{text:?}"),
        Literal::Real(value) => format!("{value:?}"),
        Literal::Enumeration(ty, _) if ty != id::BOOLEAN => {
            let word = spelt(value);
            format!("{}::{}{}", name(ty), word[..1].to_uppercase(), &word[1..])
        }
        Literal::TypedReal(ty, value) => format!("MeasureValue::{}({value:?})", name(ty)),
        Literal::TypedText(ty, ref text) => format!("MeasureValue::{}({text:?}.into())", name(ty)),
        _ => spelt(value),
    }
}
