use plcs_core::prelude::*;
use plcs_templates::oasis::representing_organization;

fn main() {
    representing_organization().org_id("Northmoor").instantiate(&mut DataSet::new()).unwrap();
}
