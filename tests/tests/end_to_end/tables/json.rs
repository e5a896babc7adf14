//! JSON and JSON Lines as input.

use super::{gives, moment, organization, part};
use crate::command::Folder;

const A: &str = r#"{"org_id": "A", "org_id_class_name": "Organization_name"}"#;

#[test]
fn objects_come_alone_in_arrays_or_line_by_line() {
    let b = A.replace("\"A\"", "7.0").replace("org_id\"", "Org ID\"");
    let wrapped = format!(r#"{{"template": "rep_org", "arguments": {b}, "references": null}}"#);
    for text in [
        format!("{A}\n{b}\n"),
        format!("\u{FEFF}[\r\n{A},\r\n{b}]"),
        format!("{A}{wrapped}").replace(", ", ",\n  "),
    ] {
        let calls = organization("A") + &organization("7.0");
        gives(Folder::new().with("rep_org.json", &text).run("expand rep_org.json"), &calls);
        gives(
            Folder::new()
                .pipe("expand - --template rep_org", &text)
                .says(&["as it is written: '7.0'"]),
            &calls,
        );
    }
}

#[test]
fn plain_objects_take_templates_labels_and_dates() {
    let text = r#"[
        {"template": "asg_descr", "descr": " as is ", "is_assigned_to": "^p.view", "class_name": null},
        {"template": "rep_part", "label": "p", "part_id": "P", "part_org_id": "H", "part_vn_id": 1, "part_vn_org_id": "H"},
        {"template": "rep_date_time", "date": "03/04/2010 9:05Z"},
        {"template": "rep_date_time", "date": "04/13/2010 9:05Z"}
    ]"#;
    let at = |date| moment(date, "hour=9, minute=5, sense=exact, hour_offset=0");
    let note = "/assigning_descriptor(descr=' as is ', is_assigned_to=$representing_part.view)/";
    let calls = part("P", "1") + note + &at([2010, 3, 4]) + &at([2010, 4, 13]);
    gives(Folder::new().pipe("expand -", text), &calls);
}

#[test]
fn a_number_is_the_file_s_own_label_or_else_an_instance_of_the_base() {
    let note =
        r##"{"template": "asg_descr", "arguments": {"descr": "#1", "is_assigned_to": "#1"}}"##;
    let defining = |name: &str| {
        let arguments = A.replace("\"A\"", &format!("{name:?}"));
        format!(
            r##"{note} {{"template": "rep_org", "arguments": {arguments}, "references": {{"org": "#1"}}}}"##
        )
    };
    let described = |name| {
        organization(name)
            + "/assigning_descriptor(descr='#1', is_assigned_to=$representing_organization.org)/"
    };
    let folder = Folder::new().with("a.json", defining("A")).with("b.json", defining("B"));
    let folder = folder.with("note.json", note).with("base.calls", organization("Base"));
    folder.run("expand base.calls -o base.stp").exits(0);
    let all = described("Base") + &described("A") + &described("B");
    gives(folder.run("expand a.json note.json b.json --into base.stp"), &all);
    folder.run("expand a.json note.json").exits(1).says(&["note.json:1:", "`--into`"]);
}

#[test]
fn each_fault_has_the_line_and_column_of_its_key() {
    let text = "[\n  {\n    \"part_id\": \"é\", \"part_org\": \"H\",\n    \"part_vn_id\": [1],\n    \
                \"part_vn_org_id\": \"H\",\n    \"part_id\": \"Q\"\n  },\n  3,\n  {\"template\": \"rep_prat\"}\n]";
    Folder::new().with("rep_part.json", text).run("expand rep_part.json").exits(1).says(&[
        "rep_part.json:3:21",
        "did you mean `part_org_id`?",
        "rep_part.json:4:5",
        "expected a single value",
        "rep_part.json:6:5",
        "`part_id` is given twice",
        "rep_part.json:8:3",
        "rep_part.json:9:4",
        "5 errors",
    ]);
}

#[test]
fn a_broken_line_does_not_hide_the_faults_of_later_ones() {
    let text = format!("{}\n{A}\n{{\"org_id\": 'B'}}\n{{\"org_id\": \"C\"}}\n", &A[..A.len() - 1]);
    Folder::new().with("rep_org.jsonl", text).run("expand rep_org.jsonl").exits(1).says(&[
        "error[cut-off]",
        "rep_org.jsonl:3:12",
        "rep_org.jsonl:4:1",
        "3 errors",
    ]);
}

#[test]
fn deep_nesting_is_an_error_and_no_crash() {
    let text = format!("{}{}", "[".repeat(100_000), "]".repeat(100_000));
    Folder::new()
        .with("deep.json", text)
        .run("expand deep.json")
        .exits(1)
        .says(&["expected an object"]);
}
