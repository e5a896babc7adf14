//! Constraints on files that were read: the validators, and adding to a base file.

use crate::command::Folder;
use crate::foreign::Foreign;
use crate::graph::{assert_same_graph, text};
use crate::random_calls::{PRELUDE, RandomCall};
use crate::samples::{FLEET, expand, expand_into, open, read};
use plcs_core::ap239::{ExternalClass, Organization, Part, ProductAsRealized};
use plcs_core::{Code, DataSet, Duplicate, Extraction, Template};
use plcs_templates::oasis::representing_organization;
use plcs_templates::uk_defence::{
    asset_managed_product, item_transportation, product_location_change,
};

/// A file with two calls, in which the second has its own values for `own`, and for `twin` the first's.
///
/// No call can make a duplicate, so the values for `twin` are made equal in the file's text.
fn two_calls(template: &'static Template, own: &[&'static str], twin: &[&'static str]) -> String {
    let first = RandomCall::plain(template);
    let mut second = first.clone();
    second.arguments.extend(own.iter().map(|&name| (name, format!("own {name}"))));
    second.arguments.extend(twin.iter().map(|&name| (name, format!("twin {name}"))));
    text(&expand(&format!("{PRELUDE}{}{}", first.text(), second.text()))).replace("'twin ", "'")
}

fn names(duplicates: &[Duplicate]) -> Vec<&str> {
    duplicates.iter().map(|duplicate| duplicate.constraint().name()).collect()
}

#[test]
fn unique_product_location_change() {
    let validate = |own, twin| {
        product_location_change::validate_uniqueness(&read(two_calls(
            &product_location_change::TEMPLATE,
            own,
            twin,
        )))
    };
    assert_eq!(
        names(&validate(&["source_organization"], &["ID"])),
        ["Unique product location change"]
    );
    assert_eq!(names(&validate(&["ID"], &[])), [""; 0]);
}

#[test]
fn unique_item_transportation() {
    let validate = |own, twin| {
        item_transportation::validate_uniqueness(&read(two_calls(
            &item_transportation::TEMPLATE,
            own,
            twin,
        )))
    };
    assert_eq!(names(&validate(&["Description"], &["ID"])), ["Item transportation"]);
    assert_eq!(names(&validate(&["Mode_of_transport"], &[])), [""; 0]);
}

#[test]
fn unique_asset() {
    let data = read(two_calls(&asset_managed_product::TEMPLATE, &["amp_id"], &["asset_id"]));
    let found = asset_managed_product::validate_uniqueness(&data);
    assert_eq!(names(&found), ["Unique asset"]);
    let realized: Vec<u64> = data
        .instances_of::<ProductAsRealized>()
        .map(|instance| instance.number())
        .skip(1)
        .collect();
    assert_eq!(
        (found[0].instances(), &*found[0].key()[0]),
        ((realized[0], realized[1]), "asset_id")
    );
    let near_miss = read(two_calls(&asset_managed_product::TEMPLATE, &["asset_id"], &[]));
    assert_eq!(names(&asset_managed_product::validate_uniqueness(&near_miss)), [""; 0]);
}

#[test]
fn unique_amp_id() {
    let first = RandomCall::plain(&asset_managed_product::TEMPLATE);
    let validate = |amp_id: &str| {
        let mut second = first.clone();
        second
            .arguments
            .extend([("owned_by", "Organization".to_owned()), ("amp_id", amp_id.to_owned())]);
        let calls =
            format!("{PRELUDE}Organization.name = 'Other'\n{}{}", first.text(), second.text());
        asset_managed_product::validate_uniqueness(&read(
            text(&expand(&calls)).replace("'twin ", "'"),
        ))
    };
    assert_eq!(names(&validate("twin amp_id")), ["Unique amp id"]);
    assert_eq!(names(&validate("own amp_id")), [""; 0]);
}

