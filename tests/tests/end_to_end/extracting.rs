//! Recognition: extracting calls from our own files and from other systems'.

use crate::foreign::Foreign;
use crate::graph::{assert_same_graph, text};
use crate::own_templates::{aisle, catalogue, expand_with_own, extract};
use crate::samples::{FLEET, expand, open, read};
use plcs_core::{Code, DataSet, Extraction, Status, Template};
use plcs_templates::{modavdex, uk_defence};

fn published(data: &DataSet) -> Vec<usize> {
    let counts = Extraction::new(data, &catalogue()).counts();
    counts
        .into_iter()
        .filter(|(template, _)| template.status() == Status::Published)
        .map(|(_, count)| count)
        .collect()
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
fn the_sample_is_exact_in_any_order() {
    let ours = Foreign::of(&text(&expand(FLEET)));
    for file in [ours.clone(), ours.clone().shuffled(1), ours.merged().shuffled(2)] {
        let data = read(file.text());
        let [asset] = &uk_defence::asset_managed_product::find(&data)[..] else { panic!() };
        let arguments = asset.arguments();
        assert_eq!(
            [&arguments.prod_id, &arguments.asset_id, &arguments.amp_id],
            ["GB-340-0117", "A-20931", "A-20931-1"]
        );
        assert_eq!(Extraction::new(&data, &catalogue()).report().findings(), []);
    }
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
