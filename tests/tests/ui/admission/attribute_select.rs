use plcs_core::ap239::{DocumentAssignment, Part, ResourceItem};
use plcs_core::prelude::*;

#[plcs_template]
fn packaging(item: Ref<ResourceItem>, part: Ref<Part>) {
    DocumentAssignment { assigned_document: item, is_assigned_to: part, ..IGNORE };
}

fn main() {}
