//! The input parameters: as the page declares them, or else as its path and example imply.

use super::doubts::Doubts;
use super::model::{
    Action, Draft, Field, MOST_PARAMETERS, Need, Operand, Parameter, Positions, Step,
};
use super::page::{Declaration, Kind, LOST_CLASSES, Page, Paragraph};
use super::types;
use plcs_base::notation::spells_absent;
use plcs_base::wording::{counted, did_you_mean, excerpt, listed};
use plcs_core::{Finding, SchemaType, Sort};

/// A draft that has the declared parameters.
pub fn declared(page: &mut Page, doubts: &mut Doubts) -> Result<Draft, Finding> {
    let mut draft = Draft { remarks: std::mem::take(&mut page.remarks), ..Draft::default() };
    for declaration in &page.parameters {
        if let Some(first) = draft.parameter(&declaration.name) {
            let message = format!(
                "`{}` is declared twice, and the first entry counts",
                excerpt(&declaration.name)
            );
            draft.parameters[first].remarks.push(doubts.warn(&declaration.span, message));
        } else if draft.parameters.len() == MOST_PARAMETERS {
            return Err(doubts.limit(&declaration.span, MOST_PARAMETERS, "parameters"));
        } else {
            draft.parameters.push(parameter(declaration, doubts));
        }
    }
    Ok(draft)
}

/// The type that `STRING`, `ENTITY (Location)` or the like names, or else the name in it.
pub fn type_named(text: &str) -> Result<SchemaType, String> {
    match text.split_once('(') {
        Some((_, name)) => {
            let name = name.trim_matches([' ', ')']);
            SchemaType::named(name).or_else(|| SchemaType::simple(name)).ok_or(name.to_owned())
        }
        None => SchemaType::simple(text).or_else(|| SchemaType::named(text)).ok_or(text.to_owned()),
    }
}

/// Gives each parameter that the page does not declare a type and a description.
pub fn infer(page: &Page, draft: &mut Draft, doubts: &mut Doubts) {
    for at in 0..draft.parameters.len() {
        let uses: Vec<(&Step, &Field)> = draft
            .steps
            .iter()
            .flat_map(|step| step.fields.iter().map(move |field| (step, field)))
            .filter(|(_, field)| field.values.contains(&Operand::Parameter(at)))
            .collect();
        let parameter = &mut draft.parameters[at];
        if parameter.description.is_empty() {
            parameter.description.push(Paragraph::Plain(purpose(uses.first())));
        }
        if !parameter.is_declared {
            let types = uses.iter().rev().filter_map(|(_, field)| field.ty);
            let narrowest = types.max_by_key(|ty| types::narrowness(*ty));
            parameter.ty = Some(Ok(narrowest.unwrap_or_else(|| by_example(page, &parameter.name))));
            parameter.is_optional = uses.iter().all(|(_, field)| field.need == Need::Optional);
        }
    }
    let inferred = draft.chosen(|parameter| !parameter.is_declared).len();
    let declared = draft.parameters.len() - inferred;
    if inferred > declared || inferred > 0 && page.parameters.iter().any(|entry| entry.runs_on) {
        return lost_list(page, draft, inferred, doubts);
    }
    let (declared, inferred) = draft.parameters.split_at_mut(declared);
    for parameter in inferred {
        let message = format!(
            "the page does not declare `{}`, so its type is inferred",
            excerpt(&parameter.name)
        );
        let near = did_you_mean(&parameter.name, declared.iter().map(|known| &*known.name));
        parameter.remarks.push(doubts.advise(&parameter.span, message, near));
    }
}

/// Takes the values of the example. Warns of the parameters that the path does not use, and of the example's that the template lacks.
pub fn review(page: &Page, draft: &mut Draft, doubts: &mut Doubts) {
    let used: Positions = draft.steps.iter().flat_map(Step::parameters).collect();
    for (_, unused) in draft.parameters.iter_mut().enumerate().filter(|(at, _)| !used.contains(at))
    {
        let message = format!("the path never uses `{}`", excerpt(&unused.name));
        unused.remarks.push(doubts.warn(&unused.span, message));
    }
    for given in page.example.iter().filter(|_| page.kind != Kind::Shown) {
        let Some(at) = draft.parameter(&given.name) else { continue };
        let (parameter, value) = (&mut draft.parameters[at], &given.value);
        let Some(Ok(ty)) = parameter.ty else { continue };
        let is_absent =
            value.is_empty() || value == "@" || parameter.is_optional && spells_absent(value);
        if is_absent || parameter.default.as_ref() == Some(value) {
            continue;
        } else if parameter.holds_instances() {
            parameter.example = Vec::from_iter(parameter.is_optional.then(|| {
                super::names::plain(&super::names::identifier(&parameter.name)).to_owned() + "_1"
            }));
        } else if let Err(why) = types::constant(ty, value) {
            parameter.remarks.push(doubts.advise(
                &given.span,
                format!("the example is wrong: {why}"),
                "it is left out".to_owned(),
            ));
        } else if ty == SchemaType::CLASS && is_refused(value, &parameter.classes) {
            let message = format!(
                "the example's class `{}` is misspelt, or is not one that `{}` allows",
                excerpt(value),
                excerpt(&parameter.name)
            );
            parameter.remarks.push(doubts.advise(
                &given.span,
                message,
                "it is left out".to_owned(),
            ));
        } else {
            parameter.example = vec![value.clone()];
        }
    }
    let strangers: Vec<_> =
        page.example.iter().filter(|given| draft.parameter(&given.name).is_none()).collect();
    if let Some(first) = strangers.first() {
        let names =
            listed(strangers.iter().map(|given| format!("`{}`", excerpt(&given.name))), "and");
        let message = format!("the page's example gives {names}, which the template does not take");
        let near = did_you_mean(&first.name, draft.parameters.iter().map(|known| &*known.name));
        draft.remarks.push(doubts.advise(&first.span, message, near));
    }
}

