//! `Vec` parameters, loops and `push`, from Rust, calls, tables and JSON.

use super::{codes, made};
use crate::graph::{assert_same_graph, text};
use crate::own_templates::{bulletin, catalogue, expand_with_own, extract, pilot};
use plcs_core::Code;
use plcs_core::ap239::{Direction, Location, Part, ProductCategory, ProductCategoryAssignment};
use plcs_core::prelude::*;
use plcs_tables::{Input, Reader};

#[plcs_template]
fn category(name: Text, parts: Vec<Ref<Part>>) {
    let category = ProductCategory { name };
    ProductCategoryAssignment { category, products: parts };
}

#[plcs_template]
fn heading(ratios: Vec<i64>) {
    Direction { name: "North", coordinates: ratios };
}

#[test]
fn a_list_fills_an_aggregate_and_whole_numbers_are_widened() {
    let mut data = DataSet::new();
    heading().ratios([1, 1, 0]).instantiate(&mut data).unwrap();
    assert!(text(&data).contains("DIRECTION('North',(1.,1.,0.))"));
    assert_eq!(heading::find(&data)[0].arguments().ratios, [1, 1, 0]);
}

#[test]
fn a_list_that_is_left_out_is_empty() {
    assert_eq!(made(|data| bulletin().number("1").instantiate(data)).len(), 1);
}

#[test]
fn a_list_of_the_wrong_length_changes_nothing() {
    let mut data = DataSet::new();
    let error = category().name("Pumps").instantiate(&mut data).unwrap_err();
    assert!(error.to_string().contains("`parts` is empty"), "{error}");
    assert_eq!(codes(heading().ratios([1, 2, 3, 4]).instantiate(&mut data)), [Code::Bounds]);
    assert!(data.is_empty());
}

