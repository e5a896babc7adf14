use plcs_core::ap239::Part;
use plcs_core::prelude::*;
use plcs_templates::oasis::assigning_reference_data;

#[plcs_template]
fn classified(
    #[param(default = "Owner_of", subclass_of = "Identifier_type")] class_name: ClassName,
    items: Ref<Part>,
) {
    assigning_reference_data { items, class_name };
}

fn main() {}
