//! Checks any bytes as a Part 21 file. One that opens must also survive writing.

#![no_main]

use plcs_core::{Checker, DataSet, Schema};
use std::sync::LazyLock;

static CHECKER: LazyLock<Checker> =
    LazyLock::new(|| Checker::new().schema(Schema::Iso).catalogue(plcs_templates::catalogue()));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let checked = CHECKER.check(bytes);
    assert!(checked.report().findings().iter().all(|finding| finding.line().is_some()));
    let syntax = Checker::new().syntax_only(true).check(bytes);

    let Ok(mut data) = DataSet::from_bytes(bytes) else {
        assert!(!checked.report().is_valid(), "a file that does not open passed the check");
        return;
    };
    assert!(syntax.report().is_valid(), "a file that opens has faults of syntax");
    data.header_mut().time_stamp.get_or_insert_default();
    let first = written(&data);
    assert!(first.is_ascii());
    let again = DataSet::from_bytes(&first).expect("what was written can be read");
    assert_eq!(again.len(), data.len());
    assert_eq!(String::from_utf8(written(&again)), String::from_utf8(first));
});

fn written(data: &DataSet) -> Vec<u8> {
    let mut bytes = Vec::new();
    data.write(&mut bytes).expect("a vector takes all");
    bytes
}
