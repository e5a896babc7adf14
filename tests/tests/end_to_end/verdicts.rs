//! Deviations, near misses and `--dex`, on the sample as a partner might have changed it.

use crate::command::Folder;
use crate::graph::{assert_same_graph, text};
use crate::own_templates::extract;
use crate::samples::{FLEET, expand, expand_into, read};
use plcs_core::ap239::ProductAsRealized;
use plcs_core::{Checker, Code, DataSet, Deviation, Extraction, ReferenceData};
use plcs_templates::catalogue;
use plcs_templates::modavdex::modavdexmessage_geographical_change as message;
use plcs_templates::uk_defence::asset_managed_product as asset;

/// The sample's file, with the first `from` of each pair replaced.
fn changed(changes: &[(&str, &str)]) -> String {
    changes.iter().fold(text(&expand(FLEET)), |file, (from, to)| {
        assert!(file.contains(from), "no {from} in {file}");
        file.replacen(from, to, 1)
    })
}

/// The names of the templates that the sample calls.
fn agreed() -> String {
    let data = expand(FLEET);
    Extraction::new(&data, &catalogue())
        .counts()
        .iter()
        .map(|(template, _)| format!("{}\n", template.name()))
        .collect()
}

#[test]
fn an_asset_in_another_form_is_read_with_a_warning_and_nothing_is_lost() {
    let cases: [(&[(&str, &str)], Deviation); 3] = [
        (&[("LOCAL_TIME(0,0,0.,", "LOCAL_TIME(9,30,0.,")], Deviation::TimeOfDay),
        (&[("urn:plcs:rdl:uk_defence", "URN:PLCS:RDL:UK_DEFENCE")], Deviation::LibraryCase),
        (&[("ANY_NUMBER_VALUE(184000.)", "LENGTH_MEASURE(184000.)")], Deviation::Measure),
    ];
    for (changes, deviation) in &cases {
        let data = read(changed(changes));
        let [found] = &asset::find(&data)[..] else { panic!("{deviation:?}") };
        assert_eq!(
            (&*found.arguments().asset_id, found.deviations()),
            ("A-20931", &[*deviation][..])
        );
        let report = Extraction::of_template_in(&data, &asset::TEMPLATE, &catalogue()).report();
        let findings: Vec<_> =
            report.findings().iter().map(|finding| (finding.code(), finding.rule())).collect();
        assert_eq!(findings, [(Code::Deviation, Some(deviation.as_str()))]);
        assert_same_graph(&data, &expand(&extract(&data)));
    }
}

#[test]
fn a_time_in_another_zone_is_converted() {
    let ours = message::find(&expand(FLEET)).remove(0).into_arguments();
    let data = read(
        text(&expand(FLEET))
            .replace("TIME_OFFSET(0,0,.EXACT.)", "TIME_OFFSET(1,0,.AHEAD.)")
            .replace("TIME_OFFSET(0,$,.EXACT.)", "TIME_OFFSET(1,$,.AHEAD.)"),
    );
    let [found] = &message::find(&data)[..] else { panic!() };
    assert_eq!(
        (found.arguments().sent_hour, found.deviations()),
        (ours.sent_hour - 1, &[Deviation::TimeZone][..])
    );
}

#[test]
fn a_partners_subclass_is_read_once_its_library_is_loaded() {
    let mut data = read(text(&expand(FLEET)).replace("'Date_actual_start'", "'Date_in_service'"));
    let near =
        Extraction::of_template_in(&data, &asset::TEMPLATE, &catalogue()).near_misses().to_vec();
    assert!(
        matches!(&near[..], [only] if only.to_string().contains("no date classed Date_actual_start (`start_date`)")),
        "{near:?}"
    );
    let folder = Folder::new().with(
        "std.csv",
        "library,class,parent\nurn:plcs:rdl:std,Date_in_service,Date_actual_start\n",
    );
    let mut classes = ReferenceData::new();
    classes.load(folder.path("std.csv")).unwrap();
    data.set_reference_data(classes);
    assert_eq!(asset::find(&data)[0].deviations(), [Deviation::Subclass]);
}

