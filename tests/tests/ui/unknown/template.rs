use plcs_core::ap239::Part;
use plcs_core::prelude::*;

#[plcs_template]
fn noted(part: Ref<Part>) {
    let note = assigning_note { text: "Fragile", is_assigned_to: part };
    #[reference]
    let document = note.document;
}

fn main() {
    let _ = |part: Ref<Part>, data| noted().part(part).instantiate(data).map(|n| n.document());
}
