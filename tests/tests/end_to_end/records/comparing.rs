//! What `diff` shows, and what `merge` keeps or refuses.

use super::{copy, diff, merged, state, stay};
use crate::command::Folder;
use crate::graph::{assert_same_graph, text};
use crate::own_templates::catalogue;
use crate::samples::{FLEET, expand, open, read};

fn fleet_with(old: &str, new: &str) -> plcs_core::DataSet {
    assert!(FLEET.contains(old), "{old}");
    expand(&FLEET.replace(old, new))
}

#[test]
fn one_changed_value_is_one_change_and_a_conflict() {
    let fleet = expand(FLEET);
    for (old, new, change) in [
        ("'184000'", "'9.5'", "asset_managed_product GB-340-0117\n    book_value: 184000 -> 9.5"),
        ("'GB-340-0117'", "'007'", "asset_managed_product 007\n    prod_id: GB-340-0117 -> 007"),
        ("minute='15', ", "", "representing_activity_actual DEL-0458\n    minute: 15 -> (none)"),
        (
            "'Fulmar Point'",
            r"E'a\nb'",
            "MoDAvDEXmessage_geographical_change NAS-2024-0311\n    prev_loc_id: Fulmar Point -> \"a\\nb\"",
        ),
    ] {
        let other = fleet_with(old, new);
        assert_eq!(diff(&fleet, &other), [format!("changed {change}")]);
        let mut target = copy(&fleet);
        assert_eq!(target.merge(&other, &catalogue()).unwrap_err().findings().len(), 1);
        assert_same_graph(&target, &fleet);
    }
}

#[test]
fn records_without_an_identifier_are_known_by_what_hangs_on_them() {
    for record in [state, stay] {
        let with = |days: &[u32]| {
            expand(&days.iter().fold(FLEET.to_owned(), |calls, &day| calls + &record(day)))
        };
        assert_same_graph(&merged(&[&with(&[1]), &with(&[2])]), &with(&[1, 2]));
        assert_same_graph(&merged(&[&with(&[1, 2]), &with(&[3, 2])]), &with(&[1, 2, 3]));
        let changes = diff(&with(&[1, 2]), &with(&[3, 2, 1]));
        assert!(changes.len() == 2 && changes.iter().all(|change| change.starts_with("added")));
        let changes = diff(&with(&[1, 2]), &with(&[3, 1]));
        assert!(changes.len() == 1 && changes[0].ends_with("day: 2 -> 3"), "{changes:?}");
    }
}

#[test]
fn twins_pair_off_with_what_is_around_them() {
    let file = |routes: &[(u32, u32)]| {
        let places = (1..=6).map(|n| format!("#{n}=LOCATION('{}',$,());", ["a", "b"][n % 2]));
        let routes =
            routes.iter().map(|(a, b)| format!("#{a}{b}=LOCATION_RELATIONSHIP('r',$,#{a},#{b});"));
        open(&places.chain(routes).collect::<String>())
    };
    let straight = file(&[(1, 2), (3, 4), (5, 6)]);
    assert_eq!(diff(&straight, &file(&[(1, 6), (5, 4), (3, 2)])), [""; 0]);
    assert!(!diff(&straight, &file(&[(1, 2), (3, 2), (5, 6)])).is_empty());
}

#[test]
fn what_no_template_explains_is_compared_and_kept() {
    let circle =
        "#1=!A(#2,'x');#2=!A(#1,(1,2));#3=(CONVERSION_BASED_UNIT(#4)LENGTH_UNIT()UNIT('foot',.F.));
                  #4=VALUE_WITH_UNIT(#5,LENGTH_MEASURE(0.3048));#5=LENGTH_UNIT('metre',.T.);";
    let (a, b) = (open(circle), open(&format!("#9=ORGANIZATION('K7','Depot');{circle}")));
    assert_eq!(diff(&a, &b), ["added Organization K7\n    id: K7\n    name: Depot"]);
    assert_same_graph(&merged(&[&a, &b]), &b);
    assert_same_graph(&merged(&[&open("#1=ORGANIZATION('K7','Depot');"), &a]), &b);
    assert!(!diff(&a, &open(&circle.replace("(1,2)", "(2,1)"))).is_empty());
}

