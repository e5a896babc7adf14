//! What a program can do with the crate that the command cannot.

use plcs_core::{Catalogue, DataSet, Extraction};
use plcs_tables::{Input, Progress, Reader, sole_template, write_csv};
use plcs_templates::oasis::{representing_organization, representing_part};
use std::sync::Mutex;

const ROWS: &str = "org_id,org_id_class_name\nYard,Organization_name\n";

fn yard() -> DataSet {
    let catalogue = Catalogue::new();
    let reader = Reader::new(&catalogue).template(&representing_organization::TEMPLATE);
    reader.expand(DataSet::new(), &[Input::new("any.csv", ROWS)]).into_data().unwrap()
}

#[test]
fn the_stated_template_need_not_be_in_the_catalogue() {
    assert_eq!(representing_organization::find(&yard()).len(), 1);
}

#[test]
fn a_table_of_another_template_is_refused_before_anything_is_written() {
    let data = yard();
    let extraction = Extraction::new(&data, &plcs_templates::catalogue());
    assert_eq!(sole_template(&extraction).unwrap().name(), "representing_organization");
    let mut out = Vec::new();
    let error = write_csv(&mut out, &extraction, &representing_part::TEMPLATE).unwrap_err();
    assert_eq!((error.kind(), out.len()), (std::io::ErrorKind::InvalidInput, 0));
}

#[test]
fn one_unreadable_input_fails_the_whole() {
    let inputs = [Input::new("representing_organization.csv", ROWS), Input::new("a", "<html>")];
    let expanded = Reader::new(&plcs_templates::catalogue()).expand(DataSet::new(), &inputs);
    assert_eq!(expanded.into_data().unwrap_err().findings()[0].file(), Some("a"));
}

#[test]
fn an_error_in_json_has_the_line_of_its_key() {
    let json = "{\"org_id\": \"Yard\",\n \"org_id_class_name\": \"Organization_name\",\n \"x\": 1}";
    let inputs = [Input::new("representing_organization.json", json)];
    let expanded = Reader::new(&plcs_templates::catalogue()).expand(DataSet::new(), &inputs);
    let error = expanded.into_data().unwrap_err();
    assert_eq!((error.findings()[0].line(), error.findings()[0].column()), (Some(3), Some(2)));
}

#[test]
fn progress_starts_with_the_total_and_ends_with_checking() {
    let (catalogue, told) = (plcs_templates::catalogue(), Mutex::new(Vec::new()));
    let reader = Reader::new(&catalogue).on_progress(|step| told.lock().unwrap().push(step));
    let _ = reader.expand(DataSet::new(), &[Input::new("representing_organization.csv", ROWS)]);
    assert!(matches!(
        told.lock().unwrap()[..],
        [Progress::Reading { done: 0, total, .. }, Progress::Checking] if total == ROWS.len() as u64
    ));
}
