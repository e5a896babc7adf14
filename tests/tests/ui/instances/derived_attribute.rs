use plcs_core::ap239::{AliasIdentification, Part};
use plcs_core::prelude::*;

#[plcs_template]
fn alias(items: Ref<Part>) {
    AliasIdentification { items, role: "alias", ..IGNORE };
}

fn main() {}
