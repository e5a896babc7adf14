//! Seeded properties over random calls of every template.

use super::{copy, diff, expanded, merged, workbook};
use crate::foreign::Foreign;
use crate::graph::{assert_same_graph, same_graph, text};
use crate::own_templates::{calls_of, catalogue, expand_with_own};
use crate::reading_back::{Sample, samples, script};
use crate::samples::{FLEET, expand, read};
use plcs_core::{DataSet, Extraction};
use plcs_tables::{Input, Reader, write_json};

fn shuffled(data: &DataSet, seed: u64) -> DataSet {
    read(Foreign::of(&text(data)).shuffled(seed).text())
}

#[test]
fn a_workbook_and_readable_extracts_expand_to_the_same_graph() {
    for Sample { data, .. } in samples(1) {
        let (extraction, mut json) = (Extraction::new(&data, &catalogue()).readable(), Vec::new());
        write_json(&mut json, &extraction).unwrap();
        assert_same_graph(&expanded("a.calls", calls_of(&extraction)), &data);
        assert_same_graph(&expanded("a.json", json), &data);
        assert_same_graph(&expanded("a.xlsx", workbook(&data)), &data);
    }
}

#[test]
fn a_file_does_not_differ_from_its_shuffled_self_and_merging_the_two_adds_nothing() {
    for (seed, Sample { template, data, .. }) in (0..).zip(samples(1)) {
        let other = shuffled(&data, seed);
        assert_eq!(diff(&data, &other), [""; 0], "{template:?}\n{}", text(&data));
        assert_same_graph(&merged(&[&data, &other]), &data);
    }
}

#[test]
fn merging_takes_its_files_in_any_order_and_a_diff_is_empty_only_for_the_same_graph() {
    for (seed, Sample { template, calls, data }) in (0..).zip(samples(1)) {
        let part = |calls| shuffled(&expand_with_own(&script(template, calls)), seed);
        let (a, b) = (part(&calls[..calls.len().min(2)]), part(&calls[calls.len() / 2..]));
        assert_eq!(diff(&a, &data).is_empty(), same_graph(&a, &data), "{template:?}");
        // Calls without a key may well have one identifier.
        if copy(&a).merge(&b, &catalogue()).is_err() {
            assert!(copy(&b).merge(&a, &catalogue()).is_err(), "{template:?}");
            continue;
        }
        let both = merged(&[&a, &b]);
        assert_same_graph(&both, &merged(&[&b, &a]));
        assert_same_graph(&both, &merged(&[&both, &b, &a]));
    }
}

#[test]
fn calls_that_are_sent_again_add_nothing_when_they_are_skipped() {
    let catalogue = catalogue();
    let is_all_calls = |it: &Sample| Extraction::new(&it.data, &catalogue).unexplained() == 0;
    for Sample { template, calls, data } in samples(1).filter(is_all_calls) {
        for input in
            [Input::new("a.xlsx", workbook(&data)), Input::new("a.calls", script(template, &calls))]
        {
            let again =
                Reader::new(&catalogue).skip_existing().expand(copy(&data), &[input]).into_data();
            assert_same_graph(
                &again.unwrap_or_else(|error| panic!("{template:?}: {error}")),
                &data,
            );
        }
    }
}

#[test]
fn damaged_files_are_compared_and_kept_whole() {
    let whole = expand(FLEET);
    let foreign = Foreign::of(&text(&whole));
    for (seed, (what, damaged)) in (0..).zip(foreign.damaged().step_by(9)) {
        let (data, other) = (read(damaged.text()), read(damaged.clone().shuffled(seed).text()));
        assert_eq!(diff(&data, &other), [""; 0], "{what}");
        assert!(!diff(&whole, &data).is_empty(), "{what}");
        assert_same_graph(&merged(&[&data, &other]), &data);
        if data.validate().is_valid() {
            assert_same_graph(&expanded("a.xlsx", workbook(&data)), &data);
        }
    }
}

#[test]
fn assignments_with_many_items_and_repeated_classes_say_the_same() {
    let ours = expand(FLEET);
    let foreign = Foreign::of(&text(&ours));
    for theirs in [foreign.clone().merged(), foreign.with_unshared_classes()] {
        let theirs = read(theirs.shuffled(3).text());
        assert_eq!(diff(&ours, &theirs), [""; 0]);
        assert_same_graph(&merged(&[&ours, &theirs]), &ours);
        assert_same_graph(&merged(&[&theirs, &ours]), &theirs);
        assert_eq!(diff(&ours, &merged(&[&DataSet::new(), &theirs])), [""; 0]);
    }
}
