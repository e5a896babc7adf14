//! The tables of a page: inputs, references and constraints.

use super::links::{self, Links};
use super::markdown::{cell, code, text};
use super::notation::spelt;
use crate::model::{Literal, Parameter, Reference, Source, Target, Template, plain};
use crate::schema::UNKNOWN;

pub fn inputs(template: &Template, links: &Links) -> String {
    let row = |parameter: &Parameter| {
        let mut description = cell(&parameter.description);
        if !parameter.classes.is_empty() {
            let classes: Vec<String> = parameter.classes.iter().map(|class| code(class)).collect();
            let gap = if description.is_empty() { "" } else { "<br>" };
            description += &format!("{gap}Allowed: {}, or a subclass.", classes.join(", "));
        }
        if !parameter.usually.is_empty() {
            let classes: Vec<String> = parameter.usually.iter().map(|class| code(class)).collect();
            let gap = if description.is_empty() { "" } else { "<br>" };
            description += &format!("{gap}Usually: {}, or a subclass.", classes.join(", "));
        }
        let default = match &parameter.default {
            Some((Literal::Text(value), _))
                if value.is_empty()
                    || value.trim() != value
                    || value.contains(char::is_control) =>
            {
                format!("default {}", code(&format!("{value:?}")))
            }
            Some((value, _)) => format!("default {}", code(&spelt(value))),
            None if parameter.optional => "optional".to_owned(),
            None => "**required**".to_owned(),
        };
        let names = names(&parameter.ident.to_string(), &parameter.name);
        format!("| {names} | {}<br>{default} | {description} |\n", links.rust_type(parameter.ty))
    };
    table(
        format!("Each is a method of {}.", links.own("Call")),
        "| Parameter | Type and default | Description |\n|---|---|---|",
        template.parameters.iter().map(row).collect(),
    )
}

pub fn references(template: &Template, links: &Links) -> String {
    let row = |reference: &Reference| {
        let ty = match reference.source {
            Source::Taken(step, take) if reference.ty == UNKNOWN => {
                let step = &template.body.steps[step];
                let Target::Call(callee) = &step.target else { return String::new() };
                format!("That of {} in {}", code(&plain(&step.takes[take])), links::callee(callee))
            }
            _ => links.rust_type(reference.ty),
        };
        // A name that starts with a digit cannot be a method's.
        let accessor = match reference.name.starts_with(char::is_numeric) {
            true => plain(&reference.ident),
            false => reference.name.to_lowercase(),
        };
        let names = names(&accessor, &reference.name);
        format!("| {names} | {ty} | {} |\n", cell(&reference.description))
    };
    table(
        format!("Each is a method of {}, which a call hands back.", links.own("References")),
        "| Reference | Type | Description |\n|---|---|---|",
        template.body.references.iter().map(row).collect(),
    )
}

pub fn constraints(template: &Template) -> String {
    let rows = template.constraints.iter().map(|constraint| {
        let key: Vec<String> = constraint.key.iter().map(|name| code(&plain(name))).collect();
        let (name, instance) = (text(&constraint.name), code(&plain(&constraint.instance)));
        format!("| {name} | {} | {instance} |\n", key.join(", "))
    });
    table(
        "A call that repeats a key hands back the earlier instances, or fails if another \
         argument differs."
            .to_owned(),
        "| Constraint | Key | Instance |\n|---|---|---|",
        rows.collect(),
    )
}

pub fn ordered(template: &Template) -> String {
    let rows = template.ordered.iter().map(|[earlier, later]| {
        format!("| {} | {} |\n", code(&plain(earlier)), code(&plain(later)))
    });
    table(
        "A call that has them the other way round gets a warning. When a file is read, their order is evidence.".to_owned(),
        "| This date | Is not after |\n|---|---|",
        rows.collect(),
    )
}

/// Nothing, if there are no rows.
fn table(introduction: String, head: &str, rows: String) -> String {
    if rows.is_empty() { rows } else { format!("{introduction}\n\n{head}\n{rows}") }
}

/// The Rust name, and under it the DEXlib name if that differs.
fn names(rust: &str, dexlib: &str) -> String {
    if rust == dexlib {
        code(rust)
    } else {
        format!("{}<br><small>DEXlib:&nbsp;{}</small>", code(rust), code(dexlib))
    }
}