/// The positions of the parameters, in the order in which the function takes them.
pub fn order(page: &Page, draft: &Draft) -> Vec<usize> {
    let mut order: Vec<usize> = (0..draft.parameters.len()).collect();
    if draft.parameters.iter().filter(|p| p.is_declared).count() * 2 < order.len() {
        order.sort_by_cached_key(|&at| {
            let name = &draft.parameters[at].name;
            page.example
                .iter()
                .position(|given| given.name.eq_ignore_ascii_case(name))
                .unwrap_or(usize::MAX)
        });
    }
    order
}

fn parameter(declaration: &Declaration, doubts: &mut Doubts) -> Parameter {
    let (Declaration { name, span, .. }, mut remarks) = (declaration, Vec::new());
    let member = declaration.ty.strip_prefix("LIST OF ");
    let ty = type_named(member.unwrap_or(&declaration.ty));
    let (mut default, mut is_optional) = (declaration.default.clone(), declaration.is_optional);
    let late = declaration.late_classes.iter().flat_map(|(_, classes)| classes);
    let mut classes: Vec<String> = declaration.classes.iter().chain(late).cloned().collect();
    match &ty {
        Err(unknown) => {
            let message = format!("the schema has no type `{}`", excerpt(unknown));
            remarks.push(doubts.advise(span, message, types::suggest(unknown)));
        }
        Ok(ty) => {
            is_optional |=
                ty.sort() != Sort::Text && default.take_if(|text| spells_absent(text)).is_some();
            if let Some(Err(why)) = default.as_ref().map(|default| types::constant(*ty, default)) {
                remarks.push(doubts.warn(span, format!("the default is wrong: {why}")));
            }
            if *ty != SchemaType::CLASS && !declaration.classes.is_empty() {
                let names = excerpt(&listed(&declaration.classes, "or"));
                let message = format!(
                    "`{}` is no CLASS, so it cannot be restricted to {names}",
                    excerpt(name)
                );
                remarks.push(doubts.warn(span, message));
            }
            classes.retain(|_| *ty == SchemaType::CLASS);
        }
    }
    Parameter {
        name: name.clone(),
        span: span.clone(),
        is_declared: true,
        ty: Some(ty),
        // DEXlib calls a parameter with a default optional, but it is never absent.
        is_optional: is_optional && default.is_none(),
        is_list: member.is_some(),
        default,
        example: declaration.example.clone(),
        classes,
        usually: declaration.usually.clone(),
        description: declaration.description.clone(),
        remarks,
    }
}

/// Whether the compiler would refuse the class, or take it for a misspelling.
fn is_refused(class: &str, allowed: &[String]) -> bool {
    let allowed: Vec<&str> = allowed.iter().map(String::as_str).collect();
    plcs_base::classes::is_outside(class, &allowed) || plcs_base::classes::meant_by(class).is_some()
}

fn lost_list(page: &Page, draft: &mut Draft, inferred: usize, doubts: &mut Doubts) {
    let lacks = match page.kind {
        Kind::Bare => "a bare path has no parameter list",
        _ => "the page has lost its parameter list, or part of it",
    };
    let sources =
        if page.example.is_empty() { "the path" } else { "the path and the example call" };
    let message = format!(
        "{lacks}, so the names and types of {} are inferred from {sources}",
        counted(inferred, "parameter")
    );
    let first_use = &draft.parameters[draft.parameters.len() - inferred].span;
    let help = "check which are optional, and add their defaults, classes and descriptions";
    let remark =
        doubts.advise(page.parameter_list.as_ref().unwrap_or(first_use), message, help.to_owned());
    draft.remarks.insert(0, remark);
    // The text of the lost entries follows each entry that is left.
    for declaration in &page.parameters {
        let Some(at) = draft.parameter(&declaration.name) else { continue };
        let parameter = &mut draft.parameters[at];
        parameter.description.truncate(1);
        parameter.classes.truncate(declaration.classes.len());
        for (span, _) in &declaration.late_classes {
            draft.remarks.push(doubts.warn(span, LOST_CLASSES));
        }
    }
}

fn purpose(first_use: Option<&(&Step, &Field)>) -> String {
    let Some((step, field)) = first_use else { return "Not used by the path.".to_owned() };
    let owner = match &step.action {
        Action::Make { entity: Ok(entity), .. } => entity.name(),
        Action::Call(Ok(callee)) => callee.name(),
        Action::Make { entity: Err(name), .. } | Action::Call(Err(name)) => name,
        Action::Push(_) | Action::Gap(_) => "",
    };
    format!("Goes to `{}` of `{owner}`.", super::names::plain(&field.name))
}

/// For a parameter that goes only to what is unknown, by DEXlib's habits of naming and by its example.
fn by_example(page: &Page, name: &str) -> SchemaType {
    let example = page.example.iter().find(|given| given.name.eq_ignore_ascii_case(name));
    let value = example.map_or("", |given| &given.value);
    let stated = value.split_once('(').and_then(|(ty, _)| SchemaType::named(ty));
    match name.to_lowercase() {
        name if name.ends_with("class_name") => SchemaType::CLASS,
        name if name.ends_with("ecl_id") || value.starts_with("urn:") => SchemaType::URN,
        _ if value.parse::<i64>().is_ok() => {
            SchemaType::simple("INTEGER").unwrap_or(SchemaType::STRING)
        }
        _ => stated.unwrap_or(SchemaType::STRING),
    }
}
