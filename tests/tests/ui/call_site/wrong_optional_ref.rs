use plcs_core::ap239::Part;
use plcs_core::prelude::*;
use plcs_templates::oasis::assigning_location;

fn locate(part: Option<Ref<Part>>) {
    let _ = assigning_location().alt_locn_rep(part);
}

fn main() {
    let _ = locate;
}