#[test]
fn a_repeated_key_needs_the_same_members() {
    let call = |notes: &[&'static str]| bulletin().number("1").notes(notes.to_vec());
    let mut data = DataSet::new();
    let first = call(&["a", "b"]).instantiate(&mut data).unwrap();
    for mut data in [DataSet::from_bytes(text(&data).as_bytes()).unwrap(), data] {
        let (before, again) = (data.len(), call(&["b", "a"]).instantiate(&mut data).unwrap());
        assert_eq!(again.message().to_string(), first.message().to_string());
        assert_eq!(codes(call(&["a"]).instantiate(&mut data)), [Code::Uniqueness]);
        assert_eq!(data.len(), before);
    }
}

#[test]
fn every_source_spells_a_list() {
    let calls =
        "/bulletin(number='1', notes=('Fog; thick', 'Ice'), days=('2026-03-05', '2026-03-25'))/";
    let expected = expand_with_own(calls);
    assert!(extract(&expected).contains("notes=('Fog; thick', 'Ice')"));
    for (name, contents) in [
        (
            "a.calls",
            "/bulletin(number=1, notes='Fog; thick', notes=Ice, days=('2026-03-05', '2026-03-25'))/",
        ),
        ("bulletin.csv", "number,notes,days\n1,\"Fog; thick\nIce\",2026-03-05; 25.03.2026\n"),
        (
            "bulletin.csv",
            "number,notes,notes,notes,days,days\n1,Fog; thick,,Ice,5 Mar 2026,2026-03-25\n",
        ),
        (
            "bulletin.tsv",
            "number\tnotes\tdays\n1\t[\"Fog; thick\", \"Ice\"]\t2026-03-05;2026-03-25\n",
        ),
        (
            "bulletin.json",
            r#"{"number": "1", "notes": ["Fog; thick", "Ice"], "days": ["2026-03-05", "2026-03-25"]}"#,
        ),
    ] {
        let data = Reader::new(&catalogue())
            .expand(DataSet::new(), &[Input::new(name, contents)])
            .into_data();
        assert_same_graph(&data.unwrap_or_else(|error| panic!("{contents}: {error}")), &expected);
    }
}

#[test]
fn serde_has_a_list_as_a_sequence() {
    let json = r#"{"name":"Lee","middle_names":["B","A","B"],"licence":"7","remarks":[]}"#;
    let arguments: pilot::Args =
        serde_json::from_str(&json.replace(r#","remarks":[]"#, "")).unwrap();
    assert_eq!(serde_json::to_string(&arguments).unwrap(), json);
    let mut data = DataSet::new();
    arguments.instantiate(&mut data).unwrap();
    assert_eq!(*pilot::find(&data)[0].arguments(), arguments);
}

#[test]
fn an_instance_of_a_loop_is_named_by_its_round() {
    let data = expand_with_own(
        "/bulletin(number='1', days=('2026-03-05', '2026-03-06'))/
         /assigning_reference_data(class_name='Date_planned', items=$bulletin.Date_or_date_time_assignment[1][2])/",
    );
    let calls = extract(&data);
    assert!(calls.contains("Date_or_date_time_assignment[1][2]"), "{calls}");
    assert_same_graph(&data, &expand_with_own(&calls));
}

#[test]
fn a_table_changes_no_member_in_silence() {
    let catalogue = catalogue().with([&heading::TEMPLATE]);
    let outcome = |name: &str, contents: &str| {
        let inputs = [Input::new(name, contents)];
        let expanded = Reader::new(&catalogue).expand(DataSet::new(), &inputs);
        let codes =
            Vec::from_iter(expanded.report().findings().iter().map(|finding| finding.code()));
        (codes, expanded.into_data().map(|data| text(&data)).unwrap_or_default())
    };
    for note in ["[1.50]", "[]"] {
        assert!(
            outcome("bulletin.csv", &format!("number,notes\n1,{note}\n"))
                .1
                .contains(&format!("'{note}'"))
        );
    }
    assert_eq!(outcome("heading.json", r#"{"ratios": [1, null, 3]}"#).0, [Code::MissingValue]);
    assert_eq!(outcome("heading.csv", "ratios,ratios,ratios\n1,,3\n").0, [Code::MissingValue]);
    assert_eq!(outcome("heading.csv", "ratios,ratios,ratios\n1,3,\n").0, []);
    assert_eq!(outcome("heading.csv", "ratios,ratios\n10 200,3\n").0, [Code::Ambiguous]);
    for (name, contents) in [
        ("bulletin.csv", "number,days\n1,05/03/2026;25/03/2026\n"),
        ("bulletin.json", r#"{"number": "1", "days": ["05/03/2026", "25/03/2026"]}"#),
    ] {
        assert!(outcome(name, contents).1.contains("DATE(2026,3,5)"), "{name}");
    }
}

#[test]
fn the_page_has_a_loop_with_its_member() {
    let page = bulletin::TEMPLATE.page();
    for line in
        ["-- [for each notes]", "descr=@notes,", "year=@days.year", "^message.contains -> ^content"]
    {
        assert!(page.contains(line), "{line}: {page}");
    }
}

#[test]
fn a_record_with_a_note_is_no_near_miss_of_another_template() {
    #[plcs_template]
    fn site(name: Text) {
        #[reference]
        let location = Location { name, description: "Site" };
    }
    #[plcs_template]
    fn noted(name: Text, note: Text) {
        let location = Location { name, description: "Noted" };
        plcs_templates::oasis::assigning_descriptor { descr: note, is_assigned_to: location };
    }
    let mut data = DataSet::new();
    let yard = site().name("Yard").instantiate(&mut data).unwrap().location();
    plcs_templates::oasis::assigning_descriptor()
        .descr("Muddy")
        .is_assigned_to(yard)
        .instantiate(&mut data)
        .unwrap();
    let near = |templates: &[&'static plcs_core::Template]| {
        plcs_core::Extraction::new(&data, &catalogue().with(templates.iter().copied()))
            .near_misses()
            .len()
    };
    assert_eq!([near(&[&noted::TEMPLATE]), near(&[&noted::TEMPLATE, &site::TEMPLATE])], [1, 0]);
}
