use plcs_core::prelude::*;

#[plcs_template]
struct Dock;

fn main() {
    let _ = Dock;
}
