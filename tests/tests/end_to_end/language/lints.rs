//! The lints that only a catalogue finds, each beside a near neighbour that it leaves alone.

use crate::command::Folder;
use plcs_core::ap239::{
    HourInDay, Location, LocationRelationship, OffsetOrientation, ProductConcept,
};
use plcs_core::prelude::*;
use plcs_core::{Catalogue, Code, ReferenceData, Template};
use plcs_templates::oasis::{
    assigning_identification, assigning_reference_data, representing_date_time,
};

/// The lints' names, each of which names the last template.
#[track_caller]
fn lints<const N: usize>(templates: [&'static Template; N]) -> Vec<String> {
    let report = Catalogue::new().with(templates).lint();
    for finding in report.findings() {
        assert!(finding.message().contains(templates[N - 1].name()), "{finding}");
    }
    report.findings().iter().map(|finding| finding.rule().unwrap().to_owned()).collect()
}

const NONE: [&str; 0] = [];

#[test]
fn the_library_is_clean() {
    let run = Folder::new().run("lint --strict").exits(0);
    assert!((run.out + &run.err).contains("0 warnings"));
}

#[test]
fn a_rule_that_a_callee_is_made_to_break() {
    macro_rules! zoned {
        ($name:ident, $sense:ident) => {
            #[plcs_template]
            fn $name(hour: HourInDay) {
                representing_date_time {
                    year: 2026,
                    month: 1,
                    day: 1,
                    hour,
                    sense: OffsetOrientation::$sense,
                    hour_offset: 2,
                };
            }
        };
    }
    zoned!(exact, Exact);
    zoned!(ahead, Ahead);
    assert_eq!(lints([&exact::TEMPLATE]), ["broken_rule"]);
    assert_eq!(lints([&ahead::TEMPLATE]), NONE);
}

#[test]
fn a_unique_rule_that_a_second_call_must_break() {
    #[plcs_template]
    fn unnamed(name: Text) {
        ProductConcept { name, ..IGNORE };
    }
    #[plcs_template]
    fn named(id: Text) {
        ProductConcept { id, ..IGNORE };
    }
    assert_eq!(lints([&unnamed::TEMPLATE]), ["broken_rule"]);
    assert_eq!(lints([&named::TEMPLATE]), NONE);
}

#[test]
fn a_restriction_that_no_class_meets() {
    macro_rules! restricted {
        ($name:ident, $class:literal) => {
            #[plcs_template]
            fn $name(id: Text, #[param(subclass_of = $class)] id_class_name: ClassName) {
                let items = Location { ..IGNORE };
                assigning_identification { items, id, id_class_name, org_id: "Yard" };
            }
        };
    }
    restricted!(apart, "State_of_approval");
    restricted!(within, "Identification_code");
    restricted!(private, "Yard_code");
    assert_eq!(lints([&apart::TEMPLATE]), ["unmet_restriction"]);
    assert_eq!(lints([&within::TEMPLATE, &private::TEMPLATE]), NONE);
}

#[test]
fn templates_of_one_shape_and_names_taken_twice() {
    #[plcs_template(short_name = "dk")]
    fn dock(name: Text) {
        Location { name, description: "Dock" };
    }
    #[plcs_template]
    fn quay(title: Text) {
        Location { description: "Dock", name: title };
    }
    #[plcs_template(allow(twin_templates))]
    fn wharf(name: Text) {
        Location { name, description: "Dock" };
    }
    #[plcs_template(short_name = "yd")]
    fn yard(name: Text) {
        Location { name, description: "Yard" };
    }
    #[plcs_template(short_name = "DK")]
    fn dyke(name: Text) {
        Location { name, description: "Dyke" };
    }
    assert_eq!(lints([&dock::TEMPLATE, &quay::TEMPLATE]), ["twin_templates"]);
    assert_eq!(lints([&dock::TEMPLATE, &dyke::TEMPLATE]), ["name_taken"]);
    assert_eq!(lints([&dock::TEMPLATE, &wharf::TEMPLATE, &yard::TEMPLATE]), NONE);
}

#[test]
fn a_path_in_pieces() {
    #[plcs_template]
    fn apart(from: Text, to: Text) {
        Location { name: from };
        Location { name: to };
    }
    #[plcs_template]
    fn joined(from: Text, to: Text) {
        let relating = Location { name: from };
        let related = Location { name: to };
        LocationRelationship { relating, related, ..IGNORE };
    }
    assert_eq!(lints([&apart::TEMPLATE]), ["unconnected"]);
    assert_eq!(lints([&joined::TEMPLATE]), NONE);

    #[plcs_template]
    fn scattered(names: Vec<Text>) {
        for name in names {
            Location { name };
        }
    }
    assert_eq!(lints([&scattered::TEMPLATE]), ["unconnected"]);
}

#[test]
fn a_misspelt_class_in_a_constant() {
    const CLASS: &str = "End_locaton";
    #[plcs_template]
    fn misspelt(items: Ref<Location>) {
        assigning_reference_data { items, class_name: CLASS };
    }
    assert_eq!(lints([&misspelt::TEMPLATE]), ["misspelt_class"]);
}

#[test]
fn a_call_warns_of_its_own_classes_that_a_loaded_library_lacks() {
    const YARD: &str = "urn:plcs:rdl:yard";
    #[plcs_template]
    fn slip(#[param(default = "Wet")] state: ClassName) {
        let items = Location { ..IGNORE };
        assigning_reference_data { items, class_name: "Slipway", ecl_id: YARD };
        assigning_reference_data { items, class_name: state, ecl_id: YARD };
    }
    let warnings = |classes: Option<&str>| {
        let (mut data, mut libraries) = (DataSet::new(), ReferenceData::default());
        if let Some(classes) = classes {
            let folder = Folder::new().with("yard.csv", format!("class,parent\n{classes}"));
            libraries.load(folder.path("yard.csv")).unwrap();
        }
        data.set_reference_data(libraries);
        slip().instantiate(&mut data).unwrap();
        data.warnings().iter().filter(|warning| warning.code() == Code::UnknownClass).count()
    };
    assert_eq!(
        [None, Some("Slipway,\nWet,"), Some("Slipway,\nDry,"), Some("Dry,")].map(warnings),
        [0, 0, 1, 2]
    );
}
