//! Expands any text as a calls file. What expands must give a file that opens and is valid.

#![no_main]

use plcs_core::{Catalogue, DataSet, Expansion};
use std::sync::LazyLock;

static CATALOGUE: LazyLock<Catalogue> = LazyLock::new(plcs_templates::catalogue);

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let mut expansion = Expansion::new(DataSet::new(), &CATALOGUE);
    expansion.add_calls("fuzz.calls", &text);
    let data = match expansion.finish() {
        Ok(data) => data,
        Err(error) => return assert!(error.findings().iter().any(|finding| finding.is_error())),
    };
    let mut file = Vec::new();
    data.write(&mut file).expect("a vector takes all");
    let read = DataSet::from_bytes(&file).expect("what was written can be read");
    assert_eq!(read.len(), data.len());
    let report = read.validate();
    assert!(report.is_valid(), "{report}");
});
