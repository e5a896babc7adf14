//! Finds what XML cannot hold, and what a validating reader would change.

use super::header::is_date_time;
use super::mapping::{is_allowed, is_decimal};
use super::write::decimal;
use crate::graph::Graph;
use crate::part21::Header;
use crate::report::{Code, Finding};
use crate::schema::{self, TypeId};
use crate::store::{Cell, InstanceId, Store, Tag, View};
use hashbrown::HashMap;
use plcs_base::wording::counted;
use std::collections::BTreeMap;

/// libxml2 takes no `decimal` with more.
const MOST_DIGITS: usize = 24;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Loss {
    UserDefined,
    Control,
    LineBreak,
    LongDecimal,
}

/// One warning for each kind, with a count and the first instance. Those of data that is really lost have the code `not-extracted`.
pub(crate) fn losses(graph: &Graph, header: &Header) -> Vec<Finding> {
    let (mut found, mut texts) = (BTreeMap::<Loss, (InstanceId, usize)>::new(), HashMap::new());
    let mut own = Vec::new();
    for index in graph.store.instances() {
        let shape = graph.shape(index);
        own.extend(shape.user_defined().map(|_| Loss::UserDefined));
        for (slot, &cell) in shape.slots.iter().zip(graph.store.row(index)) {
            of_value(&graph.store, cell, slot.domain.base, &mut texts, &mut own);
        }
        own.sort_unstable();
        own.dedup();
        own.drain(..).for_each(|loss| found.entry(loss).or_insert((index, 0)).1 += 1);
    }
    let warning = |(loss, (first, count)): (Loss, (InstanceId, usize))| {
        let (code, what) = match loss {
            Loss::UserDefined => {
                (Code::NotExtracted, "a user-defined record has no place in XML, and is left out")
            }
            Loss::Control => (
                Code::NotExtracted,
                "XML cannot hold a control character, so U+FFFD is written in its place",
            ),
            Loss::LineBreak => (
                Code::LooseEscape,
                "a tab or a line break is written, but a validating reader makes it a space",
            ),
            Loss::LongDecimal => (
                Code::LooseReal,
                "a NUMBER is written without an exponent, in more digits than some validating readers take",
            ),
        };
        let others = if count > 1 {
            format!(" and {}", counted(count - 1, "other instance"))
        } else {
            String::new()
        };
        graph.locate(
            first,
            Finding::warning(code, format!("#{}{others}: {what}", graph.store.number(first))),
        )
    };
    found.into_iter().map(warning).chain(of_header(header)).collect()
}

/// A long text is searched once, however many instances have it.
fn of_value(
    store: &Store,
    cell: Cell,
    ty: TypeId,
    texts: &mut HashMap<Cell, [Option<Loss>; 2]>,
    found: &mut Vec<Loss>,
) {
    if cell == Cell::IGNORE || matches!(cell.tag(), Tag::Instance | Tag::OneInstance) {
        return;
    }
    let search = |text: &str| {
        [
            text.contains(|c| !is_allowed(c)).then_some(Loss::Control),
            text.contains(['\t', '\n', '\r']).then_some(Loss::LineBreak),
        ]
    };
    match store.view(cell) {
        View::Text(text) if text.len() < 100 => found.extend(search(text).into_iter().flatten()),
        View::Text(text) => {
            found.extend(texts.entry(cell).or_insert_with(|| search(text)).iter().flatten())
        }
        View::Real(value) if is_decimal(ty) => {
            let digits = decimal(value).trim_start_matches(['-', '0']).len() - 1;
            found.extend((digits > MOST_DIGITS).then_some(Loss::LongDecimal));
        }
        View::Typed(name, inner) => {
            of_value(store, inner, schema::find(name).unwrap_or(ty), texts, found)
        }
        View::List(members) => {
            members.iter().for_each(|&member| of_value(store, member, ty, texts, found))
        }
        _ => {}
    }
}

fn of_header(header: &Header) -> impl Iterator<Item = Finding> {
    let lists = [&header.description, &header.author, &header.organization].into_iter().flatten();
    let mut texts = lists.chain([
        &header.name,
        &header.preprocessor_version,
        &header.originating_system,
        &header.authorization,
    ]);
    let stamp = header.time_stamp.as_deref().unwrap_or_default();
    let lost = [
        (header.has_more(), "other entities, further schemas or names of sections"),
        (!stamp.is_empty() && !is_date_time(stamp), "a time stamp that is no full date and time"),
        (texts.any(|text| text.contains(|c| !is_allowed(c))), "a control character"),
    ];
    lost.into_iter().filter(|(is_lost, _)| *is_lost).map(|(_, what)| {
        Finding::warning(
            Code::LooseHeader,
            format!("the header has {what}, which XML cannot hold; that is left out"),
        )
    })
}