#[test]
fn an_unset_role_is_extracted_and_stays_an_error_for_check() {
    let file = text(&expand(FLEET)).replace("'A-20931','/IGNORE'", "'A-20931',$");
    assert!(DataSet::from_bytes(file.as_bytes()).is_err());
    let folder = Folder::new().with("in.stp", file);
    folder.run("check in.stp").exits(1);
    assert!(
        folder
            .run("extract in.stp --template asset_managed_product")
            .exits(0)
            .says(&["mandatory"])
            .out
            .contains("'A-20931'")
    );
}

#[test]
fn an_asset_with_a_further_name_is_not_written_twice() {
    let more =
        "/identifier(items=^gearbox, ID='Nickname', source_organization='NORTHMOOR', type='Name')/";
    let base = read(text(&expand(&(FLEET.to_owned() + more))));
    let before = base.instances_of::<ProductAsRealized>().count();
    assert_eq!(
        expand_into(base, FLEET).unwrap().instances_of::<ProductAsRealized>().count(),
        before
    );
}

#[test]
fn a_dex_admits_its_own_file_and_names_each_cause_once() {
    let catalogue = catalogue();
    let checker = Checker::new().dex(catalogue.select(&agreed()).unwrap()).catalogue(catalogue);
    let codes = |file: String| {
        checker
            .check(file)
            .report()
            .findings()
            .iter()
            .map(|f| (f.code(), f.is_error()))
            .collect::<Vec<_>>()
    };
    assert_eq!(codes(changed(&[])), []);
    let stray = "/assigning_descriptor(descr='Dented', is_assigned_to=^gearbox)/";
    assert_eq!(codes(text(&expand(&(FLEET.to_owned() + stray)))), [(Code::NotInDex, true)]);
    assert_eq!(codes(changed(&[("'Cost_property'", "'Cost'")])), [(Code::NearMiss, true)]);
    assert_eq!(
        codes(changed(&[("LOCAL_TIME(0,0,0.,", "LOCAL_TIME(9,30,0.,")])),
        [(Code::Deviation, false)]
    );
}

#[test]
fn a_list_of_agreed_templates_is_read_as_people_save_it() {
    let folder = Folder::new()
        .with("in.stp", changed(&[]))
        .with(
            "saved.txt",
            format!("\u{FEFF}# Agreed\r\n\r\n{}", agreed().replace('\n', "  # why\r\n")),
        )
        .with("slip.txt", "# Agreed\nasset_managed_prodcut\n");
    folder.run("check in.stp --dex saved.txt").exits(0);
    folder
        .run("check in.stp --dex slip.txt")
        .exits(2)
        .says(&["slip.txt:2", "asset_managed_product"]);
}

#[test]
fn a_stock_number_that_one_item_of_a_part_has_is_not_lost() {
    let calls = "/reportable_item(serial_number='1', part_number='P', NSN='N')/ /reportable_item(serial_number='2', part_number='P')/";
    let found = plcs_templates::modavdex::reportable_item::find(&expand(calls));
    assert_eq!(found.iter().map(|item| &*item.arguments().nsn).collect::<Vec<_>>(), ["N", "/NULL"]);
    let checker = Checker::new().dex(catalogue().select("reportable_item").unwrap());
    for seed in 0..8 {
        let file = crate::foreign::Foreign::of(&text(&expand(calls))).shuffled(seed).text();
        let codes: Vec<Code> =
            checker.check(file).report().findings().iter().map(|f| f.code()).collect();
        assert_eq!(codes, [Code::Ambiguous]);
    }
}

#[test]
fn a_spoilt_optional_block_is_a_near_miss() {
    let retired = FLEET.replace(
        "start_date_year=",
        "end_date_year=2031, end_date_month=1, end_date_day=1, start_date_year=",
    );
    let data = read(text(&expand(&retired)).replace("'Date_actual_end'", "'Paid_off'"));
    let report = Extraction::of_template_in(&data, &asset::TEMPLATE, &catalogue()).report();
    assert!(
        report.to_string().contains("is an asset_managed_product without `end_date`"),
        "{report}"
    );
}
