//! Warnings about what this reader and other systems see differently.

use crate::graph::Graph;
use crate::part21::value_text;
use crate::report::{Code, Finding};
use crate::schema::id;
use crate::store::{Cell, Store, View};

/// Part 21's limit on a string as it is written, with its apostrophes.
const LONGEST_STRING: usize = 32_769;
/// The most bytes that one byte of text is written as: `\X2\0009\X0\`.
const WIDEST_BYTE: usize = 12;

/// One for each instance with a string that another reader may refuse.
pub(crate) fn long_strings(graph: &Graph) -> Vec<Finding> {
    let store = &graph.store;
    if !may_be_too_long(store.longest) {
        return Vec::new();
    }
    let mut verdicts = hashbrown::HashMap::new();
    let long = store.instances().filter(|&index| {
        store.row(index).iter().any(|&cell| is_too_long(store, cell, &mut verdicts))
    });
    let warning = |index| {
        let message = format!(
            "{} has a string that takes more than Part 21's limit of {LONGEST_STRING} bytes; other systems may refuse it",
            graph.describe(index)
        );
        graph.locate(index, Finding::warning(Code::LooseStructure, message))
    };
    long.map(warning).collect()
}

/// The edition N11452 has our schema's name. It gives views and usages three attributes for shapes, and takes `notes` from tasks.
pub(crate) fn later_edition(graph: &Graph) -> Option<Finding> {
    let first = graph.store.instances().find(|&index| {
        let (shape, values) = (graph.shape(index), graph.store.row(index).len());
        let has_shapes =
            [id::PRODUCT_VIEW_DEFINITION, id::VIEW_DEFINITION_USAGE, id::CHARACTERIZABLE_OBJECT];
        values == shape.slots.len() + 3 && has_shapes.iter().any(|&entity| shape.is(entity))
            || values + 1 == shape.slots.len() && shape.is(id::TASK_ELEMENT)
    })?;
    let message = format!(
        "{} has the attributes that a later edition of AP239 gives it; only the edition N1560 is read",
        graph.describe(first)
    );
    Some(graph.locate(first, Finding::warning(Code::OtherSchema, message)))
}

/// Whether a text of so many bytes could pass the limit once it is escaped.
fn may_be_too_long(bytes: usize) -> bool {
    bytes * WIDEST_BYTE + 2 > LONGEST_STRING
}

/// Recurses no deeper than the limit on nesting. A text that many instances have is measured once.
fn is_too_long(store: &Store, cell: Cell, verdicts: &mut hashbrown::HashMap<Cell, bool>) -> bool {
    match store.view(cell) {
        View::Text(text) if may_be_too_long(text.len()) => {
            *verdicts.entry(cell).or_insert_with(|| {
                text.len() > LONGEST_STRING || value_text(store, cell).len() > LONGEST_STRING
            })
        }
        View::Typed(_, inner) => is_too_long(store, inner, verdicts),
        View::List(members) => members.iter().any(|&member| is_too_long(store, member, verdicts)),
        _ => false,
    }
}
