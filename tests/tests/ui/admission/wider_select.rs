use plcs_core::ap239::{DocumentAssignment, DocumentedElementSelect, Part};
use plcs_core::prelude::*;

#[plcs_template]
fn manual(document: Ref<DocumentedElementSelect>, part: Ref<Part>) {
    DocumentAssignment { assigned_document: document, is_assigned_to: part, ..IGNORE };
}

fn main() {}
