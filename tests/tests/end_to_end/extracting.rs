//! Recognition: extracting calls from our own files and from other systems'.

use crate::foreign::Foreign;
use crate::graph::{assert_same_graph, text};
use crate::library::in_context;
use crate::random_calls::{PRELUDE, RandomCall, is_reference, random_call};
use crate::samples::{FLEET, expand, open, read, seeded};
use plcs_core::ap239::{
    AnyNumberValue, Location, LocationAssignment, LocationRelationship, Part, PartViewDefinition,
};
use plcs_core::prelude::*;
use plcs_core::{Catalogue, Code, Expansion, Extraction, Status, Template};
use plcs_templates::oasis::{
    assigning_descriptor, assigning_identification, assigning_reference_data,
};
use plcs_templates::{modavdex, uk_defence};
use proptest::test_runner::TestRunner;

/// A user's template, with a block on its own instance, one on an argument and one that nothing ties to the rest.
#[plcs_template]
fn storing(
    shelf: Text,
    role: ClassName,
    note: Option<Text>,
    warning: Option<Text>,
    load_value: Option<AnyNumberValue>,
    load_unit: Option<ClassName>,
    part: Ref<Part>,
    view: Option<Ref<PartViewDefinition>>,
) {
    #[reference]
    let place = Location { ..IGNORE };
    assigning_identification { items: place, id: shelf, id_class_name: "Name", org_id: "Stores" };
    let stay =
        LocationAssignment { entity_for_location: part, location_for_assignment: place, ..IGNORE };
    assigning_reference_data { items: stay, class_name: role };
    if let Some(note) = note {
        assigning_descriptor { descr: note, is_assigned_to: place };
    }
    if let Some(warning) = warning {
        assigning_descriptor { descr: warning, is_assigned_to: part };
    }
    if let (Some(value), Some(unit), Some(view)) = (load_value, load_unit, view) {
        uk_defence::property { id: "Load", value, unit, a_property_of: view };
    }
}

/// A user's template with a mandatory parameter that only an optional block uses.
#[plcs_template]
#[unique(name = "One aisle", key(name), instance = aisle)]
fn aisle(name: Text, link: Option<Text>, neighbour: Ref<Location>) {
    #[reference]
    let aisle = Location { name, description: "aisle" };
    if let Some(link) = link {
        LocationRelationship { name: link, relating: aisle, related: neighbour };
    }
}

fn catalogue() -> Catalogue {
    plcs_templates::catalogue().with([&storing::TEMPLATE, &aisle::TEMPLATE])
}

fn expand_with_own(calls: &str) -> DataSet {
    let catalogue = catalogue();
    let mut expansion = Expansion::new(DataSet::new(), &catalogue);
    expansion.add_calls("test.calls", calls);
    expansion.finish().unwrap_or_else(|error| panic!("{error}\n{calls}"))
}

fn calls_of(extraction: &Extraction) -> String {
    let mut calls = Vec::new();
    extraction.write_calls(&mut calls).unwrap();
    String::from_utf8(calls).unwrap()
}

fn extract(data: &DataSet) -> String {
    calls_of(&Extraction::new(data, &catalogue()))
}

fn published(data: &DataSet) -> Vec<usize> {
    let counts = Extraction::new(data, &catalogue()).counts();
    counts
        .into_iter()
        .filter(|(template, _)| template.status() == Status::Published)
        .map(|(_, count)| count)
        .collect()
}

/// Whether some occurrence of the call's template has just the call's plain arguments.
fn comes_back(call: &RandomCall, data: &DataSet) -> bool {
    let extraction = Extraction::of_template(data, call.template);
    extraction.records().any(|record| {
        call.template.parameters().iter().all(|parameter| {
            let given = call.arguments.get(parameter.name()).cloned().or(parameter.default());
            match record.get(parameter.name()) {
                Some(value) if !matches!(value, plcs_core::Datum::Instance(_)) => {
                    given == Some(value.to_string())
                }
                found => {
                    found.is_some() == given.is_some()
                        && (given.is_none() || is_reference(parameter))
                }
            }
        })
    })
}

#[test]
fn every_template_comes_back_with_random_arguments() {
    for template in plcs_templates::catalogue().iter() {
        let round_trip = |call: RandomCall| {
            let data = expand(&in_context(template, &call.text()));
            assert!(
                comes_back(&call, &data),
                "{}",
                calls_of(&Extraction::of_template(&data, template))
            );
            assert_same_graph(&data, &expand_with_own(&extract(&data)));
            Ok(())
        };
        TestRunner::new(seeded(4)).run(&random_call(template), round_trip).unwrap();
    }
}

