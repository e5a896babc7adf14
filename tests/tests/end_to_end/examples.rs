//! Example calls, what `plcs show` prints beside templates, our units, and the templates for maintenance.

use crate::command::Folder;
use crate::graph::{assert_same_graph, text};
use crate::own_templates::{calls_of, catalogue, expand_with_own, extract};
use crate::random_calls::PRELUDE;
use crate::samples::{FLEET, expand};
use plcs_core::{Checker, Code, Datum, Extraction, Sort};

#[test]
fn every_example_is_valid_and_is_found_again_with_its_arguments() {
    let library = plcs_templates::catalogue();
    for template in catalogue().iter() {
        let (script, is_ours) = (template.example(), library.get(template.name()).is_some());
        let data = expand_with_own(&script);
        let checked = Checker::new().catalogue(catalogue()).check(text(&data));
        assert!(checked.report().findings().is_empty(), "{script}{}", checked.report());
        assert!(!is_ours || data.warnings().is_empty(), "{script}{:?}", data.warnings());

        let found = Extraction::of_template(&data, template);
        let [record] = &Vec::from_iter(found.records())[..] else {
            panic!("{script}{}", calls_of(&found))
        };
        for parameter in template.parameters() {
            let stated = Some(parameter.example()).filter(|example| !example.is_empty());
            let stated = stated.or(parameter.default().map(|default| vec![default]));
            let read = record.get(parameter.name()).map(|value| match value {
                Datum::List(members) => Vec::from_iter(members.iter().map(Datum::to_string)),
                value => vec![value.to_string()],
            });
            let count = |values: &Option<Vec<String>>| values.as_ref().map_or(0, Vec::len);
            match (parameter.schema_type().sort(), parameter.is_mandatory()) {
                (Sort::Instance, true) => assert_eq!(count(&read), 1),
                (Sort::Instance, false) => assert_eq!(count(&read), count(&stated)),
                (_, true) if !is_ours && stated.is_none() => assert!(read.is_some()),
                _ => assert_eq!(read, stated, "{} of {template:?}", parameter.name()),
            }
        }
    }
}

#[test]
fn show_prints_an_example_an_entity_a_select_a_type_and_a_class() {
    let folder = Folder::new();
    for (name, parts) in [
        ("asg_locn --example", &["IDENTIFICATION_ASSIGNMENT('Plymouth'"][..]),
        (
            "Part",
            &[
                "id: STRING, from Product",
                "Part.WR1: a Product_category_assignment must",
                "Class: Part",
            ],
        ),
        ("PartVersion", &["Entity: Part_version", "part_version_constraint"]),
        ("Product_concept", &["Product_concept.UR1: no two instances may have the same id"]),
        ("Representation_context", &["Representation_context.representations_in_context"]),
        ("product --entity", &["ntity: Product\n"]),
        ("identification_item", &["Select: ", "dexlib schema only\n  Location_assignment"]),
        ("hour_in_day", &["from 0 to 23"]),
        (
            "serial_identification_code",
            &["urn:plcs:rdl:std:Serial_identification_code", "Identifier_type"],
        ),
        ("Hour", &["our supplement", "Time_unit, Unit"]),
    ] {
        let out = folder.run(&format!("show {name}")).exits(0).out;
        assert!(parts.iter().all(|part| out.contains(part)), "{name}: {out}");
    }
    let page = folder.run("show assigning_location").exits(0).out;
    assert!(!page.contains(['`', '#']) && page.contains("-- The place is known by"), "{page}");
    folder.run("show Part_verison").exits(2).says(&["did you mean `Part_version`?"]);
}

#[test]
fn our_units_refuse_no_call_and_give_way_to_a_loaded_library() {
    let folder =
        Folder::new().with("std.csv", "class,parent\nGBP,Identifier_type\nFlight_hour,Hour\n");
    folder.pipe("expand - --strict", FLEET).exits(0);
    folder
        .pipe("expand -", FLEET.replace("'GBP'", "'Hour'"))
        .exits(0)
        .says(&["warning[class-restriction]"]);
    folder
        .pipe("expand -", FLEET.replace("'Hour'", "'Hours'"))
        .exits(0)
        .says(&["did you mean `Hour`?"]);
    assert!(!folder.pipe("expand -", FLEET.replace("'Hour'", "'kg'")).exits(0).err.contains("KGS"));
    let loaded = "expand - --reference-data std.csv";
    folder.pipe(loaded, FLEET).exits(1).says(&["error[class-restriction]", "`GBP`"]);
    folder
        .pipe(loaded, FLEET.replace("'GBP'", "'EUR'").replace("'Hour'", "'Flight_hour'"))
        .exits(0);
}

