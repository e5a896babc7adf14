//! Optional blocks and loops that make the same instances, so that a file cannot say which of them ran.

use super::Lint;
use crate::model::{Item, Source, Target, Template, owner, plain};
use plcs_base::lints::TWIN_BLOCKS;
use plcs_base::wording::listed_as_code;
use quote::ToTokens;
use std::fmt::Write;

pub fn twin_blocks(template: &Template) -> Vec<Lint> {
    let mut all = Vec::new();
    among(template, &template.body.layout, &mut all);
    all
}

fn among(template: &Template, items: &[Item], all: &mut Vec<Lint>) {
    let mut seen: Vec<(&[usize], String)> = Vec::new();
    for item in items {
        let (asked, inside) = match item {
            Item::Block(asked, inside) => (&asked[..], inside),
            Item::Loop(list, inside) => (std::slice::from_ref(list), inside),
            Item::Step(_) => continue,
        };
        among(template, inside, all);
        let steps = steps(inside);
        let Some(&first) = steps.first() else { continue };
        let own = shape(template, &steps);
        if let Some((earlier, _)) =
            seen.iter().find(|(other, shape)| *other != asked && *shape == own)
        {
            let [earlier, later] = [earlier, &asked].map(|asked| {
                listed_as_code(asked.iter().map(|&at| template.parameters[at].rust_name()), "and")
            });
            let message = format!(
                "the steps for {earlier} and those for {later} make the same instances, so a file cannot say which were given; give one of them a class of its own"
            );
            all.push(Lint::new(TWIN_BLOCKS, template.body.steps[first].extent, message));
        }
        seen.push((asked, own));
    }
}

fn steps(items: &[Item]) -> Vec<usize> {
    let of = |item: &Item| match item {
        Item::Step(at) => vec![*at],
        Item::Block(_, inside) | Item::Loop(_, inside) => steps(inside),
    };
    items.iter().flat_map(of).collect()
}

/// The steps as text, without the names of what is theirs alone.
fn shape(template: &Template, own: &[usize]) -> String {
    let (steps, parameters) = (&template.body.steps, &template.parameters);
    let is_used_outside = |at: usize| {
        let outside = steps
            .iter()
            .enumerate()
            .filter(|(step, _)| !own.contains(step))
            .flat_map(|(_, step)| &step.values);
        outside.into_iter().any(|given| matches!(given.value.source, Source::Parameter(other) if owner(parameters, other) == owner(parameters, at)))
    };
    let (mut text, mut met) = (String::new(), Vec::new());
    for (at, step) in steps.iter().enumerate() {
        let mut values: Vec<_> = step
            .values
            .iter()
            .filter(|given| {
                own.contains(&at)
                    || given.value.source.step().is_some_and(|input| own.contains(&input))
            })
            .collect();
        values.sort_by_key(|given| plain(&given.name));
        _ = match &step.target {
            // An earlier step has these values because they are pushed to it.
            _ if !own.contains(&at) => values.iter().try_for_each(|_| write!(text, "{at}")),
            Target::Entity { id, ignore } => write!(text, "{id:?}{ignore}"),
            Target::Call(path) => write!(text, "{}", path.segments.last().to_token_stream()),
            Target::Broken => Ok(()),
        };
        for given in values {
            let name = plain(&given.name);
            _ = match given.value.source {
                Source::Parameter(at) if !is_used_outside(at) => {
                    met.extend((!met.contains(&at)).then_some(at));
                    let (parameter, position) =
                        (&parameters[at], met.iter().position(|&other| other == at));
                    let default = parameter.default.as_ref().map(|(default, _)| default);
                    write!(
                        text,
                        "({name} {position:?} {:?} {:?} {:?} {default:?})",
                        parameter.ty, parameter.classes, parameter.usually
                    )
                }
                Source::Made(input) if own.contains(&input) => {
                    write!(text, "({name} +{})", input - own[0])
                }
                Source::Taken(input, take) if own.contains(&input) => {
                    write!(text, "({name} +{} {})", input - own[0], steps[input].takes[take])
                }
                ref source => write!(
                    text,
                    "({name} {})",
                    match source {
                        Source::Literal(crate::model::Literal::Constant(path, ty)) =>
                            format!("{} {ty:?}", path.0),
                        _ => format!("{source:?}"),
                    }
                ),
            };
        }
    }
    text
}