#[test]
fn a_users_template_comes_back_with_random_arguments() {
    let one = || {
        proptest::strategy::Strategy::prop_map(random_call(&storing::TEMPLATE), |mut call| {
            match call.arguments.contains_key("load_unit") {
                true => call.arguments.insert("view", "^view".to_owned()),
                false => call.arguments.remove("view"),
            };
            call
        })
    };
    let round_trip = |calls: [RandomCall; 3]| {
        let data = expand_with_own(
            &(PRELUDE.to_owned() + &calls.each_ref().map(RandomCall::text).concat()),
        );
        assert!(calls.iter().all(|call| comes_back(call, &data)), "{}", extract(&data));
        assert_same_graph(&data, &expand_with_own(&extract(&data)));
        assert_same_graph(
            &data,
            &expand_with_own(&extract(&read(Foreign::of(&text(&data)).shuffled(7).text()))),
        );
        Ok(())
    };
    let without_hashes =
        proptest::strategy::Strategy::prop_filter([one(), one(), one()], "a # in text", |calls| {
            calls.iter().flat_map(|call| call.arguments.values()).all(|value| !value.contains('#'))
        });
    TestRunner::new(seeded(12)).run(&without_hashes, round_trip).unwrap();
}

#[test]
fn numbers_order_merging_and_sharing_do_not_matter() {
    let second = FLEET[FLEET.find("/MoDAv").unwrap()..]
        .replace("NAS-2024-0311", "NAS-2")
        .replace("Fulmar", "Puffin");
    let ours = expand(&(FLEET.to_owned() + &second));
    let foreign = Foreign::of(&text(&ours));
    let merged = foreign.clone().merged();
    assert!(read(merged.text()).len() < ours.len() - 60);
    let unshared = foreign.clone().with_unshared_classes();
    for (seed, variant) in (0..).zip([foreign.clone(), foreign, merged.clone(), merged, unshared]) {
        let theirs = read(if seed % 3 == 0 { variant } else { variant.shuffled(seed) }.text());
        assert_same_graph(&ours, &expand(&extract(&theirs)));
        assert_eq!(published(&theirs), [1, 2, 1, 2, 1]);
    }
}

#[test]
fn real_text_in_place_of_ignore_is_kept_and_unset_is_understood() {
    let ours = text(&expand(FLEET));
    let worded = read(
        ours.replace("ORGANIZATION('/IGNORE','/IGNORE')", "ORGANIZATION('O','Acme')")
            .replace("MESSAGE('/IGNORE'", "MESSAGE('M-1'")
            .replace("',$);", "','Library');"),
    );
    assert_eq!(published(&worded), [1, 2, 1, 1, 1]);
    assert_same_graph(&worded, &expand(&extract(&worded)));
    let unset = read(
        ours.replace("CLASS('/IGNORE','Owner_of','/IGNORE'", "CLASS('/IGNORE','Owner_of',$")
            .replace("ORGANIZATION('/IGNORE',", "ORGANIZATION($,"),
    );
    assert_same_graph(&read(&ours), &expand(&extract(&unset)));
}

#[test]
fn further_assignments_on_a_templates_inner_instances_are_kept() {
    let hung = "/assigning_descriptor(descr='By the gate', is_assigned_to=$MoDAvmsg_geo_chg.Location[2])/\n\
                /assigning_reference_data(items=$asset_managed_product.Organization[1], class_name='Organization')/\n\
                /assigning_identification(items=^gearbox, id='Extra', id_class_name='Identification_code', org_id='X')/";
    let data = expand(&(FLEET.to_owned() + hung));
    assert_eq!(published(&data), [1, 2, 1, 1, 1]);
    assert_same_graph(&data, &expand(&extract(&data)));
}

#[test]
fn ambiguity_is_settled_by_order_and_reported() {
    let data = expand(FLEET);
    let [asset] = &uk_defence::asset_managed_product::find(&data)[..] else { panic!() };
    let arguments = asset.arguments();
    assert_eq!(
        [&arguments.prod_id, &arguments.asset_id, &arguments.amp_id],
        ["GB-340-0117", "A-20931", "A-20931-1"]
    );
    let open: Vec<&str> = asset.ambiguous().map(|parameter| parameter.name()).collect();
    assert_eq!(
        ["prod_id", "asset_id", "amp_id", "name"].map(|name| open.contains(&name)),
        [true, true, true, false]
    );
    let [message] = &modavdex::modavdexmessage_geographical_change::find(&data)[..] else {
        panic!()
    };
    assert_eq!(message.ambiguous().count(), 0);
    assert_eq!(data.get(message.references().message()).unwrap().entities(), ["Message"]);
    let report = Extraction::new(&data, &catalogue()).report();
    assert!(
        matches!(report.findings(), [only] if only.code() == Code::Ambiguous && only.message().contains("asset_managed_product"))
    );
}

