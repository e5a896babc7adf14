use plcs_core::ap239::ResourceItem;
use plcs_core::prelude::*;
use plcs_templates::oasis::assigning_document;

fn attach(item: Ref<ResourceItem>) {
    let _ = assigning_document().assigned_document(item);
}

fn main() {
    let _ = attach;
}
