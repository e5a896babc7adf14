//! Puts the steps in an order that Rust can bind, and works out what each optional block needs.

use super::doubts::Doubts;
use super::model::{Draft, Field, Need, Positions, Step};
use super::page::{Kind, Page};
use plcs_base::wording::listed;

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    NotYet,
    Open,
    Done,
}

pub fn guard(page: &Page, draft: &mut Draft, doubts: &mut Doubts) {
    let mut visits = vec![Visit::NotYet; draft.steps.len()];
    (0..draft.steps.len()).for_each(|step| place(step, draft, &mut visits, doubts));
    let optional_use = draft.steps.iter().filter(|step| step.block.is_some());
    let always_used = parameters(draft.steps.iter().filter(|step| step.block.is_none()));
    let only_in_blocks = &parameters(optional_use) - &always_used;
    let mut guards: Vec<Option<Positions>> = vec![None; draft.blocks.len()];
    for step in 0..draft.steps.len() {
        let mut around = Vec::new();
        let mut next = draft.steps[step].block;
        while let Some(block) = next.filter(|&block| guards[block].is_none()) {
            around.push(block);
            next = draft.blocks[block].outer;
        }
        let mut guard = next.and_then(|block| guards[block].clone()).unwrap_or_default();
        for block in around.into_iter().rev() {
            guard.extend(condition(block, step, &guard, &only_in_blocks, page, draft, doubts));
            guards[block] = Some(guard.clone());
        }
        draft.steps[step].guard = guard;
        inherit(step, draft, doubts);
    }
    (0..draft.steps.len()).for_each(|step| check_inputs(step, draft, doubts));
}

/// Appends a step to the order, after the steps whose instances it is given.
fn place(step: usize, draft: &mut Draft, visits: &mut [Visit], doubts: &mut Doubts) {
    if visits[step] != Visit::NotYet {
        return;
    }
    visits[step] = Visit::Open;
    let needed = sources(&draft.steps[step], draft);
    if needed.iter().any(|&source| visits[source] == Visit::Open) {
        let message = "this refers to an instance that needs it first, and a template cannot make \
                       such a ring";
        let step = &mut draft.steps[step];
        step.remarks.push(doubts.warn(&step.span, message));
    }
    needed.into_iter().for_each(|source| place(source, draft, visits, doubts));
    visits[step] = Visit::Done;
    draft.order.push(step);
}

/// The parameters that a block waits for. `first` is its first step, and `outer` the guard around it.
fn condition(
    block: usize,
    first: usize,
    outer: &Positions,
    only_in_blocks: &Positions,
    page: &Page,
    draft: &mut Draft,
    doubts: &mut Doubts,
) -> Positions {
    let steps = || draft.steps[first..].iter().filter(|step| step.block == Some(block));
    let used = parameters(steps());
    let needed: Positions = steps().flat_map(mandatory_inputs).collect();
    let earlier = steps().flat_map(|step| sources(step, draft)).filter(|&source| source < first);
    let inherited = guards(earlier, draft);

    let (span, subject) = (draft.blocks[block].span.clone(), &draft.blocks[block].subject);
    let names =
        subject.split(',').filter_map(|name| draft.parameter(&name.trim().replace(' ', "_")));
    let named: Positions = names.collect();
    // Nothing says that an inferred parameter is mandatory, and only this block would use it.
    let inferred = &draft.chosen(|parameter| !parameter.is_declared) & only_in_blocks;
    make_optional(&(&inferred & &(&used | &named)), draft);
    let optional = draft.chosen(|parameter| {
        parameter.is_optional
            || parameter.is_list
                && named.iter().any(|&at| draft.parameters[at].name == parameter.name)
    });

    let named_and_used = &named & &used;
    let stated = if draft.blocks[block].has_end { &named } else { &named_and_used };
    let mut guard = &(stated | &needed) & &optional;
    guard.extend(inherited);
    if !guard.is_empty() || page.kind == Kind::Shown {
        return guard;
    }
    let mut contradicted = &named_and_used & only_in_blocks;
    contradicted.retain(|&at| draft.parameters[at].default.is_none());
    let (used, named) = (&used & &optional, &named & &optional);
    let (guard, message, help) = match (used.len(), named.len(), contradicted.len()) {
        (0, 0, 0) if !outer.is_empty() => return Positions::new(),
        (0, 0, 0) => (
            Positions::new(),
            "this block is marked optional, but needs no optional parameter".to_owned(),
            "it always runs",
        ),
        (0, 0, _) => {
            make_optional(&contradicted, draft);
            let names = listed(draft.quoted(&contradicted), "and");
            let message =
                format!("this block is optional, but the parameter list has {names} mandatory");
            (contradicted, message, "the block is followed, so a call may leave that out")
        }
        (0, ..) => return named,
        (1, ..) => return used,
        _ => {
            let names = listed(draft.quoted(&used), "and");
            let message = format!("the page does not say which of {names} this block waits for");
            (used, message, "it runs when all are given")
        }
    };
    draft.steps[first].remarks.push(doubts.advise(&span, message, help.to_owned()));
    guard
}

/// A step that uses an instance of a block with no marked end is taken to be part of that block.
fn inherit(step: usize, draft: &mut Draft, doubts: &mut Doubts) {
    let has_end = |step: &Step| step.block.is_some_and(|block| draft.blocks[block].has_end);
    let earlier = sources(&draft.steps[step], draft).into_iter().filter(|&source| source < step);
    let open = earlier.filter(|&source| !has_end(&draft.steps[source]));
    let added = &guards(open, draft) - &draft.steps[step].guard;
    if !added.is_empty() {
        let help = format!("it runs only with {}", listed(draft.quoted(&added), "and"));
        let message = "this is not marked optional, but uses an instance of an optional block";
        let step = &mut draft.steps[step];
        step.guard.extend(added);
        step.remarks.push(doubts.advise(&step.span, message, help));
    }
}

fn check_inputs(at: usize, draft: &mut Draft, doubts: &mut Doubts) {
    let step = &draft.steps[at];
    let given = guards(sources(step, draft), draft);
    let needed = mandatory_inputs(step).filter(|&at| draft.parameters[at].is_optional).collect();
    for (wanted, what) in [(given, "an instance that is made only with"), (needed, "the optional")]
    {
        let lacking = &wanted - &draft.steps[at].guard;
        if !lacking.is_empty() {
            let names = listed(draft.quoted(&lacking), "and");
            let message =
                format!("this needs {what} {names}, but is in no block that waits for that");
            let step = &mut draft.steps[at];
            step.remarks.push(doubts.warn(&step.span, message));
        }
    }
}

/// The steps that a step's instances come from.
fn sources(step: &Step, draft: &Draft) -> Vec<usize> {
    step.inputs().map(|node| draft.nodes[node].step).collect()
}

fn parameters<'a>(steps: impl Iterator<Item = &'a Step>) -> Positions {
    steps.flat_map(Step::parameters).collect()
}

/// The parameters that go to a step's mandatory fields.
fn mandatory_inputs(step: &Step) -> impl Iterator<Item = usize> {
    step.fields.iter().filter(|field| field.need == Need::Mandatory).flat_map(Field::parameters)
}

/// The parameters that any of these steps waits for.
fn guards(steps: impl IntoIterator<Item = usize>, draft: &Draft) -> Positions {
    let mut all = Positions::new();
    steps.into_iter().for_each(|step| all.extend(&draft.steps[step].guard));
    all
}

fn make_optional(positions: &Positions, draft: &mut Draft) {
    positions.iter().for_each(|&at| draft.parameters[at].is_optional = true);
}