#[test]
fn check_calls_a_published_duplicate_an_error_and_a_helpers_a_warning() {
    let published = two_calls(&product_location_change::TEMPLATE, &[], &["ID"]);
    let helper = Foreign::of(&text(&expand(FLEET))).with_unshared_classes().text();
    let run = Folder::new().pipe("check -", published).exits(1);
    assert!(run.out.contains("error[uniqueness]") && run.out.contains("ID='ID'"), "{}", run.out);
    let run = Folder::new().pipe("check -", helper).exits(0);
    assert!(
        run.out.contains("warning[uniqueness]") && run.out.contains("more like this"),
        "{}",
        run.out
    );
}

#[test]
fn a_duplicate_survives_extraction_as_smaller_calls() {
    let data = read(two_calls(&asset_managed_product::TEMPLATE, &["name"], &["asset_id"]));
    let extraction = Extraction::new(&data, &plcs_templates::catalogue());
    assert!(
        extraction.report().findings().iter().any(|finding| finding.code() == Code::Uniqueness)
    );
    let mut calls = Vec::new();
    extraction.write_calls(&mut calls).unwrap();
    assert_same_graph(&data, &expand(str::from_utf8(&calls).unwrap()));
}

#[test]
fn expanding_into_its_own_result_adds_no_keyed_instance_twice() {
    let ours = Foreign::of(&text(&expand(FLEET)));
    let keyed = |data: &DataSet| {
        [
            data.instances_of::<Organization>().count(),
            data.instances_of::<ExternalClass>().count(),
            data.instances_of::<Part>().count(),
            data.instances_of::<ProductAsRealized>().count(),
            item_transportation::find(data).len(),
        ]
    };
    for base in [
        ours.clone(),
        ours.clone().shuffled(1),
        ours.clone().shuffled(2),
        ours.merged().shuffled(3),
    ] {
        let base = read(base.text());
        let before = keyed(&base);
        assert_eq!(keyed(&expand_into(base, FLEET).unwrap()), before);
    }
}

#[test]
fn a_call_that_conflicts_with_the_base_file_is_refused() {
    let error =
        expand_into(read(text(&expand(FLEET))), &FLEET.replace("184000", "190000")).unwrap_err();
    let errors: Vec<&str> =
        error.findings().iter().filter(|f| f.is_error()).map(|f| f.message()).collect();
    assert!(
        matches!(errors[..], [only] if only.contains("`book_value` is 184000 there and 190000 here")),
        "{error}"
    );
}

#[test]
fn an_organization_of_the_base_file_is_reused_by_either_of_its_identifiers() {
    let mut data = open(
        "#7=ORGANIZATION($,'Acme');#1=EXTERNAL_CLASS_LIBRARY('urn:plcs:rdl:std','Standard');#2=EXTERNAL_CLASS('c','Organization_name',$,#1);\
         #3=IDENTIFICATION_ASSIGNMENT('Acme','r',$,(#7));#4=IDENTIFICATION_ASSIGNMENT('Acme Ltd','r',$,(#7));#5=CLASSIFICATION_ASSIGNMENT(#2,(#3,#4),$);",
    );
    for name in ["Acme", "Acme Ltd"] {
        let found = representing_organization()
            .org_id(name)
            .org_id_class_name("Organization_name")
            .instantiate(&mut data)
            .unwrap();
        assert_eq!((found.org().number(), data.len()), (7, 6));
    }
}

#[test]
fn items_of_one_part_keep_their_stock_numbers_in_a_base_file() {
    let calls: String = (0..40)
        .map(|n| {
            format!("/reportable_item(serial_number='{n}', part_number='P', NSN='N{}')/\n", n % 30)
        })
        .collect();
    let base = read(text(&expand(&calls)));
    let before = base.len();
    assert_eq!(expand_into(base, &calls).unwrap().len(), before);
}

/// Its one instance is just like the `Location` of `assigning_location`, but for the name.
#[plcs_core::plcs_template]
#[unique(name = "One place per name", key(name), instance = location)]
fn place(name: plcs_core::Text) {
    #[reference]
    let location = plcs_core::ap239::Location { name, ..IGNORE };
}

#[test]
fn ignore_is_no_key() {
    let mut data = expand(FLEET);
    place().name("Dock").instantiate(&mut data).unwrap();
    assert_eq!((place::find(&data).len(), place::validate_uniqueness(&data).len()), (1, 0));
}
