//! The search on small files, with templates that are written out here.

use crate::ap239::{
    CalendarDate, ClassificationAssignment, ClassificationItem, Contract, DateOrDateTimeAssignment,
    DateOrDateTimeItem, DayInMonthNumber, ExternalClass, ExternalClassLibrary,
    IdentificationAssignment, IdentificationItem, Location, MonthInYearNumber, Organization,
    Person, YearNumber,
};
use crate::prelude::*;
use crate::{Catalogue, Code, Deviation, Extraction, Occurrence, Template};

#[plcs_template(crate = crate, status = "helper")]
#[unique(name = "One class", key(name), instance = class)]
fn class(name: ClassName) {
    let library = ExternalClassLibrary { id: "urn:example" };
    #[reference]
    let class = ExternalClass { name, external_source: library, ..IGNORE };
}

#[plcs_template(crate = crate, status = "helper")]
fn classed(items: Ref<ClassificationItem>, name: ClassName) {
    let assigned_class = class { name }.class;
    ClassificationAssignment { assigned_class, items };
}

#[plcs_template(crate = crate, status = "helper")]
fn identified(items: Ref<IdentificationItem>, id: Text, kind: ClassName) {
    let assignment = IdentificationAssignment { identifier: id, items, ..IGNORE };
    classed { items: assignment, name: kind };
}

#[plcs_template(crate = crate, status = "helper")]
fn dated(
    items: Ref<DateOrDateTimeItem>,
    role: ClassName,
    year: YearNumber,
    month: MonthInYearNumber,
    day: DayInMonthNumber,
) {
    let assigned_date =
        CalendarDate { year_component: year, month_component: month, day_component: day };
    let assignment = DateOrDateTimeAssignment { assigned_date, items, ..IGNORE };
    classed { items: assignment, name: role };
}

/// The worked example at the top of this module.
#[plcs_template(crate = crate)]
#[unique(name = "One site per code", key(code), instance = place)]
fn site(
    code: Text,
    #[param(usually = "Site_code")] kind: ClassName,
    alias: Text,
    alias_kind: ClassName,
    name: Option<Text>,
) {
    #[reference]
    let place = Location { ..IGNORE };
    identified { items: place, id: code, kind };
    identified { items: place, id: alias, kind: alias_kind };
    if let Some(name) = name {
        identified { items: place, id: name, kind: "Name" };
    }
}

/// A file with one location, #1, and these identifiers and classes on it.
fn location_with(identifiers: &[(&str, &str)]) -> DataSet {
    read(&format!("#1=LOCATION('/IGNORE','/IGNORE',());{}", on(1, identifiers)))
}

fn on(item: usize, identifiers: &[(&str, &str)]) -> String {
    let lines = identifiers.iter().enumerate().map(|(at, (id, class))| {
        let [own, library, named, classing] = [0, 1, 2, 3].map(|n| 1000 * item + 4 * at + n);
        format!(
            "#{own}=IDENTIFICATION_ASSIGNMENT('{id}','/IGNORE','/IGNORE',(#{item}));#{library}=EXTERNAL_CLASS_LIBRARY('urn:example',$);\
             #{named}=EXTERNAL_CLASS('/IGNORE','{class}','/IGNORE',#{library});#{classing}=CLASSIFICATION_ASSIGNMENT(#{named},(#{own}),$);"
        )
    });
    lines.collect()
}

fn read(instances: &str) -> DataSet {
    let file = format!("ISO-10303-21;HEADER;ENDSEC;DATA;{instances}ENDSEC;END-ISO-10303-21;");
    DataSet::from_bytes(file.as_bytes()).unwrap()
}

fn open<A, R>(found: &Occurrence<A, R>) -> Vec<&'static str> {
    found.ambiguous().map(|parameter| parameter.name()).collect()
}

