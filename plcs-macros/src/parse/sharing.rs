//! Works out which steps a `shared` constraint reuses.
//!
//! They are the instance's own step with those that it is made from, and the steps that are about
//! these and need no argument but the key. An instance that those steps make for themselves is
//! reused with them, unless the rest of the path has a use for it too.

use crate::mistakes::Mistakes;
use crate::model::{Step, Target, Template, owner, plain};
use std::collections::BTreeSet;

type Steps = BTreeSet<usize>;

/// Marks the steps, and puts the constraints in the order that the description has them in.
pub fn mark(template: &mut Template, mistakes: &mut Mistakes) {
    let mut sets: Vec<(usize, Steps)> = Vec::new();
    for at in
        (0..template.constraints.len()).filter(|&at| template.constraints[at].shared.is_some())
    {
        let instance = &template.constraints[at].instance;
        match reused(template, at) {
            Ok(_) if sets.len() == u32::BITS as usize => {
                mistakes.add(instance, "a template has at most 32 shared constraints; split it")
            }
            Ok(steps) => sets.push((at, steps)),
            Err(message) => message.into_iter().for_each(|message| mistakes.add(instance, message)),
        }
    }
    for (position, (at, steps)) in sets.iter().enumerate() {
        let is_nested = |common: &Steps| {
            common.iter().all(|step| {
                sets.iter().any(|(_, inner)| inner.contains(step) && inner.is_subset(common))
            })
        };
        if let Some((other, _)) = sets[..position]
            .iter()
            .find(|(_, other)| other == steps || !is_nested(&(other & steps)))
        {
            let message = format!(
                "this would reuse steps that \"{}\" reuses under another key; keep one of the two",
                template.constraints[*other].name
            );
            mistakes.add(&template.constraints[*at].instance, message);
        }
    }
    template.constraints.iter_mut().for_each(|constraint| constraint.shared = None);
    sets.sort_by_key(|(_, steps)| std::cmp::Reverse(steps.len()));
    for (position, (at, steps)) in sets.iter().enumerate() {
        template.constraints[*at].shared = Some(1 << position);
        steps.iter().for_each(|&step| template.body.steps[step].shared |= 1 << position);
    }
    template.constraints.sort_by_key(|constraint| constraint.shared);
}

/// `Err(None)` if another rule has something to say of the constraint.
fn reused(template: &Template, constraint: usize) -> Result<Steps, Option<String>> {
    let (constraint, steps) = (&template.constraints[constraint], &template.body.steps);
    let instance = template
        .reference_position(&constraint.instance)
        .and_then(|at| template.body.references[at].source.step())
        .ok_or(None)?;
    let key: Vec<usize> = constraint
        .key
        .iter()
        .map(|ident| template.parameter_position(ident))
        .collect::<Option<_>>()
        .ok_or(None)?;
    let stranger = |step: &Step| {
        step.parameters().map(|at| owner(&template.parameters, at)).find(|at| !key.contains(at))
    };
    let with_inputs = |start: Steps| {
        grown(steps.len(), start, |at, set| {
            set.iter().any(|&user| steps[user].inputs().any(|input| input == at))
        })
    };
    let with_users = |start: Steps| {
        grown(steps.len(), start, |at, set| steps[at].inputs().any(|input| set.contains(&input)))
    };

    let base = with_inputs([instance].into());
    if let Some(at) = base.iter().find_map(|&step| stranger(&steps[step])) {
        let name = plain(&template.parameters[at].ident);
        let advice = if template.parameters[at].list {
            "a list cannot be, so remove `shared`"
        } else {
            "add that to the key"
        };
        return Err(Some(format!(
            "this instance is shared, but it is made from `{name}`, which is not in the key; {advice}"
        )));
    }
    let (about, mut per_call) = (
        with_users(base.clone()),
        with_users((0..steps.len()).filter(|&at| stranger(&steps[at]).is_some()).collect()),
    );
    loop {
        let shared = with_inputs(&about - &per_call);
        let is_wanted_outside = |&at: &usize| {
            template.body.references.iter().any(|reference| reference.source.step() == Some(at))
                || (0..steps.len()).any(|user| {
                    !shared.contains(&user) && steps[user].inputs().any(|input| input == at)
                })
        };
        let own: Steps = (&shared - &about)
            .into_iter()
            .filter(|at| {
                matches!(steps[*at].target, Target::Entity { .. }) && is_wanted_outside(at)
            })
            .collect();
        if own.is_empty() {
            return Ok(shared);
        }
        per_call.extend(with_users(own));
    }
}

/// Adds each of so many steps that `joins` the set, until none does.
fn grown(count: usize, mut set: Steps, joins: impl Fn(usize, &Steps) -> bool) -> Steps {
    while let Some(at) = (0..count).find(|at| !set.contains(at) && joins(*at, &set)) {
        set.insert(at);
    }
    set
}
