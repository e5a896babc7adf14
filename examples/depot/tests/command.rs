//! The depot's command, from calls to a file and back.

use plcs::DataSet;
use std::path::Path;
use std::process::Command;

/// The standard output of a run that must succeed.
fn depot(arguments: &[&str]) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_depot")).args(arguments).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn an_overhaul_is_written_checked_and_read_back() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("overhaul.stp");
    let file = path.to_str().unwrap();
    depot(&["expand", "overhaul.calls", "--strict", "-o", file]);
    depot(&["check", file, "--dex", "agreed.txt", "--strict"]);

    let calls = depot(&["extract", file, "--strict"]);
    let count = |name| calls.matches(&format!("/{name}(")).count();
    assert_eq!(["equipment", "defect", "repair", "fitting"].map(count), [2, 1, 1, 1], "{calls}");

    let data = DataSet::open(file).unwrap();
    let repaired = depot::repair::find(&data)[0].arguments().items[0];
    assert_eq!(depot::equipment::of(&data, repaired)[0].arguments().serial, "HP-0412");
}

#[test]
fn our_templates_stand_beside_the_library_and_have_no_lints() {
    let list = depot(&["list"]);
    for name in ["defect", "assigning_location"] {
        assert!(list.split_whitespace().any(|word| word == name), "no {name} in:\n{list}");
    }
    depot(&["lint", "--strict"]);
}
