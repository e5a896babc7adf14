//! Calls whose records the base file has already.

use super::{state, stay};
use crate::command::Folder;
use crate::graph::{assert_same_graph, text};
use crate::samples::{FLEET, expand, read};

const AGAIN: &str = "expand in.calls --into base.stp";
const SKIP: &str = "expand in.calls --into base.stp --skip-existing";

fn folder(base: &str, calls: &str) -> Folder {
    Folder::new().with("base.stp", text(&expand(base))).with("in.calls", calls)
}

#[test]
fn a_cumulative_input_adds_only_what_is_new() {
    let (before, now) =
        (format!("{FLEET}{}", state(1)), format!("{FLEET}{}{}", state(1), state(2)));
    let folder = folder(&before, &now);
    let run =
        folder.run(&format!("{SKIP} --strict")).exits(0).says(&["17 calls (15 already there)"]);
    assert_same_graph(&read(run.out), &expand(&now));
    folder.run(AGAIN).exits(0).says(&[
        "2 records of assigning_location",
        "1 record of product_location_change",
        "--skip-existing",
    ]);
}

#[test]
fn calls_that_a_key_keeps_from_adding_anything_get_no_warning() {
    folder(FLEET, "/rep_org(org_id='Carrick Depot', org_id_class_name='Organization_name')/")
        .run(&format!("{AGAIN} --strict"))
        .exits(0);
}

#[test]
fn records_that_only_their_dates_tell_apart_are_skipped_in_any_order() {
    for record in [state, stay] {
        let calls = |days: &[u32]| days.iter().map(|&day| record(day)).collect::<String>();
        for (sent, all) in
            [(&[3][..], &[1, 2, 3][..]), (&[2, 1], &[1, 2]), (&[3, 2, 4, 1], &[1, 2, 3, 4])]
        {
            let folder = folder(&(FLEET.to_owned() + &calls(&[1, 2])), &calls(sent));
            let run = folder.run(&format!("{SKIP} --strict")).exits(0);
            assert_same_graph(&read(run.out), &expand(&(FLEET.to_owned() + &calls(all))));
            folder.run(&format!("{AGAIN} --strict")).exits(i32::from(sent != [3]));
        }
    }
}

#[test]
fn a_correction_is_pointed_to_the_workbook() {
    folder(FLEET, &FLEET.replace("'184000'", "'1'"))
        .run(SKIP)
        .exits(1)
        .says(&["uniqueness", "-o X.xlsx"]);
    folder(FLEET, &FLEET.replace("minute='15'", "minute='16'"))
        .run(SKIP)
        .exits(0)
        .says(&["other values", "-o X.xlsx"]);
}

#[test]
fn entity_lines_that_repeat_the_base_file_get_a_warning() {
    let dock = "Location\nLocation.name = 'Dock'\n";
    folder(dock, dock).run(SKIP).exits(0).says(&["plcs merge"]);
    folder(dock, &dock.replace("Dock", "Bay")).run(&format!("{SKIP} --strict")).exits(0);
}

#[test]
fn a_line_that_would_be_skipped_with_its_record_is_an_error() {
    let described = state(1) + "%^s = $assigning_asserted_state.state%\n^s.description = 'x'\n";
    folder(&(FLEET.to_owned() + &state(1)), &described).run(SKIP).exits(1).says(&["`description`"]);
    folder(&(FLEET.to_owned() + &described), &described).run(&format!("{SKIP} --strict")).exits(0);
}

#[test]
fn one_of_many_twins_is_found_when_it_has_gained_something() {
    let stays = |years: std::ops::Range<u32>| {
        years.map(|year| stay(1).replace("2025", &year.to_string())).collect::<String>()
    };
    let note = "/assigning_reference_data(class_name='Checked', ecl_id='urn:x', items=$assigning_location.locn_asst)/\n";
    let folder = folder(&(FLEET.to_owned() + &stays(1900..2000)), &(stays(1990..1991) + note));
    folder.run(SKIP).exits(0).says(&["3 calls (2 already there)"]);
}
