use crate::ap239::{Location, LocationRelationship};
use crate::{Code, DataSet, Text, plcs_template};

#[plcs_template(crate = crate)]
#[unique(name = "One place per name", key(name), instance = location)]
fn place(name: Text, #[param(default = "plain")] kind: Text) {
    #[reference]
    let location = Location { name, description: kind };
}

#[plcs_template(crate = crate)]
fn route(from: Text, to: Text, to_kind: Option<Text>, back: Option<Text>) {
    let start = place { name: from }.location;
    #[reference]
    let end = place { name: to, kind: to_kind }.location;
    LocationRelationship { name: "out", relating: start, related: end };
    if let Some(back) = back {
        LocationRelationship { name: back, relating: end, related: start };
    }
}

#[test]
fn a_nested_call_with_a_known_key_makes_nothing() {
    let mut data = DataSet::new();
    let first = route().from("A").to("B").instantiate(&mut data).unwrap();
    let second = route().from("C").to("B").back("home").instantiate(&mut data).unwrap();
    assert_eq!((first.end(), data.len()), (second.end(), 3 + 3));
}

#[test]
fn an_absent_argument_leaves_the_callees_default() {
    let mut data = DataSet::new();
    let end = route().from("A").to("B").instantiate(&mut data).unwrap().end();
    assert_eq!(data.get(end).unwrap().get("description").unwrap().as_text(), Some("plain"));
}

#[test]
fn a_conflict_takes_back_the_instances_and_the_keys_of_the_whole_call() {
    let mut data = DataSet::new();
    place().name("B").instantiate(&mut data).unwrap();
    let error = route().from("A").to("B").to_kind("dock").instantiate(&mut data).unwrap_err();
    assert_eq!((error.findings()[0].code(), data.len()), (Code::Uniqueness, 1));
    // The failed call entered a plain A, and the step that did so last found it.
    place().name("A").kind("dock").instantiate(&mut data).unwrap();
    assert!(route().from("A").to("B").instantiate(&mut data).is_err());
}
