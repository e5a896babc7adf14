//! The tables of a page: inputs, references and constraints.

use super::links::{self, Links};
use super::markdown::{cell, code, text};
use super::notation::spelt;
use crate::model::{Literal, Parameter, Reference, Source, Target, Template, plain};
use crate::schema::UNKNOWN;

pub fn inputs(template: &Template, links: &Links) -> String {
    let row = |parameter: &Parameter| {
        let mut description = cell(&parameter.description);
        let mut note = |label: &str, values: Vec<String>, end: &str| {
            if !values.is_empty() {
                let gap = if description.is_empty() { "" } else { "<br>" };
                description += &format!("{gap}{label}: {}{end}.", values.join(", "));
            }
        };
        note(
            "Allowed",
            parameter.classes.iter().map(|class| links.class(class)).collect(),
            ", or a subclass",
        );
        note(
            "Usually",
            parameter.usually.iter().map(|class| links.class(class)).collect(),
            ", or a subclass",
        );
        let default = match &parameter.default {
            Some((Literal::Text(value), _))
                if value.is_empty()
                    || value.trim() != value
                    || value.contains(char::is_control) =>
            {
                format!("default {}", code(&format!("{value:?}")))
            }
            Some((value, _)) => format!("default {}", code(&spelt(value))),
            None if parameter.list => "a list of any length".to_owned(),
            None if parameter.optional => "optional".to_owned(),
            None => "**required**".to_owned(),
        };
        let names = names(&parameter.ident.to_string(), &parameter.name);
        format!("| {names} | {}<br>{default} | {description} |\n", links.rust_type(parameter.ty))
    };
    table(
        format!("Each is a method of {}.", links.own("Call")),
        "| Parameter | Type and default | Description |\n|---|---|---|",
        template.declared().iter().map(row).collect(),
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
        let optional = if reference.guard.is_empty() { "" } else { "<br>optional" };
        format!("| {names} | {ty}{optional} | {} |\n", cell(&reference.description))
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
        let shared = if constraint.shared.is_some() {
            "<br>shared: a repeated key reuses it, and the rest of the path runs"
        } else {
            ""
        };
        format!("| {name} | {} | {instance}{shared} |\n", key.join(", "))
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

pub fn characterizations(template: &Template, links: &Links) -> String {
    let rows = template.characterizations.iter().map(|added| {
        let by = added
            .entity
            .map_or_else(|| links::callee(&added.path), |entity| links.schema_type(entity));
        format!(
            "| {} | {} | {by} | {} |\n",
            text(&added.name),
            code(&plain(&added.on)),
            cell(&added.about)
        )
    });
    table(
        "These may be added to what a call hands back. A DEX that has this template admits them too.".to_owned(),
        "| Characterization | On | By | About |\n|---|---|---|---|",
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
