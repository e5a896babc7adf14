//! What `plcs extract` writes as JSON and CSV, and that `plcs expand` reads it back.

use super::{gives, organization};
use crate::command::Folder;
use crate::graph::{assert_same_graph, text};
use crate::samples::{FLEET, expand, file, read};
use serde_json::{Value, json};

const AWKWARD: [&str; 22] = [
    "=1+1",
    "+44 20",
    "-",
    "@home",
    "  =cmd",
    "\tx",
    "\rx",
    "'",
    "'=x",
    "'s-Hertogenbosch",
    "'007",
    " a ",
    "a\r\nb\n",
    "",
    "/NULL",
    "#N/A",
    "1.23457E+11",
    "=\"7\"",
    "\"a\";b,c",
    "^label",
    "#1",
    "e\u{301}\u{A0}é",
];

fn holding(part21: &str) -> Folder {
    Folder::new().with("in.stp", part21)
}

fn objects(folder: &Folder) -> Vec<Value> {
    let out = folder.run("extract in.stp --format json").exits(0).out;
    let back = folder.pipe("expand -", &out).exits(0).out;
    assert_same_graph(&read(back), &read(folder.read("in.stp")));
    out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn a_call_is_one_object_with_numbers_as_numbers_and_no_defaults() {
    let all = objects(&holding(&text(&expand(FLEET))));
    let of = |name: &str| all.iter().find(|object| object["template"] == name).unwrap();
    let asset = &of("asset_managed_product")["arguments"];
    assert_eq!((&asset["book_value"], &asset["start_date_day"]), (&json!(184000), &json!(12)));
    assert_eq!(asset["conforms_with"], of("representing_part")["references"]["version"]);

    let expected = json!({
        "template": "representing_organization",
        "arguments": {"org_id": "A", "org_id_class_name": "Organization_name"},
        "references": {"org": "#1"},
    });
    assert_eq!(objects(&holding(&text(&expand(&organization("A"))))), [expected]);
}

#[test]
fn unexplained_instances_are_objects_too() {
    let all = objects(&holding(&file(
        "#1=ORGANIZATION_OR_PERSON_IN_ORGANIZATION_ASSIGNMENT(#2,'#2',(#3,#4));\n\
         #2=ORGANIZATION($,'Yard');\n#3=ACTIVITY_METHOD('a',$,$,'');\n#4=ACTIVITY_METHOD('b',$,$,'');\n\
         #5=UNIT('metre',.T.);\n#6=VALUE_WITH_UNIT(#5,LENGTH_MEASURE(-1.E-7));",
    )));
    let unit = json!({
        "template": null,
        "entity": "Unit",
        "arguments": {"name": "metre", "si_unit": true},
        "references": {"self": "#5"},
    });
    let later = json!({
        "template": null,
        "instance": "#1",
        "arguments": {"assigned_entity": "#2", "items": ["#3", "#4"]},
    });
    assert!(all.contains(&unit) && all.contains(&later), "{all:#?}");
}

#[test]
fn awkward_text_comes_back_exactly_and_starts_no_formula() {
    let organizations = AWKWARD.map(|name| {
        json!({"template": "rep_org", "org_id": name, "org_id_class_name": "Organization_name"})
    });
    let original = Folder::new().pipe("expand -", json!(organizations).to_string()).exits(0).out;
    let folder = holding(&original);
    let names: Vec<Value> =
        objects(&folder).iter().map(|object| object["arguments"]["org_id"].clone()).collect();
    assert_eq!(names, AWKWARD);

    let csv = folder.run("extract in.stp --format csv").exits(0).out;
    assert!(csv.starts_with("\u{FEFF}template,org_id,org_id_class_name,org_id_ecl_id\n"));
    assert!(csv.contains("representing_organization,'=1+1,Organization_name,urn:plcs:rdl:std\n"));
    for row in csv.split("representing_organization,").skip(1) {
        assert!(
            !row.trim_start_matches(['"', ' ']).starts_with(['=', '+', '-', '@', '\t', '\r']),
            "{row}"
        );
    }
    assert_eq!(folder.pipe("expand -", csv).exits(0).out, original);
}

#[test]
fn rows_feed_back_into_the_original() {
    let original = text(&expand(&FLEET.replace("184000", "-1.234")));
    let folder = holding(&original.replace("Spare main gearbox", "/NULL"));
    let csv =
        folder.run("extract in.stp --format csv --template asset_managed_product").exits(0).out;
    assert!(csv.contains(",-1.234,GBP,#") && csv.contains(",'/NULL,"), "{csv}");
    // The asset has a key, so any argument that came back changed would be a conflict.
    let back = folder.pipe("expand - --into in.stp", csv).exits(0).says(&["1 call"]).out;
    assert_same_graph(&read(back), &read(folder.read("in.stp")));
}

#[test]
fn csv_needs_one_template() {
    holding(&text(&expand(FLEET)))
        .run("extract in.stp --format csv")
        .exits(2)
        .says(&["--template"]);
    let folder = holding(&text(&expand(&(organization("A") + "Location\nLocation.name = 'Dock'"))));
    folder.run("extract in.stp --format csv").exits(2).says(&["more than calls of"]);
    let csv = folder.run("extract in.stp --format csv --template rep_org").exits(0).out;
    gives(folder.pipe("expand -", csv), &organization("A"));
}