#[test]
fn a_value_beyond_the_path_is_a_change_and_fills_a_gap() {
    let named = |name: &str| expand(&format!("{FLEET}\n^depot.name = '{name}'\n"));
    let (plain, a) = (expand(FLEET), named("A"));
    assert_eq!(diff(&plain, &a), ["changed Organization Carrick Depot\n    name: (none) -> A"]);
    assert_same_graph(&merged(&[&plain, &a]), &a);
    assert_same_graph(&merged(&[&a, &plain]), &a);
    assert!(copy(&a).merge(&named("B"), &catalogue()).is_err());
}

#[test]
fn calls_reuse_what_a_merge_has_brought() {
    let mut data = expand("/rep_org(org_id='Other', org_id_class_name='Organization_name')/");
    data.merge(&expand(FLEET), &catalogue()).unwrap();
    let len = data.len();
    let depot = plcs_templates::oasis::representing_organization().org_id("Carrick Depot");
    depot.org_id_class_name("Organization_name").instantiate(&mut data).unwrap();
    assert_eq!(data.len(), len);
}

#[test]
fn the_commands_say_what_differs_and_exit_accordingly() {
    let folder = Folder::new()
        .with("a.stp", text(&expand(FLEET)))
        .with("b.stp", text(&fleet_with("'184000'", "'1'")))
        .with("bad.stp", "ISO-10303-21;");
    let json = folder.run("diff a.stp b.stp --format json").exits(0).out;
    let expected = serde_json::json!({"added": 0, "removed": 0, "changed": 1, "changes": [{
        "change": "changed", "template": "asset_managed_product", "entity": null, "title": "GB-340-0117",
        "values": [{"name": "book_value", "old": "184000", "new": "1"}],
    }]});
    assert_eq!(serde_json::from_str::<serde_json::Value>(&json).unwrap(), expected);
    for (line, code) in [("a.stp a.stp", 0), ("a.stp b.stp", 1), ("a.stp bad.stp", 2)] {
        folder.run(&format!("diff {line} --exit-code")).exits(code);
    }
    folder.run("merge a.stp b.stp -o c.stp").exits(1).says(&[
        "b.stp:",
        "'184000' there and '1' here",
        "in a.stp",
    ]);
    folder.run("merge a.stp b.stp -o b.stp").exits(2);
    assert!(!folder.path("c.stp").exists());
}

#[test]
fn classes_that_a_path_fixes_stay_apart_when_they_have_descriptions() {
    let plain = text(&expand(FLEET));
    let described = |class: &str| {
        read(plain.replace(&format!("'{class}','/IGNORE'"), &format!("'{class}','About'")))
    };
    let (a, b) = (described("Owner_of"), described("Sender_of"));
    assert_eq!(
        diff(&read(&plain), &a),
        ["changed External_class Owner_of\n    description: (none) -> About"]
    );
    let both = merged(&[&a, &b]);
    assert_eq!((both.len(), text(&both).matches("'About'").count()), (a.len(), 2));
}

#[test]
fn each_item_of_an_assignment_is_a_record() {
    let file = |items: &str| {
        open(&format!(
            "#1=ORGANIZATION('a','a');#2=ORGANIZATION('b','b');#3=ORGANIZATION('c','c');#4=EXTERNAL_CLASS_LIBRARY('urn:x',$);
             #5=EXTERNAL_CLASS('/IGNORE','Depot','/IGNORE',#4);#6=CLASSIFICATION_ASSIGNMENT(#5,({items}),'/IGNORE');"
        ))
    };
    assert_eq!(diff(&file("#1,#2"), &file("#1,#3")).len(), 2);
    assert_eq!(diff(&merged(&[&file("#1,#2"), &file("#1,#3")]), &file("#1,#2,#3")), [""; 0]);
}

#[test]
fn many_twins_that_each_gain_something_are_not_doubled() {
    let note = "/assigning_reference_data(class_name='Checked', ecl_id='urn:x', items=$assigning_asserted_state.state_assgn)/\n";
    let [plain, noted] =
        ["", note].map(|more| expand(&(FLEET.to_owned() + &(state(1) + more).repeat(20))));
    assert_same_graph(&merged(&[&plain, &noted]), &noted);
}

#[test]
fn the_descriptions_of_two_records_do_not_conflict() {
    let named = |day| {
        state(day) + &format!("%^s = $assigning_asserted_state.state%\n^s.description = '{day}'\n")
    };
    let [a, b, both] =
        [named(1), named(2), named(1) + &named(2)].map(|more| expand(&(FLEET.to_owned() + &more)));
    assert_same_graph(&merged(&[&a, &b]), &both);
}
