//! Reads a Part 21 file, recognises its records and expands them again. Unless the extraction warns,
//! that gives the same records.

#![no_main]

use plcs_core::{Catalogue, DataSet, Diff, Expansion, Extraction};
use std::sync::LazyLock;

static CATALOGUE: LazyLock<Catalogue> = LazyLock::new(plcs_templates::catalogue);

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(data) = DataSet::from_bytes(bytes) else { return };
    let (extraction, mut calls) = (Extraction::new(&data, &CATALOGUE), Vec::new());
    let extraction = if bytes.len().is_multiple_of(2) { extraction.readable() } else { extraction };
    extraction.write_calls(&mut calls).expect("a vector takes all");
    let calls = String::from_utf8(calls).expect("calls are UTF-8");
    let mut expansion = Expansion::new(DataSet::new(), &CATALOGUE);
    expansion.add_calls("fuzz.calls", &calls);
    let again = expansion.finish();
    if extraction.report().findings().is_empty() {
        let again = again.unwrap_or_else(|error| panic!("{error}\n{calls}"));
        let diff = Diff::new(&data, &again, &CATALOGUE);
        assert!(diff.changes().is_empty(), "{}\n{calls}", diff.changes()[0]);
    }
});