#[test]
fn a_dex_admits_the_characterizations_of_a_location() {
    let calls = "
        /reportable_item(serial_number=1, part_number=P)/
        /assigning_location(entity_for_location=$reportable_item.par, loc_org_id=Us)/
        %^first = $assigning_location.location%
        /assigning_location(entity_for_location=$reportable_item.par, loc_org_id=Us)/
        /asg_cdate(items=$assigning_location.locn_asst, date_class_name=Date_planned_start, year=2026, month=3, day=5)/
        /asg_id(items=$assigning_location.locn_asst, id=7, id_class_name=Name, org_id=Us)/
        /asg_rd(items=^first, class_name=Location)/
        Location_relationship.name = '/IGNORE'
        Location_relationship.relating -> ^first
        Location_relationship.related -> $assigning_location.location
        /asg_rd(items=Location_relationship, class_name=Alternative_location)/";
    let agreed = catalogue().select("reportable_item\nassigning_location").unwrap();
    let codes = |calls: &str| {
        let checked =
            Checker::new().catalogue(catalogue()).dex(agreed.clone()).check(text(&expand(calls)));
        Vec::from_iter(checked.report().findings().iter().map(|finding| finding.code()))
    };
    assert_eq!(codes(calls), []);
    assert_eq!(
        codes(&format!("{calls} /asg_descr(is_assigned_to=^first, descr=Windy)/")),
        [Code::NotInDex]
    );
}

#[test]
fn counts_and_quantities_do_not_disturb_each_other() {
    let [count, quantity] = [
        "/representing_count(value=2)/",
        "/representing_quantity(value=2, unit_class_name=Count)/",
    ];
    for (call, name) in [(count, "/representing_count("), (quantity, "/representing_quantity(")] {
        let data = expand(&call.repeat(2));
        assert_eq!(extract(&data).matches(name).count(), 2);
        let checked = Checker::new().catalogue(catalogue()).check(text(&data));
        assert!(checked.report().findings().is_empty(), "{}", checked.report());
    }
}

#[test]
fn the_smaller_templates_in_combination_are_not_taken_for_those_of_maintenance() {
    let calls = format!(
        "{PRELUDE}
        /assigning_activity(assigned_activity=^Activity, items=^Product_as_realized, role_class_name=Product_usage)/
        /product(ID=1, source_organization=H, type=Serial_identification_code, conforms_with=^Product_version)/
        /asg_noorg_id(items=$product.par, id=A, id_class_name=Product_as_individual_identification_code)/
        /product_property_numeric(value=1, unit=Count, property=^Assigned_property)/
        /asg_rd(items=^Part, class_name=Part)/
        /asg_rd(items=$assigning_reference_data.ext_class, class_name=Class)/"
    );
    let data = expand(&calls);
    let extraction = Extraction::new(&data, &catalogue());
    let names = Vec::from_iter(extraction.counts().iter().map(|(template, _)| template.name()));
    for name in [
        "representing_product_usage",
        "representing_product_as_realized",
        "representing_quantity",
        "assigning_code",
    ] {
        assert!(!names.contains(&name), "{names:?}");
    }
    assert!(extraction.report().findings().is_empty(), "{}", extraction.report());
    assert_same_graph(&data, &expand(&calls_of(&extraction)));
}

#[test]
fn a_limit_of_a_range_is_not_read_as_the_value() {
    let data = expand(&format!(
        "{PRELUDE}
        /assigning_product_property(property_class_name=Pressure, described_element=^view)/
        /product_property_range(lower_limit=180, upper_limit=210, unit=Bar, property=$assigning_product_property.property)/"
    ));
    let extraction = Extraction::new(&data, &catalogue());
    assert!(extraction.report().findings().is_empty(), "{}", extraction.report());
    assert!(calls_of(&extraction).contains("/product_property_range("));
    assert!(plcs_templates::uk_defence::property::find(&data).is_empty());
}
