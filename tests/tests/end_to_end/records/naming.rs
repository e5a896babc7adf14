//! Identifiers and labels where a reference is expected.

use super::copy;
use crate::command::Folder;
use crate::foreign::Foreign;
use crate::graph::{assert_same_graph, text};
use crate::own_templates::{calls_of, catalogue};
use crate::samples::{FLEET, expand, expand_into, read};
use plcs_core::{Code, DataSet, Datum, Extraction};

fn place(id: &str, owner: &str) -> String {
    format!("/representing_location(loc_id=E'{id}', loc_org_id='{owner}')/\n")
}

fn journey(from: &str, to: &str) -> String {
    format!(
        "/product_location_change(ID='M', source_organization='S', prior_location={from}, subsequent_location={to})/\n"
    )
}

#[test]
fn an_identifier_names_the_one_instance_that_the_parameter_admits() {
    let (a, b) = (place("A", "Depot"), place("Depot", "Depot"));
    let bind = |label| format!("%^{label} = $representing_location.location%\n");
    let wanted = expand(&[&*a, &bind("x"), &b, &bind("y"), &journey("^x", "^y")].concat());
    assert_same_graph(&expand(&[&*a, &b, &journey("A", "'Depot'")].concat()), &wanted);
    assert_same_graph(
        &expand(&[&*a, &bind("x"), &b, &journey("'X'", "' Depot '")].concat()),
        &wanted,
    );
    assert_same_graph(
        &expand_into(copy(&expand(&a)), &(b + &journey("'A'", "'Depot'"))).unwrap(),
        &wanted,
    );
}

#[test]
fn entity_lines_give_identifiers_too() {
    let lines = "Location\nLocation.name = 'Dock'\n%^x = Location%\nLocation\nLocation.name = '/IGNORE'\n%^y = Location%\n";
    let id = "Identification_assignment";
    let assigned =
        format!("{id}\n{id}.items -> Location\n{id}.role = 'r'\n{id}.identifier = 'Bay'\n");
    for first in [String::new(), journey("'Dock'", "'Dock'")] {
        let with = |last: &str| expand(&[lines, &first, &assigned, last].concat());
        assert_same_graph(&with(&journey("'Dock'", "'Bay'")), &with(&journey("^x", "^y")));
    }
}

#[test]
fn a_name_that_fits_several_or_none_is_an_error_in_any_order() {
    let (a, other, call) = (place("A", "North"), place("A", "South"), journey("'A'", "'A'"));
    for (base, calls, code, words) in [
        ("", [&*a, &other, &call].concat(), Code::Ambiguous, "a Location from line 2"),
        ("", [&*a, &call, &other].concat(), Code::Ambiguous, "a Location from line 3"),
        (&*(a.clone() + &other), call.clone(), Code::Ambiguous, "'A (Location of South)'"),
        (&a, journey("'A'", "'North'"), Code::WrongType, "identifier of an Organization"),
        (&place("Hangar", "N"), journey("'Hanger'", "'Hangar'"), Code::WrongType, "`Hangar`?"),
    ] {
        let error = expand_into(copy(&expand(base)), &calls).unwrap_err();
        assert!(
            error.findings().iter().all(|it| it.code() == code)
                && error.to_string().contains(words),
            "{error}"
        );
    }
}

#[test]
fn rows_find_identifiers_in_any_order_and_a_failed_row_is_blamed_once() {
    let moves = "ID,source_organization,prior_location,subsequent_location\nM,S,St. Mary,v1.b\n";
    let places = "loc_id,loc_org_id\nSt. Mary,N\nv1.b,N\n";
    let folder = Folder::new()
        .with("product_location_change.csv", moves)
        .with("representing_location.csv", places);
    let line = "expand product_location_change.csv representing_location.csv --strict";
    let wanted = expand(
        &[place("St. Mary", "N"), place("v1.b", "N"), journey("'St. Mary'", "'v1.b'")].concat(),
    );
    assert_same_graph(&read(folder.run(line).exits(0).out), &wanted);
    folder
        .with("representing_location.csv", places.replace("Mary,N", "Mary,"))
        .run(line)
        .exits(1)
        .says(&["1 error;"]);
}

#[test]
fn readable_labels_survive_renumbering_and_name_their_instances_in_a_base() {
    let mut calls = FLEET.to_owned();
    let awkward = [
        ("A", "N"),
        ("A", "S"),
        ("a", "N"),
        ("@12", "N"),
        (r#"^x "y"\n"#, "N"),
        ("/NULL", "N"),
        ("1.2", "N"),
    ];
    for (at, (id, owner)) in awkward.into_iter().enumerate() {
        calls += &(place(id, owner)
            + &journey("$representing_location.location", "^store")
                .replace("'M'", &format!("'M{at}'")));
    }
    let data = expand(&calls);
    let lines = |data: &DataSet| {
        let calls = calls_of(&Extraction::new(data, &catalogue()).readable());
        let mut lines =
            Vec::from_iter(calls.lines().filter(|it| it.contains("_location=")).map(str::to_owned));
        lines.sort();
        lines
    };
    assert_eq!(lines(&data), lines(&read(Foreign::of(&text(&data)).shuffled(1).text())));
    let extraction = Extraction::new(&data, &catalogue());
    for record in extraction.records() {
        let Some(&Datum::Instance(label)) = record.get("prior_location") else { continue };
        let with = |name: &str| expand_into(copy(&data), &journey(name, name)).unwrap();
        assert_same_graph(
            &with(&format!("'{}'", extraction.readable_label(label))),
            &with(&format!("'{label}'")),
        );
    }
}

#[test]
fn a_label_picks_among_any_number_of_holders() {
    let places = place("Dock", "N").repeat(9) + "%^dock = $representing_location.location%\n";
    assert_same_graph(
        &expand(&(places.clone() + &journey("'Dock'", "'Dock'"))),
        &expand(&(places + &journey("^dock", "^dock"))),
    );
}
