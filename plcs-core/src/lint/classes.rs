//! Lints of the classes that a template names.

use super::Lint;
use crate::schema::id;
use crate::template::pattern::{Pattern, Term};
use crate::template::{Literal, ParameterId};
use plcs_base::classes as standard;
use plcs_base::lints::{self, MISSPELT_CLASS, UNMET_RESTRICTION};
use plcs_base::wording::listed;

pub(super) fn misspelt(pattern: &Pattern) -> Vec<Lint> {
    let parameters =
        pattern.template.parameters().iter().filter(|parameter| parameter.ty == id::CLASS_NAME);
    let declared = parameters.flat_map(|parameter| {
        let values = parameter.default.iter().chain(parameter.example).copied().filter_map(text);
        values.chain(parameter.classes.iter().chain(parameter.usually).copied())
    });
    let named = pattern.nodes.iter().filter_map(|node| text(pattern.class_of(node)?.0.literal()?));
    declared
        .chain(named)
        .filter_map(lints::misspelt_class)
        .map(|message| (MISSPELT_CLASS, message))
        .collect()
}

/// A class may be restricted by its own parameter, and by each that it is passed on to.
pub(super) fn unmet(pattern: &Pattern) -> Vec<Lint> {
    let calls = pattern.calls.iter().filter(|call| call.guard.is_some());
    let given = calls.flat_map(|call| call.template.parameters.iter().zip(&call.arguments));
    let restricted: Vec<(Term, &[&str])> = given
        .filter(|(parameter, _)| !parameter.classes.is_empty())
        .filter_map(|(parameter, term)| Some(((*term)?, parameter.classes)))
        .collect();
    let mut all = Vec::new();
    for &(term, roots) in &restricted {
        let default = term.parameter().and_then(|at| pattern.template.parameters[at].default);
        if let Some(class) = term
            .literal()
            .or(default)
            .and_then(text)
            .filter(|class| standard::is_outside(class, roots))
        {
            all.push(format!(
                "the class `{class}` goes to a parameter that takes only {} or a subclass",
                listed(roots, "or")
            ));
        }
    }
    for (at, parameter) in ParameterId::each(pattern.template.parameters) {
        let mut restrictions: Vec<&[&str]> = restricted
            .iter()
            .filter(|(term, _)| term.parameter() == Some(at))
            .map(|&(_, roots)| roots)
            .collect();
        restrictions.dedup();
        if restrictions.len() > 1
            && standard::names()
                .all(|class| restrictions.iter().any(|roots| standard::is_outside(class, roots)))
        {
            let each = listed(
                restrictions.iter().map(|roots| format!("under {}", listed(*roots, "or"))),
                "and",
            );
            all.push(format!("`{}` must be {each}, and no standard class is", parameter.name));
        }
    }
    all.into_iter().map(|message| (UNMET_RESTRICTION, message)).collect()
}

fn text(literal: Literal) -> Option<&'static str> {
    if let Literal::Text(text) = literal { Some(text) } else { None }
}
