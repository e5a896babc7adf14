//! Checks any bytes as a Part 28 file. One that opens must come back the same from what is written.

#![no_main]

use plcs_core::{Checker, Code, DataSet};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let checked = Checker::new().check(bytes);
    assert!(checked.report().findings().iter().all(|finding| finding.line().is_some()));
    let Ok(data) = DataSet::from_bytes(bytes) else {
        assert!(!checked.report().is_valid(), "a file that does not open passed the check");
        return;
    };
    let mut xml = Vec::new();
    data.write_xml(&mut xml).expect("a vector takes all");
    let again = DataSet::from_bytes(&xml).expect("what was written can be read");
    if data.xml_warnings().findings().iter().all(|loss| loss.code() != Code::NotExtracted) {
        assert_eq!(instances(&again), instances(&data));
    }
});

fn instances(data: &DataSet) -> Vec<String> {
    let mut bytes = Vec::new();
    data.write(&mut bytes).expect("a vector takes all");
    String::from_utf8_lossy(&bytes)
        .lines()
        .filter(|line| line.starts_with('#'))
        .map(str::to_owned)
        .collect()
}
