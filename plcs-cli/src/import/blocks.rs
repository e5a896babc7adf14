//! Puts the steps in an order that Rust can bind, and works out what each optional block needs.

use super::doubts::Doubts;
use super::model::{Draft, Mask, Need, Step, bits};
use super::page::{Kind, Page};
use plcs_core::__private::listed;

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
    let only_in_blocks = parameters(optional_use) & !always_used;
    let mut guards: Vec<Option<Mask>> = vec![None; draft.blocks.len()];
    for step in 0..draft.steps.len() {
        let mut around = Vec::new();
        let mut next = draft.steps[step].block;
        while let Some(block) = next.filter(|&block| guards[block].is_none()) {
            around.push(block);
            next = draft.blocks[block].outer;
        }
        let mut guard = next.and_then(|block| guards[block]).unwrap_or(0);
        for block in around.into_iter().rev() {
            guard |= condition(block, step, guard, only_in_blocks, page, draft, doubts);
            guards[block] = Some(guard);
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
    outer: Mask,
    only_in_blocks: Mask,
    page: &Page,
    draft: &mut Draft,
    doubts: &mut Doubts,
) -> Mask {
    let steps = || draft.steps[first..].iter().filter(|step| step.block == Some(block));
    let used = parameters(steps());
    let fields =
        steps().flat_map(|step| &step.fields).filter(|field| field.need == Need::Mandatory);
    let needed = fields.fold(0, |mask, field| mask | field.parameters());
    let earlier = steps().flat_map(|step| sources(step, draft)).filter(|&source| source < first);
    let inherited = earlier.fold(0, |mask, source| mask | draft.steps[source].guard);

    let (span, subject) = (draft.blocks[block].span.clone(), &draft.blocks[block].subject);
    let names =
        subject.split(',').filter_map(|name| draft.parameter(&name.trim().replace(' ', "_")));
    let named: Mask = names.fold(0, |mask, at| mask | 1 << at);
    // Nothing says that an inferred parameter is mandatory, and only this block would use it.
    let inferred = draft.mask(|parameter| !parameter.is_declared) & only_in_blocks;
    bits(inferred & (used | named)).for_each(|at| draft.parameters[at].is_optional = true);
    let optional = draft.mask(|parameter| parameter.is_optional);

    let stated = if draft.blocks[block].has_end { named } else { named & used };
    let guard = (stated | needed) & optional | inherited;
    if guard != 0 || page.kind == Kind::Shown {
        return guard;
    }
    let contradicted = named & used & only_in_blocks & draft.mask(|p| p.default.is_none());
    let (guard, message, help) = match (used & optional, named & optional, contradicted) {
        (0, 0, 0) if outer != 0 => return 0,
        (0, 0, 0) => (
            0,
            "this block is marked optional, but needs no optional parameter".to_owned(),
            "it always runs",
        ),
        (0, 0, mandatory) => {
            bits(mandatory).for_each(|at| draft.parameters[at].is_optional = true);
            let names = listed(draft.quoted(mandatory), "and");
            let message =
                format!("this block is optional, but the parameter list has {names} mandatory");
            (mandatory, message, "the block is followed, so a call may leave that out")
        }
        (0, named, _) => return named,
        (used, ..) if used.count_ones() == 1 => return used,
        (used, ..) => {
            let names = listed(draft.quoted(used), "and");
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
    let open = earlier.map(|source| &draft.steps[source]).filter(|source| !has_end(source));
    let added = open.fold(0, |mask, source| mask | source.guard) & !draft.steps[step].guard;
    if added != 0 {
        let help = format!("it runs only with {}", listed(draft.quoted(added), "and"));
        let message = "this is not marked optional, but uses an instance of an optional block";
        let step = &mut draft.steps[step];
        step.guard |= added;
        step.remarks.push(doubts.advise(&step.span, message, help));
    }
}

fn check_inputs(at: usize, draft: &mut Draft, doubts: &mut Doubts) {
    let step = &draft.steps[at];
    let given =
        sources(step, draft).into_iter().fold(0, |mask, source| mask | draft.steps[source].guard);
    let fields = step.fields.iter().filter(|field| field.need == Need::Mandatory);
    let needed =
        fields.fold(0, |mask, field| mask | field.parameters()) & draft.mask(|p| p.is_optional);
    for (mask, what) in [(given, "an instance that is made only with"), (needed, "the optional")] {
        let lacking = mask & !draft.steps[at].guard;
        if lacking != 0 {
            let names = listed(draft.quoted(lacking), "and");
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

fn parameters<'a>(steps: impl Iterator<Item = &'a Step>) -> Mask {
    steps.fold(0, |mask, step| mask | step.parameters())
}
