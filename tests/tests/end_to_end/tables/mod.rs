//! Spreadsheets and JSON, into `plcs expand` and out of `plcs extract`.

mod delimited;
mod feeding_back;
mod json;
mod other_workbooks;
mod workbooks;

use crate::command::{Folder, Run};
use crate::graph::assert_same_graph;
use crate::samples::{expand, read};

const ORGANIZATIONS: &str =
    include_str!("../../../../examples/fleet/representing_organization.csv");
const PARTS: &str = include_str!("../../../../examples/fleet/representing_part.csv");
const ASSETS: &str = include_str!("../../../../examples/fleet/asset_managed_product.csv");

/// Asserts that the run wrote what `calls` give.
#[track_caller]
fn gives(run: Run, calls: &str) {
    assert_same_graph(&read(run.exits(0).out), &expand(calls));
}

fn organization(name: &str) -> String {
    format!("/representing_organization(org_id='{name}', org_id_class_name='Organization_name')/\n")
}

fn part(id: &str, version: &str) -> String {
    format!(
        "/representing_part(part_id='{id}', part_org_id='H', part_vn_id='{version}', part_vn_org_id='H')/\n"
    )
}

/// A call of `representing_date_time`: the date, then the other arguments.
fn moment([year, month, day]: [u32; 3], rest: &str) -> String {
    format!("/representing_date_time(year={year}, month={month}, day={day}, {rest})/\n")
}

#[test]
fn the_blank_sheet_of_every_template_is_read_without_error() {
    let mut folder = Folder::new();
    let mut line = "expand".to_owned();
    for template in plcs_templates::catalogue().iter() {
        let sheet = folder.run(&format!("show {} --format csv", template.name())).exits(0).out;
        assert!(template.parameters().iter().all(|parameter| sheet.contains(parameter.name())));
        folder = folder.with(&format!("{}.csv", template.name()), sheet);
        line += &format!(" {}.csv", template.name());
    }
    folder.run(&line).exits(0).says(&["there are no rows under the headings", "wrote 0 instances"]);
}

#[test]
fn completions_offer_commands_options_and_templates() {
    let script = Folder::new().run("completions bash").exits(0).out;
    for word in ["extract", "--date-order", "asset_managed_product"] {
        assert!(script.contains(word), "{word}");
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = Folder::new().with("rep_part.csv", PARTS);
    folder.run("expand rep_part.csv -o parts.stp").exits(0);
    for line in [
        "expand rep_part.csv",
        "extract parts.stp --format json",
        "extract parts.stp --format csv",
        "show rep_part --format csv",
        "completions zsh",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = folder.command(line).stdout(writer).output().unwrap();
        assert!(output.status.success(), "{line}: {output:?}");
    }
}
