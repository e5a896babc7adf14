use crate::ap239::{Location, LocationRelationship};
use crate::{Catalogue, Code, DataSet, Entry, Expansion, Finding, Ref, Row, Text, plcs_template};

#[plcs_template(crate = crate)]
fn place(name: Text, within: Option<Ref<Location>>) {
    #[reference]
    let location = Location { name };
    if let Some(within) = within {
        LocationRelationship { name: "within", relating: within, related: location };
    }
}

fn row<'v>(name: &'v str, within: Option<&'v str>) -> Row<'v> {
    Row::call(&place::TEMPLATE).label(name).set("name", name).set("within", within)
}

/// The names of the places in the order in which they were made, or else the findings' lines and codes.
fn run(calls: &str, rows: Vec<Row>) -> Result<Vec<String>, Vec<(u32, Code)>> {
    let catalogue = Catalogue::new().with([&place::TEMPLATE]);
    let mut expansion = Expansion::new(DataSet::new(), &catalogue);
    expansion.add_calls("calls", calls);
    let table = expansion.add_table("rows", None);
    for (line, row) in (1..).zip(rows) {
        expansion.add_row(table, row.at(line, 1));
    }
    let placed = |finding: &Finding| (finding.line().unwrap(), finding.code());
    let data = expansion
        .finish()
        .map_err(|error| error.findings().iter().map(placed).collect::<Vec<_>>())?;
    Ok(data
        .instances_of::<Location>()
        .map(|place| place.get("name").unwrap().as_text().unwrap().to_owned())
        .collect())
}

#[test]
fn a_task_waits_for_its_label_in_any_input() {
    let made = run(
        "/place(name='shelf', within=^bay)/",
        vec![row("bay", Some("^site")), row("site", None)],
    );
    assert_eq!(made.unwrap(), ["site", "bay", "shelf"]);
}

#[test]
fn a_circle_of_rows_is_one_finding() {
    let rows = vec![row("a", Some("^b")), row("b", Some("^a"))];
    assert_eq!(run("", rows), Err(vec![(2, Code::Cycle)]));
}

#[test]
fn a_misspelt_name_is_not_also_a_missing_argument() {
    let rows = vec![Row::call(&place::TEMPLATE).set("nmae", "a"), row("b", None).set("colour", 7)];
    assert_eq!(run("", rows), Err(vec![(1, Code::UnknownArgument), (2, Code::UnknownArgument)]));
}

#[test]
fn a_row_that_fails_without_a_finding_is_still_an_error() {
    for row in [Row::failed(), Row::call(&place::TEMPLATE).set("name", Entry::Refused)] {
        assert_eq!(run("", vec![row]), Err(vec![(1, Code::MissingValue)]));
    }
}
