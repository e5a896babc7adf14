//! The reference parameters and the uniqueness constraints, held against the path.

use super::doubts::Doubts;
use super::model::{Action, Constraint, Draft, Operand, Positions, Reference, Step};
use super::page::{Declaration, Kind, Page, Unique};
use super::parameters::type_named;
use plcs_base::wording::{did_you_mean, excerpt};
use plcs_core::SchemaType;

/// More than any page has. It keeps the search for shared instances short.
const MOST_REVIEWED_CONSTRAINTS: usize = 32;

pub fn bind(page: &Page, draft: &mut Draft, doubts: &mut Doubts) {
    for declaration in &page.references {
        declare(declaration, draft, doubts);
    }
    if page.kind != Kind::Shown && page.parameters.is_empty() && page.references.is_empty() {
        // Nothing says which instances a caller may want, so it gets all that have names.
        let labels: Vec<String> =
            draft.nodes.iter().filter_map(|node| node.label.clone()).collect();
        labels.iter().for_each(|label| _ = hand_back(label, draft));
    }
    let instances: Vec<Option<usize>> =
        page.constraints.iter().map(|unique| hand_back(unique.instance.as_ref()?, draft)).collect();
    for (at, unique) in page.constraints.iter().enumerate() {
        let Some(mut constraint) = constraint(unique, instances[at], draft, doubts) else {
            continue;
        };
        if page.kind != Kind::Shown
            && at < MOST_REVIEWED_CONSTRAINTS
            && is_shared(&constraint, &instances, draft)
        {
            let instance = excerpt(unique.instance.as_deref().unwrap_or_default());
            let message = format!(
                "this constraint seems to cover only `{instance}`, which calls with other \
                 arguments would share"
            );
            let help = "it is marked `shared`; remove that if such calls are errors".to_owned();
            constraint.is_shared = true;
            constraint.remarks.push(doubts.advise(&unique.span, message, help));
        }
        draft.constraints.push(constraint);
    }
}

fn declare(declaration: &Declaration, draft: &mut Draft, doubts: &mut Doubts) {
    let (Declaration { name, span, .. }, shown) = (declaration, excerpt(&declaration.name));
    let ty = Some(&declaration.ty).filter(|ty| !ty.is_empty()).map(|ty| type_named(ty));
    let Some(&Operand::Node(node)) = draft.labels.get(&name.to_lowercase()) else {
        return unbound(declaration, ty.and_then(Result::ok), draft, doubts);
    };
    let step = &mut draft.steps[draft.nodes[node].step];
    if draft.references.iter().any(|known| known.name.eq_ignore_ascii_case(name)) {
        let message =
            format!("the reference `{shown}` is declared twice, and the first entry counts");
        return step.remarks.push(doubts.warn(span, message));
    }
    if let Some(Err(unknown)) = &ty {
        let message = format!(
            "the schema has no type `{}`, so `{shown}` has that of its instance",
            excerpt(unknown)
        );
        step.remarks.push(doubts.warn(span, message));
    }
    let (ty, description) = (ty.and_then(Result::ok), declaration.description.clone());
    draft.references.push(Reference { name: name.clone(), node, ty, description });
}

fn unbound(
    declaration: &Declaration,
    ty: Option<SchemaType>,
    draft: &mut Draft,
    doubts: &mut Doubts,
) {
    let name = excerpt(&declaration.name);
    let message =
        format!("the reference `{name}` is declared, but the path never binds it to an instance");
    let mut fitting = draft.nodes.iter().filter(|node| ty.is_some() && node.ty == ty);
    let (remarks, help) = match (fitting.next(), fitting.next(), ty) {
        (Some(only), None, Some(ty)) => {
            let help = format!(
                "if it is the path's one {}, mark that `#[reference(name = \"{name}\")]`",
                ty.name()
            );
            (&mut draft.steps[only.step].remarks, help)
        }
        _ => (&mut draft.remarks, "mark the `let` that it means with `#[reference]`".to_owned()),
    };
    remarks.push(doubts.advise(&declaration.span, message, help));
}

/// The position of the reference with this name. A label becomes one if it can.
fn hand_back(name: &str, draft: &mut Draft) -> Option<usize> {
    let known = draft.references.iter().position(|known| known.name.eq_ignore_ascii_case(name));
    known.or_else(|| {
        let &Operand::Node(node) = draft.labels.get(&name.to_lowercase())? else { return None };
        draft.steps[draft.nodes[node].step].guard.is_empty().then(|| {
            draft.references.push(Reference {
                name: name.to_owned(),
                node,
                ty: None,
                description: Vec::new(),
            });
            draft.references.len() - 1
        })
    })
}

fn constraint(
    unique: &Unique,
    reference: Option<usize>,
    draft: &mut Draft,
    doubts: &mut Doubts,
) -> Option<Constraint> {
    let mut remarks: Vec<String> =
        Some(unique.comment.clone()).filter(|text| !text.is_empty()).into_iter().collect();
    let (Some(names), Some(instance)) = (&unique.key, &unique.instance) else {
        let message = format!(
            "the constraint \"{}\" names no key and instance, so it is left out",
            excerpt(&unique.name)
        );
        let help = "an instance that a data set holds once gets a helper template with `key()`";
        draft.remarks.push(doubts.advise(&unique.span, message, help.to_owned()));
        draft.remarks.extend(remarks.iter().map(|text| format!("The page has: {text}")));
        return None;
    };
    let mut key = Vec::new();
    for name in names {
        let position = draft.parameter(name).ok_or(name.clone());
        if position.is_err() {
            let near = did_you_mean(name, draft.parameters.iter().map(|known| &*known.name));
            remarks.push(doubts.advise(
                &unique.span,
                format!("the key `{}` is not a parameter", excerpt(name)),
                near,
            ));
        }
        if position.is_err() || !key.contains(&position) {
            key.push(position);
        }
    }
    if reference.is_none() {
        let message =
            format!("this constraint is on `{}`, which is no reference", excerpt(instance));
        remarks.push(doubts.warn(&unique.span, message));
    }
    Some(Constraint {
        name: unique.name.clone(),
        key,
        instance: reference.ok_or(instance.clone()),
        is_shared: unique.is_shared,
        remarks,
    })
}

/// Whether the path points at the constraint's instance from something that its key does not settle.
///
/// `instances` are the references that the page's constraints are on.
fn is_shared(constraint: &Constraint, instances: &[Option<usize>], draft: &Draft) -> bool {
    let Ok(reference) = constraint.instance else { return false };
    let key: Positions = constraint.key.iter().flatten().copied().collect();
    let free = &draft.chosen(|parameter| !parameter.is_optional) - &key;
    let free_instances = &free & &draft.chosen(|parameter| parameter.holds_instances());
    let own = draft.references[reference].node;
    // The instances that lead to it through their attributes.
    let mut above = vec![false; draft.nodes.len()];
    let steps = draft.order.iter().map(|&step| &draft.steps[step]);
    let varies = steps.filter(|step| step.guard.is_empty()).any(|step: &Step| {
        let (takes_own, takes_above) =
            (step.inputs().any(|node| node == own), step.inputs().any(|node| above[node]));
        if matches!(step.action, Action::Make { .. }) && (takes_own || takes_above) {
            above[step.nodes[0]] = true;
            return !step.parameters().is_disjoint(&free);
        }
        takes_above && !step.parameters().is_disjoint(&free)
            || takes_own && !step.parameters().is_disjoint(&free_instances)
    });
    varies || instances.iter().flatten().any(|&other| above[draft.references[other].node])
}