#[test]
fn one_template_is_found_nested_too() {
    let data = expand(FLEET);
    let places: Vec<String> = plcs_templates::oasis::assigning_location::find(&data)
        .into_iter()
        .map(|found| found.into_arguments().loc_id)
        .collect();
    assert_eq!(places, ["Carrick store 2", "Skerry hangar 1", "Skerry Airfield", "Fulmar Point"]);
}

#[test]
fn an_argument_that_no_instance_shows_is_named() {
    let data = expand_with_own("Location.name = 'Dock'\n/aisle(name='A', neighbour=Location)/");
    let undetermined: Vec<&str> =
        aisle::find(&data)[0].undetermined().map(|parameter| parameter.name()).collect();
    assert_eq!(undetermined, ["neighbour"]);
    assert!(
        Extraction::new(&data, &catalogue())
            .report()
            .to_string()
            .contains("stand-in is written for `neighbour`")
    );
    assert_same_graph(&data, &expand_with_own(&extract(&data)));
}

#[test]
fn calls_that_need_each_other_become_entity_lines() {
    let data = open(
        "#1=LOCATION('A','aisle',());#2=LOCATION('B','aisle',());#3=LOCATION_RELATIONSHIP('x',$,#1,#2);#4=LOCATION_RELATIONSHIP('y',$,#2,#1);",
    );
    assert_eq!(aisle::find(&data).len(), 2);
    assert_same_graph(&data, &expand_with_own(&extract(&data)));
}

#[test]
fn what_the_notation_cannot_hold_is_reported() {
    let held = "#1=LENGTH_UNIT('mm',.F.);#2=VALUE_WITH_UNIT(#1,LENGTH_MEASURE(25.4));#3=(CONVERSION_BASED_UNIT(#2)LENGTH_UNIT()UNIT('inch',.F.));\
                #4=PERSON('O''Neill',$,('A','','A'),$,$);#5=VALUE_WITH_UNIT(#3,ANY_STRING_VALUE('(5'')'));";
    let data = open(&format!("{held}#9=!OWN('x');"));
    let report = Extraction::new(&data, &catalogue()).report();
    assert_eq!(
        report.findings().iter().map(|f| (f.code(), f.instance())).collect::<Vec<_>>(),
        [3, 9].map(|n| (Code::NotExtracted, Some(n)))
    );
    assert_same_graph(&open(held), &expand(&extract(&data)));
}

#[test]
fn many_occurrences_on_one_instance_each_get_their_own() {
    let message = &FLEET[FLEET.find("/MoDAv").unwrap()..];
    let messages: String = (0..40)
        .map(|n| {
            message
                .replace("NAS-2024-0311", &format!("M{n}"))
                .replace("Fulmar Point", &format!("P{n}"))
        })
        .collect();
    let data = expand(&messages);
    let template: &'static Template = &modavdex::modavdexmessage_geographical_change::TEMPLATE;
    for (n, found) in modavdex::modavdexmessage_geographical_change::find(&data).iter().enumerate()
    {
        assert_eq!(
            (&*found.arguments().msg_identifier, &*found.arguments().prev_loc_id),
            (&*format!("M{n}"), &*format!("P{n}"))
        );
    }
    let first = &modavdex::modavdexmessage_geographical_change::find(&data)[0];
    assert!(first.ambiguous().any(|parameter| parameter.name() == "prev_loc_id"));
    let merged = read(Foreign::of(&text(&data)).merged().text());
    assert_eq!(extract(&merged), extract(&data));
    let shuffled = read(Foreign::of(&text(&data)).shuffled(1).text());
    assert!(
        matches!(Extraction::new(&shuffled, &catalogue()).counts()[..], [(only, 40)] if only.name() == template.name())
    );
}

#[test]
fn hundreds_of_further_identifiers_do_not_hide_an_asset() {
    let more = |n| {
        format!(
            "/identifier(items=^gearbox, ID='{n}', source_organization='S{}', type='Identification_code')/\n",
            n % 7
        )
    };
    let data = expand(
        &(FLEET.replace("name='Spare main gearbox', ", "")
            + &(0..300).map(more).collect::<String>()),
    );
    let [asset] = &uk_defence::asset_managed_product::find(&data)[..] else { panic!() };
    assert_eq!((&*asset.arguments().amp_id, &asset.arguments().name), ("A-20931-1", &None));
    assert_same_graph(&data, &expand(&extract(&data)));
}
