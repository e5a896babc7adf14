//! The rules of the schema that a path's own instances break in every call.

use super::Lint;
use crate::model::{Source, Step, Target, Template, plain};
use crate::schema::{Slot, id};
use plcs_base::lints::BROKEN_RULE;
use plcs_base::literal::Literal;
use plcs_base::notation::IGNORE;
use plcs_base::parameters::ParameterId;
use plcs_base::rules::outline::{Made, Symbol, breaches};

pub fn broken(template: &Template) -> Vec<Lint> {
    let made: Vec<Made> = template.body.steps.iter().map(|step| made(template, step)).collect();
    breaches(&made)
        .into_iter()
        .map(|breach| {
            Lint::new(BROKEN_RULE, template.body.steps[breach.instance].extent, breach.message)
        })
        .collect()
}

/// A callee may refer to any instance, so all of them escape.
fn made<'t>(template: &Template, step: &'t Step) -> Made<'t> {
    let Target::Entity { id, ignore } = step.target else {
        // Nothing refers to a call's own position, and a simple type has no rules.
        return Made { entity: id::STRING, guard: step.guard, values: Vec::new(), escapes: true };
    };
    let value = |slot: Slot| {
        let symbol = |source: &'t Source| match *source {
            Source::Literal(ref literal) => literal.known().map_or(Symbol::Unknown, |known| {
                Symbol::Literal(known.converted(slot.domain.base))
            }),
            Source::Made(other) if step.guard.contains_all(template.body.steps[other].guard) => {
                Symbol::Instance(other)
            }
            Source::Parameter(at)
                if !template.parameters[at].list
                    && (!template.parameters[at].optional
                        || step.guard.contains(ParameterId::new(at))) =>
            {
                Symbol::Given(at, template.parameters[at].ty)
            }
            Source::Taken(call, take)
                if step.guard.contains_all(template.body.steps[call].guard) =>
            {
                Symbol::Given(
                    template.parameters.len() + take * template.body.steps.len() + call,
                    id::STRING,
                )
            }
            Source::Unset => Symbol::Unset,
            _ => Symbol::Unknown,
        };
        let mut members: Vec<Symbol> = step
            .values
            .iter()
            .filter(|given| plain(&given.name) == slot.name)
            .map(|given| symbol(&given.value.source))
            .collect();
        members.extend(
            (ignore && members.is_empty() && slot.takes_ignore())
                .then_some(Symbol::Literal(Literal::Text(IGNORE))),
        );
        members.retain(|member| *member != Symbol::Unset);
        (slot.name, Symbol::of(&slot, members))
    };
    Made {
        entity: id,
        guard: step.guard,
        values: Slot::of_entity(id).into_iter().map(value).collect(),
        escapes: true,
    }
}
