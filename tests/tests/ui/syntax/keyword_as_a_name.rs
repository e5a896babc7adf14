use plcs_core::ap239::Location;
use plcs_core::prelude::*;
use plcs_templates::oasis::assigning_reference_data;

#[plcs_template]
fn dock(kind: ClassName) {
    let location = Location { ..IGNORE };
    typed { items: location, type: kind };
}

#[plcs_template]
fn typed(items: Ref<Location>, r#type: ClassName) {
    assigning_reference_data { items, class_name: r#type };
}

fn main() {
    dock().kind("A").instantiate(&mut DataSet::new()).unwrap();
}
