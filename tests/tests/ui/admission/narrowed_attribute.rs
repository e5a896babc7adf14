use plcs_core::ap239::{PartVersion, Product};
use plcs_core::prelude::*;

#[plcs_template]
fn version(product: Ref<Product>) {
    PartVersion { of_product: product, ..IGNORE };
}

fn main() {}
