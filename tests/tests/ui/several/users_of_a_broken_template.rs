// Mistakes: 2
use plcs_core::ap239::Location;
use plcs_core::prelude::*;
use plcs_templates::oasis::assigning_descriptor;

#[plcs_template]
fn dock(name: Text, site: Ref<Locaton>) {
    #[reference]
    let location = Locaton { name, site };
}

#[plcs_template]
fn covered_dock(name: Text, site: Ref<Location>) {
    #[reference]
    let location = dock { name, site }.location;
    assigning_descriptor { descr: "Covered", is_assigned_to: location };
}

fn main() {
    let mut data = DataSet::new();
    let site = data.insert::<Location>().finish().unwrap();
    let made = dock().name("North").site(site).instantiate(&mut data).unwrap();
    let _ = assigning_descriptor().is_assigned_to(made.location());
    let _ = covered_dock().site(made.location());
    let _ = data.get(made.location());
    let _: Ref<Location> = dock::find(&data)[0].arguments().site;
}
