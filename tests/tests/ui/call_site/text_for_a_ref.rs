use plcs_templates::oasis::assigning_document;

fn main() {
    let _ = assigning_document().assigned_document("Manual");
}
