use plcs_core::ap239::{Document, ResourceItem};
use plcs_core::prelude::*;
use plcs_templates::oasis::assigning_document;

// The published page of item_transportation has these two arguments the wrong way round.
#[plcs_template]
fn transportation(transported_item: Ref<ResourceItem>) {
    let instructions = Document { ..IGNORE };
    assigning_document {
        assigned_document: transported_item,
        doc_ass_role: "Transported_item",
        is_assigned_to: instructions,
    };
}

fn main() {}
