use plcs_templates::oasis::assigning_location;

fn main() {
    let _ = assigning_location().loc_orgid("Northmoor");
}
