//! The rules of the schema, and the constraints of callees, that every call of a template must break.

use super::Lint;
use crate::schema::{self, TypeId};
use crate::template::pattern::{Call, Fill, Node, NodeId, Pattern, Term};
use crate::template::{Literal, ParameterId};
use crate::validate::out_of_range;
use crate::value::Fixed;
use plcs_base::lints::BROKEN_RULE;
use plcs_base::rules::outline::{self, Made, Symbol};
use plcs_base::wording::listed_as_code;

pub(super) fn broken(pattern: &Pattern) -> Vec<Lint> {
    let runs = |node: &&Node| node.guard.is_some();
    let made: Vec<Made> =
        NodeId::each(&pattern.nodes).map(|(id, node)| made(pattern, id, node)).collect();
    let breaches = outline::breaches(&made)
        .into_iter()
        .filter(|breach| pattern.nodes[breach.instance].guard.is_some());
    let ranges =
        pattern.nodes.iter().filter(runs).flat_map(|node| {
            node.slots.iter().filter_map(|fill| out_of_its_range(node.entity, fill))
        });
    let repeats = pattern.nodes.iter().filter(runs).flat_map(|node| never_unique(pattern, node));
    let calls = || pattern.calls.iter().filter(|call| call.guard.is_some());
    let conflicts = calls()
        .enumerate()
        .flat_map(|(at, call)| calls().take(at).filter_map(move |earlier| conflict(earlier, call)));
    breaches
        .map(|breach| breach.message)
        .chain(ranges)
        .chain(repeats)
        .chain(conflicts)
        .map(|message| (BROKEN_RULE, message))
        .collect()
}

fn made(pattern: &Pattern, id: NodeId, node: &Node) -> Made<'static> {
    let symbol = |term: Term| match term {
        Term::Fixed(literal) => Symbol::Literal(literal),
        Term::Node(other) if !pattern.is_pushed(id, term) => Symbol::Instance(other.index()),
        Term::Parameter { at, .. }
            if pattern.list_of(term).is_none()
                && pattern
                    .presence(Some(term))
                    .is_some_and(|needs| node.guard.unwrap_or_default().contains_all(needs)) =>
        {
            Symbol::Given(at.index(), pattern.template.parameters[at].ty)
        }
        _ => Symbol::Unknown,
    };
    let value =
        |fill: &Fill| Symbol::of(&fill.slot, fill.terms.iter().copied().map(symbol).collect());
    Made {
        entity: node.entity,
        guard: node.guard.unwrap_or_default(),
        values: node.slots.iter().map(|fill| (fill.slot.name, value(fill))).collect(),
        escapes: node.is_shared() || pattern.references().contains(&id),
    }
}

fn out_of_its_range(entity: TypeId, fill: &Fill) -> Option<String> {
    let value = match fill.terms[..] {
        [Term::Fixed(Literal::Integer(value))] => value as f64,
        [Term::Fixed(Literal::Real(value))] => value,
        _ => return None,
    };
    let fault = out_of_range(fill.slot.domain.base, value)?;
    Some(format!(
        "`{}` of the {} is always wrong: {}",
        fill.slot.name,
        schema::name(entity),
        fault.message()
    ))
}

/// The UNIQUE rules whose attributes the path fixes, so that a second call repeats them.
fn never_unique(pattern: &Pattern, node: &Node) -> Vec<String> {
    let scope = &pattern.calls[node.scope];
    let is_fixed = |at: &ParameterId| {
        !matches!(scope.arguments[*at], Some(Term::Parameter { .. } | Term::Node(_)))
    };
    let runs_once =
        scope.template.keys().iter().any(|constraint| constraint.key.iter().all(is_fixed));
    let lineage =
        schema::lineage(node.entity).iter().filter_map(|&id| Some((id, schema::entity(id)?)));
    let rules = lineage.flat_map(|(id, entity)| {
        entity.unique.iter().map(move |&(label, names)| (id, label, names))
    });
    let fixed = rules.filter(|(.., names)| {
        !runs_once && names.iter().all(|name| matches!(node.term(name), Some(Term::Fixed(_))))
    });
    let message = |(id, label, names)| {
        format!(
            "a second call breaks the rule {}.{label}, since the path fixes {}; give it an argument",
            schema::name(id),
            listed_as_code(names, "and")
        )
    };
    fixed.map(message).collect()
}

/// Two calls of one template that have one key, and different literals for another argument.
fn conflict(earlier: &Call, later: &Call) -> Option<String> {
    let template = Some(later.template).filter(|template| template.is(earlier.template))?;
    let constraint = template.keys().iter().find(|constraint| {
        constraint.key.iter().all(|&at| earlier.arguments[at] == later.arguments[at])
    })?;
    ParameterId::each(template.parameters()).find_map(|(at, parameter)| {
        let (Term::Fixed(was), Term::Fixed(is)) = (earlier.arguments[at]?, later.arguments[at]?) else { return None };
        (was != is).then(|| {
            format!(
                "two calls of {} always break its constraint \"{}\": they have one key, but `{}` is '{}' and '{}'",
                template.name, constraint.name, parameter.name, was.given().spelt(), is.given().spelt()
            )
        })
    })
}
