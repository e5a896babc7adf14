//! Every template of the library, and every constraint, under the rules of instantiation.

use crate::graph::text;
use crate::random_calls::{PRELUDE, RandomCall, is_reference};
use crate::samples::{expand, expand_into, read};
use plcs_core::ap239::{IdentificationAssignment, Location, Organization, Product};
use plcs_core::{Code, DataSet, Template};
use plcs_templates::{catalogue, modavdex, oasis};

/// What a call needs around it for the file to be valid.
pub fn in_context(template: &Template, calls: &str) -> String {
    let user = "Representation.name = 'r'\nString_representation_item.name = 'i'\nString_representation_item.string_value = 'v'\n\
                Representation.items -> String_representation_item\nRepresentation.context_of_items -> $numerical_context.context\n";
    format!("{PRELUDE}{calls}{}", if template.name() == "numerical_context" { user } else { "" })
}

#[test]
fn every_template_makes_valid_instances_and_hands_back_what_it_says() {
    let prelude = expand(PRELUDE).len();
    for template in catalogue().iter() {
        let data = expand(&in_context(template, &RandomCall::plain(template).text()));
        let in_prelude = ["part_category", "external_class_library"].contains(&template.name());
        assert_eq!(data.len() == prelude, in_prelude, "{template:?}");
        for reference in template.references() {
            assert!(
                data.instances().any(|instance| instance.entities() == [reference.type_name()]),
                "{reference:?}"
            );
        }
    }
}

#[test]
fn a_repeated_call_adds_nothing_exactly_if_its_template_has_a_constraint() {
    for template in catalogue().iter() {
        let call = RandomCall::plain(template).text();
        let [once, twice] =
            [1, 2].map(|times| expand(&in_context(template, &call.repeat(times))).len());
        assert_eq!(
            once == twice,
            template.constraints().iter().any(|key| !key.is_shared()),
            "{template:?}"
        );
    }
}

#[test]
fn every_constraint_refuses_its_key_with_any_other_argument_changed() {
    let mut conflicts = 0;
    for template in catalogue().iter() {
        let first = RandomCall::plain(template);
        for constraint in template.constraints().iter().filter(|key| !key.is_shared()) {
            let outside =
                |p: &&plcs_core::Parameter| constraint.key().all(|key| key.name() != p.name());
            let changeable = |p: &&plcs_core::Parameter| {
                !is_reference(p) && ["STRING", "CLASS", "URN"].contains(&p.type_name())
                    || !p.is_mandatory() && p.default().is_none() && p.name() == "item"
            };
            for parameter in template.parameters().iter().filter(outside).filter(changeable) {
                let mut second = first.clone();
                second.arguments.insert(
                    parameter.name(),
                    if is_reference(parameter) { "'@'" } else { "Other" }.to_owned(),
                );
                let error = expand_into(
                    DataSet::new(),
                    &in_context(template, &(first.text() + &second.text())),
                )
                .unwrap_err();
                let conflict = error.findings().iter().find(|finding| finding.is_error()).unwrap();
                assert_eq!(conflict.code(), Code::Uniqueness, "{error}");
                assert!(
                    conflict.message().contains(&format!("`{}` is", parameter.name())),
                    "{error}"
                );
                conflicts += usize::from(conflict.rule() == Some(constraint.name()));
            }
        }
    }
    assert!(conflicts > 20, "{conflicts}");
}

#[test]
fn a_failed_call_leaves_the_data_set_and_its_keys_as_they_were() {
    let item = |nsn| modavdex::reportable_item().serial_number("1").part_number("P").nsn(nsn);
    let activity = |data: &mut DataSet, hours| {
        let method = oasis::representing_typical_activity()
            .id("m")
            .id_owner("A")
            .instantiate(data)?
            .act_method();
        let call = oasis::representing_activity_actual()
            .id("a")
            .id_owner("Newcomer")
            .method(method)
            .year(2020)
            .month(1)
            .day(1)
            .hour(1);
        call.sense(plcs_core::ap239::OffsetOrientation::Exact).hour_offset(hours).instantiate(data)
    };
    let [mut data, mut untouched] = [(); 2].map(|()| {
        let mut data = DataSet::new();
        data.header_mut().time_stamp = Some(String::new());
        item("a").instantiate(&mut data).unwrap();
        oasis::representing_typical_activity()
            .id("m")
            .id_owner("A")
            .instantiate(&mut data)
            .unwrap();
        data
    });
    assert_eq!(
        item("b").instantiate(&mut data).unwrap_err().findings()[0].code(),
        Code::Uniqueness
    );
    // This one fails late, when a new organization and its classes have been made.
    assert_eq!(activity(&mut data, 2).unwrap_err().findings()[0].rule(), Some("Time_offset.WR3"));
    assert_eq!(text(&data), text(&untouched));
    activity(&mut data, 0).unwrap();
    activity(&mut untouched, 0).unwrap();
    assert_eq!(text(&data), text(&untouched));
}

#[test]
fn instances_are_read_by_type_by_attribute_and_by_who_refers_to_them() {
    let mut data = DataSet::new();
    let item = modavdex::reportable_item()
        .serial_number("S-1")
        .part_number("P")
        .instantiate(&mut data)
        .unwrap();
    assert_eq!(
        (data.instances_of::<Product>().count(), data.instances_of::<Organization>().count()),
        (2, 1)
    );
    let identifiers = |data: &DataSet| -> Vec<String> {
        let users = data
            .get(item.pai())
            .unwrap()
            .referrers()
            .filter(|(user, via)| user.is::<IdentificationAssignment>() && *via == "items");
        users
            .map(|(user, _)| user.get("identifier").unwrap().as_text().unwrap().to_owned())
            .collect()
    };
    assert_eq!(identifiers(&data), ["S-1"]);
    oasis::assigning_identification_with_no_organization()
        .id("Tail 7")
        .id_class_name("Name")
        .items(item.pai())
        .instantiate(&mut data)
        .unwrap();
    assert_eq!(identifiers(&data), ["S-1", "Tail 7"]);
    assert!(read(text(&data)).get(item.pai()).is_none());
}

#[test]
fn an_instance_that_is_refused_is_not_inserted() {
    let mut data = DataSet::new();
    let error =
        data.insert::<Location>().set("nmae", "Dock").set("description", 7).finish().unwrap_err();
    assert_eq!(
        error.findings().iter().map(|f| f.code()).collect::<Vec<_>>(),
        [Code::UnknownArgument, Code::WrongType]
    );
    assert_eq!(
        data.insert::<Location>().finish().unwrap_err().findings()[0].code(),
        Code::MissingValue
    );
    assert!(data.is_empty());
}
