use plcs_core::ap239::Person;
use plcs_core::prelude::*;

#[plcs_template]
#[unique(name = "One person", key(names), instance = person)]
fn someone(names: Vec<Text>) {
    #[reference]
    let person = Person { middle_names: names, ..IGNORE };
}

fn main() {}
