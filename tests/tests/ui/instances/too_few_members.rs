use plcs_core::ap239::{Class, Union};
use plcs_core::prelude::*;

#[plcs_template]
fn either(class: Ref<Class>) {
    Union { operand: [class], resultant: class, ..IGNORE };
}

fn main() {}
