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
fn a_delivery_is_written_checked_and_read_back() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("delivery.stp");
    let file = path.to_str().unwrap();
    depot(&["expand", "delivery.calls", "--strict", "-o", file]);
    depot(&["check", file, "--strict"]);

    let data = DataSet::open(file).unwrap();
    assert_eq!((depot::store::find(&data).len(), depot::shelf::find(&data).len()), (1, 2));
    let bookings = depot::booking_in::find(&data);
    let damage: Vec<_> = bookings.iter().map(|found| found.arguments().damage.as_deref()).collect();
    assert_eq!(damage, [None, Some("Dented crate")]);
    assert_eq!(depot(&["extract", file]).matches("/booking_in(").count(), 2);
}

#[test]
fn the_catalogue_has_our_templates_beside_the_library() {
    let list = depot(&["list"]);
    for name in ["booking_in", "shelf", "store", "assigning_location"] {
        assert!(list.split_whitespace().any(|word| word == name), "no {name} in:\n{list}");
    }
}
