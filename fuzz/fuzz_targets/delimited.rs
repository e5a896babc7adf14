//! Expands any bytes as CSV. The outcome is a data set, or an error that says so.

#![no_main]

use plcs_core::{Catalogue, DataSet};
use plcs_tables::{Input, Reader};
use plcs_templates::oasis::{product_property_numeric, representing_organization};
use std::sync::LazyLock;

static CATALOGUE: LazyLock<Catalogue> = LazyLock::new(|| {
    Catalogue::new()
        .with([&representing_organization::TEMPLATE, &product_property_numeric::TEMPLATE])
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let inputs = [Input::new("representing_organization.csv", bytes)];
    let expanded = Reader::new(&CATALOGUE).expand(DataSet::new(), &inputs);
    expanded.report().findings().iter().for_each(|finding| _ = expanded.place_in_table(finding));
    let is_valid = expanded.report().is_valid();
    assert_eq!(expanded.into_data().is_ok_and(|data| data.validate().is_valid()), is_valid);
});
