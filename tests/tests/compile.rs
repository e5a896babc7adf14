//! What the compiler says about each mistake in a template or its call.
//!
//! After a change of wording, run with `TRYBUILD=overwrite` and read the difference.

use std::fs;
use std::path::{Path, PathBuf};

#[test]
fn each_mistake_has_its_message() {
    trybuild::TestCases::new().compile_fail("tests/ui/*/*.rs");
}

/// Holds the expected messages to the rules, so that overwriting them cannot hide a step back.
#[test]
fn the_messages_are_fit_for_a_newcomer() {
    let ui = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/ui");
    for case in entries(&ui).flat_map(|topic| entries(&topic)) {
        if case.extension().is_none_or(|extension| extension != "rs") {
            continue;
        }
        let text = fs::read_to_string(case.with_extension("stderr")).unwrap();
        let mut lines = text.lines();
        let mut errors = 0;
        while lines.any(|line| line.starts_with("error")) {
            let place = lines.next().unwrap();
            assert!(place.contains("--> tests/ui/"), "{case:?} has an error elsewhere: {place}");
            errors += 1;
        }
        let source = fs::read_to_string(&case).unwrap();
        let stated = source.strip_prefix("// Mistakes: ").and_then(|rest| rest.lines().next());
        assert_eq!(errors, stated.map_or(1, |count| count.parse().unwrap()), "{case:?}");
        // `$RUST` marks lines that differ where the standard library's source is installed.
        for noise in ["warning", "__", "Id<", "other types implement", "plcs-core/", "$RUST"] {
            let shows = |line: &str| line.contains(noise) && !line.contains("|_");
            assert!(!text.lines().any(shows), "{case:?} shows `{noise}`");
        }
    }
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}
