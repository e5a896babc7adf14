use plcs_core::ap239::Organization;
use plcs_core::prelude::*;
use plcs_templates::oasis::representing_organization;

#[plcs_template]
fn owner(org_id: Text) {
    #[reference]
    let org = representing_organization { org_id, org_id_class_name: "Organization_name" };
}

fn main() {
    let made = owner().org_id("Northmoor").instantiate(&mut DataSet::new()).unwrap();
    let _: Ref<Organization> = made.org();
}