fn findings(data: &DataSet, templates: &[&'static Template], code: Code) -> Vec<String> {
    let report = Extraction::new(data, &Catalogue::new().with(templates.iter().copied())).report();
    let wanted = report.findings().iter().filter(|finding| finding.code() == code);
    wanted.map(|finding| finding.message().to_owned()).collect()
}

#[test]
fn a_literal_and_the_usual_class_settle_three_identifiers_in_any_order() {
    let mut identifiers = [("Dock", "Name"), ("7", "Berth"), ("D1", "Site_code")];
    for turn in 0..6 {
        identifiers.swap(turn % 2, turn % 2 + 1);
        let [found] = &site::find(&location_with(&identifiers))[..] else { panic!() };
        let site::Args { code, alias, name, .. } = found.arguments();
        assert_eq!(
            (&**code, &**alias, name.as_deref(), open(found)),
            ("D1", "7", Some("Dock"), vec![])
        );
    }
}

#[test]
fn without_evidence_the_order_decides_and_both_candidates_are_named() {
    let [found] = &site::find(&location_with(&[("A", "Berth"), ("B", "Berth")]))[..] else {
        panic!()
    };
    assert_eq!(open(found), ["code", "alias"]);
    assert_eq!(found.candidates("code"), ["A", "B"]);
}

#[test]
fn a_duplicate_is_an_error_only_if_it_is_one_in_every_reading() {
    let is_error = |class: &str| {
        let [first, second] = [(1, "X"), (2, "Y")].map(|(item, alias)| {
            format!(
                "#{item}=LOCATION('/IGNORE','/IGNORE',());{}",
                on(item, &[("A", class), (alias, "Berth")])
            )
        });
        let [duplicate] = &site::validate_uniqueness(&read(&(first + &second)))[..] else {
            panic!()
        };
        duplicate.finding().is_error()
    };
    assert_eq!([is_error("Site_code"), is_error("Berth")], [true, false]);
}

#[test]
fn a_near_miss_names_the_step_that_is_missing_and_not_its_parts() {
    let near = findings(&location_with(&[("D1", "Site_code")]), &[&site::TEMPLATE], Code::NearMiss);
    assert_eq!(
        near,
        ["#1 (Location) would be a site, but it has no identifier (`alias` and `alias_kind`)"]
    );
}

#[test]
fn a_misspelt_class_is_a_near_miss_of_its_block() {
    let data = location_with(&[("D1", "Site_code"), ("7", "Berth"), ("Dock", "NAME")]);
    let [near] = &findings(&data, &[&site::TEMPLATE], Code::NearMiss)[..] else { panic!() };
    assert!(
        near.contains("without `name`") && near.contains("is NAME of urn:example, not Name"),
        "{near}"
    );
}

#[test]
fn a_further_identifier_is_no_near_miss() {
    let data = location_with(&[("D1", "Site_code"), ("7", "Berth"), ("x", "Postcode")]);
    assert_eq!(findings(&data, &[&site::TEMPLATE], Code::NearMiss), [""; 0]);
}

#[plcs_template(crate = crate)]
fn crowd(a: Text, b: Text, c: Text, d: Text, e: Text, f: Text, g: Text, h: Text, i: Text, j: Text) {
    let items = Location { ..IGNORE };
    IdentificationAssignment { identifier: a, items, ..IGNORE };
    IdentificationAssignment { identifier: b, items, ..IGNORE };
    IdentificationAssignment { identifier: c, items, ..IGNORE };
    IdentificationAssignment { identifier: d, items, ..IGNORE };
    IdentificationAssignment { identifier: e, items, ..IGNORE };
    IdentificationAssignment { identifier: f, items, ..IGNORE };
    IdentificationAssignment { identifier: g, items, ..IGNORE };
    IdentificationAssignment { identifier: h, items, ..IGNORE };
    IdentificationAssignment { identifier: i, items, ..IGNORE };
    IdentificationAssignment { identifier: j, items, ..IGNORE };
}

#[test]
fn a_search_that_gives_up_says_so() {
    let nine = location_with(&[("x", "Code"); 9]);
    assert_eq!(findings(&nine, &[&crowd::TEMPLATE], Code::Limit).len(), 1);
}

#[plcs_template(crate = crate, allow(twin_blocks))]
fn marked(name: Text, front: Option<Text>, back: Option<Text>) {
    let items = Location { name };
    if let Some(front) = front {
        identified { items, id: front, kind: "Mark" };
    }
    if let Some(back) = back {
        identified { items, id: back, kind: "Mark" };
    }
}

#[test]
fn one_of_two_blocks_of_one_shape_is_ambiguous() {
    let mut data = DataSet::new();
    marked().name("Crate").back("B").instantiate(&mut data).unwrap();
    marked().name("Bare").instantiate(&mut data).unwrap();
    assert_eq!(
        marked::find(&data).iter().map(open).collect::<Vec<_>>(),
        [vec!["front", "back"], vec![]]
    );
}

#[plcs_template(crate = crate)]
fn named(last: Text, second: Option<Text>, third: Option<Text>) {
    Person { last_name: last, middle_names: [second, third] };
}

#[test]
fn one_of_two_optional_members_is_ambiguous() {
    let mut data = DataSet::new();
    named().last("Lee").third("Ann").instantiate(&mut data).unwrap();
    named().last("Roe").second("Jo").third("Ann").instantiate(&mut data).unwrap();
    assert_eq!(
        named::find(&data).iter().map(open).collect::<Vec<_>>(),
        [vec!["second", "third"], vec![]]
    );
}

#[plcs_template(crate = crate)]
fn buyer(name: Text) {
    Organization { name };
}

#[plcs_template(crate = crate)]
fn seller(name: Text) {
    Organization { name };
}

#[test]
fn two_templates_of_one_shape_are_ambiguous() {
    let data = read("#1=ORGANIZATION($,'Acme');");
    let [twins] = &findings(&data, &[&buyer::TEMPLATE, &seller::TEMPLATE], Code::Ambiguous)[..]
    else {
        panic!()
    };
    assert!(twins.contains("of buyer") && twins.contains("seller makes the same"), "{twins}");
    assert_eq!(findings(&data, &[&buyer::TEMPLATE], Code::Ambiguous), [""; 0]);
}

#[plcs_template(crate = crate)]
fn tagged(item: Ref<Location>, note: Option<Text>, tag: Text) {
    if let Some(note) = note {
        identified { items: item, id: note, kind: "Note" };
    }
    identified { items: item, id: tag, kind: "Tag" };
}

#[test]
fn a_block_that_stands_first_stays_with_its_own_call() {
    let mut data = DataSet::new();
    let item = data.insert::<Location>().set("name", "Dock").finish().unwrap();
    let calls = [("1", None), ("2", Some("second")), ("3", None)];
    for (tag, note) in calls {
        tagged().item(item).tag(tag).note(note).instantiate(&mut data).unwrap();
    }
    let found = tagged::find(&data);
    let read =
        found.iter().map(Occurrence::arguments).map(|call| (&*call.tag, call.note.as_deref()));
    assert_eq!(read.collect::<Vec<_>>(), calls);
    assert!(found.iter().all(|found| open(found) == ["note"]));
}

#[plcs_template(crate = crate)]
fn described(name: Text, #[param(default = "plain")] kind: Text) {
    #[reference]
    let place = Location { name, description: kind };
}

#[plcs_template(crate = crate)]
#[unique(name = "One spot", key(name, kind), instance = place)]
fn spot(name: Text, kind: Option<Text>) {
    #[reference]
    let place = described { name, kind }.place;
}

#[test]
fn an_absent_argument_and_the_callees_default_are_one_key() {
    let mut data = DataSet::new();
    let first = spot().name("A").instantiate(&mut data).unwrap();
    let second = spot().name("A").kind("plain").instantiate(&mut data).unwrap();
    assert_eq!((first.place(), spot::validate_uniqueness(&data).len()), (second.place(), 0));
}

#[plcs_template(crate = crate)]
#[ordered(from, to)]
fn lease(
    name: Text,
    from_year: YearNumber,
    to_year: YearNumber,
    month: MonthInYearNumber,
    day: DayInMonthNumber,
) {
    let items = Contract { id: name, ..IGNORE };
    dated { items, role: "Term", year: from_year, month, day };
    dated { items, role: "Term", year: to_year, month, day };
}

#[test]
fn the_order_of_dates_outweighs_that_of_the_file() {
    let mut data = DataSet::new();
    lease()
        .name("Acme")
        .from_year(2030)
        .to_year(2020)
        .month(1)
        .day(2)
        .instantiate(&mut data)
        .unwrap();
    assert_eq!(
        data.warnings().iter().filter(|warning| warning.code() == Code::DateOrder).count(),
        1
    );
    let [found] = &lease::find(&data)[..] else { panic!() };
    assert_eq!((found.arguments().from_year, open(found)), (2020, vec![]));
}

#[test]
fn a_library_in_another_letter_case_is_read_as_a_deviation() {
    let identifiers =
        on(1, &[("D1", "Site_code"), ("7", "Berth")]).replace("urn:example", "URN:Example");
    let data = read(&format!("#1=LOCATION('/IGNORE','/IGNORE',());{identifiers}"));
    let [found] = &site::find(&data)[..] else { panic!() };
    assert_eq!(
        (&*found.arguments().code, found.deviations()),
        ("D1", &[Deviation::LibraryCase][..])
    );
}

#[test]
fn a_step_that_has_to_take_the_instance_of_a_block_is_in_doubt() {
    let [found] = &site::find(&location_with(&[("D1", "Site_code"), ("Dock", "Name")]))[..] else {
        panic!()
    };
    assert_eq!(open(found), ["alias", "alias_kind", "name"]);
}
