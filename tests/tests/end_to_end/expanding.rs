//! `plcs expand` on calls files.

use crate::command::Folder;
use crate::graph::assert_same_graph;
use crate::samples::{FLEET, expand, expand_into, read};
use plcs_core::DataSet;

#[test]
fn the_sample_expands_to_a_valid_file() {
    let folder = Folder::new().with("fleet.calls", FLEET);
    folder.run("expand fleet.calls -o fleet.stp").exits(0).says(&["to fleet.stp"]);
    assert!(read(folder.read("fleet.stp")).validate().is_valid());
}

#[test]
fn the_same_input_gives_the_same_bytes() {
    let folder = Folder::new();
    let [first, second] = [(); 2].map(|()| folder.pipe("expand -", FLEET).exits(0).out);
    assert_eq!(first, second);
    assert!(first.is_ascii() && first.contains("'1970-01-01T00:00:00'"));
}

#[test]
fn a_bad_time_stamp_is_named() {
    let folder = Folder::new().with("fleet.calls", FLEET);
    let output = folder
        .command("expand fleet.calls -o out.stp")
        .env("SOURCE_DATE_EPOCH", "noon")
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("SOURCE_DATE_EPOCH"));
    assert!(!folder.path("out.stp").exists());
}

const BAD: &str = "\
/representing_organisation(org_id='A')/
%^lost = $representing_organisation.org%
/representing_organization(org_id='A', org_id_clas_name='Organization_name')/
/representing_organization(org_id='A', org_id_class_name='Organization_name')/
%^org = $representing_organization.org%
/assigning_descriptor(descr='x', is_assigned_to=^orgg)/
/assigning_descriptor(is_assigned_to=^org)/
/assigning_document(assigned_document=^org, doc_ass_role='Description', is_assigned_to=^lost)/
/assigning_calendar_date(items=^lost, date_class_name='Date_actual', year=2023, month=2, day=30)/
/representing_date_time(year=2023, month=1, day=1, hour=1, second=NaN, sense=exact, hour_offset=0)/
/assigning_identification(items=^org, id='1', id_class_name='Owner_of', org_id='A')/
Location
Location.name = 'Dock'
/product_location_change(ID='1', source_organization='A', prior_location=Location,
    subsequent_location=Location, related_product=^truck)/
/reportable_item(serial_number='1', part_number='P', NSN='a')/
%^truck = $reportable_item.pai%
/product_location_change(ID='1', source_organization='A', prior_location=Location,
    subsequent_location=Location, related_product=^truck)/
/reportable_item(serial_number='1', part_number='P', NSN='b')/
";

#[test]
fn every_bad_call_is_named_with_its_line_in_one_run() {
    let error = expand_into(DataSet::new(), BAD).unwrap_err();
    let found: Vec<(u32, &str)> =
        error.findings().iter().map(|f| (f.line().unwrap(), f.code().as_str())).collect();
    let expected = [
        (1, "unknown-template"),
        (3, "unknown-argument"),
        (6, "unknown-label"),
        (7, "missing-argument"),
        (8, "wrong-type"),
        (9, "date"),
        (10, "range"),
        (11, "class-restriction"),
        (15, "unknown-label"),
        (15, "partial-group"),
        (19, "partial-group"),
        (20, "uniqueness"),
    ];
    assert_eq!(found, expected, "{error}");
}

#[test]
fn errors_underline_the_fault_and_leave_the_output_as_it_was() {
    let folder = Folder::new().with("bad.calls", BAD).with("out.stp", "old");
    folder.run("expand bad.calls -o out.stp").exits(1).says(&[
        "bad.calls:3:40",
        "| /representing_organization(org_id='A', org_id_clas_name=",
        "^^^^^^^^^^^^^^^^\n",
        "did you mean `representing_organization`?",
        "did you mean `org_id_class_name`?",
        "30 February 2023",
        "without `related_activity`",
        "`NSN` is 'a' there and 'b' here",
        "the earlier call is on line 16",
        "12 errors",
    ]);
    assert_eq!(folder.read("out.stp"), "old");
}

#[test]
fn text_as_people_save_and_paste_it_gives_the_same_file() {
    let clean = Folder::new().pipe("expand -", FLEET).exits(0).out;
    let utf16: Vec<u8> =
        format!("\u{FEFF}{FLEET}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let texts = [
        FLEET.replace("    ", "\u{A0}\u{A0}"),
        FLEET.replace('\n', "\r\n"),
        FLEET.replace('\n', "\r"),
        format!("\u{FEFF}{FLEET}"),
        FLEET.replace(",\n", "\n"),
    ];
    for saved in texts.map(String::into_bytes).into_iter().chain([utf16]) {
        assert_eq!(Folder::new().pipe("expand -", saved).exits(0).out, clean);
    }
}

#[test]
fn every_spelling_of_the_pages_is_taken() {
    let call = |value: &str, flag: &str, sense: &str, id: &str| {
        expand(&format!(
            "/reportable_item(serial_number={id}, part_number='P')/ %^v = $REP_ITM.View%\n\
             -- a comment with the slash of the next call /\n\
             prop(id='Mass', value={value}, unit='Unit', si_unit={flag}, disposition='/IGNORE', a_property_of=^V)/\n\
             /\n representing_date_time(year=@2005, month=1, day='1', hour=0, minute='', sense={sense}, hour_offset=0,)/"
        ))
    };
    let plain = call("'5'", "'false'", "'exact'", "'/NULL'");
    assert_same_graph(&plain, &call("ANY_NUMBER_VALUE(5)", ".F.", ".EXACT.", "/NULL"));
    assert_same_graph(&plain, &call("'any_number_value(5.0)'", "'.false.'", "Exact", "E'/NULL'"));
}

#[test]
fn entity_lines_cannot_make_an_invalid_file() {
    let codes = |calls| {
        let error = expand_into(DataSet::new(), calls).unwrap_err();
        error.findings().iter().map(|f| (f.line().unwrap(), f.code().as_str())).collect::<Vec<_>>()
    };
    assert_eq!(codes("\nLocation"), [(2, "missing-value")]);
    assert_eq!(codes("Part\nPart.id = 'P'"), [(1, "entity-rule")]);
    assert_eq!(codes("Location.nmae = 'x'"), [(1, "unknown-argument")]);
    assert_eq!(codes("Location.name = 'a'\nLocation.name = 'b'"), [(2, "repeated")]);
    assert_eq!(codes("Representation_item"), [(1, "abstract-entity")]);
    assert_eq!(codes("Locaton\nLocaton.name = 'a'"), [(1, "unknown-entity")]);
    assert_eq!(codes("Location.name = 'a'\n%^x = '#1'%"), [(2, "dangling-reference")]);
}

#[test]
fn a_broken_call_is_one_error_and_the_next_is_still_checked() {
    let good = "/representing_organization(org_id='A', org_id_class_name='Organization_name')/";
    let broken = [
        good.replace("'A'", "'A"),
        good.replace("'A'", "'O'Neill'"),
        good.replace("'A'", "\"A\""),
        good.replace(")/", ")"),
        good.replace(")/", ""),
        good.replace("org_id=", "org_id "),
        good.replace("'A', ", ",\n    "),
    ];
    for broken in broken {
        let calls = format!("{broken}\n%^org = $representing_organization.org%\n/nothing()/\n");
        let error = expand_into(DataSet::new(), &calls).unwrap_err();
        let codes: Vec<&str> =
            error.findings().iter().map(|finding| finding.code().as_str()).collect();
        assert_eq!(codes, ["syntax", "unknown-template"], "{calls}{error}");
    }
}

#[test]
fn labels_cross_files_in_either_order() {
    let folder = Folder::new()
        .with("a.calls", "/assigning_descriptor(descr='x', is_assigned_to=^dock)/")
        .with("b.calls", "Location.name = 'Dock'\n%^dock = Location%");
    let [one, other] = ["a.calls b.calls", "b.calls a.calls"]
        .map(|files| folder.run(&format!("expand {files}")).exits(0).out);
    assert_eq!(one, other);
}

#[test]
fn a_class_gets_one_warning_and_strict_makes_it_an_error() {
    let call = "/assigning_reference_data(items=Location, class_name='Alternative_locaton')/\n";
    let folder = Folder::new().with("a.calls", format!("Location.name = 'Dock'\n{call}{call}"));
    let run = folder
        .run("expand a.calls")
        .exits(0)
        .says(&["did you mean `Alternative_location`?", "1 warning"]);
    assert!(run.out.contains("'Alternative_locaton'"));
    assert_eq!(folder.run("expand a.calls --strict").exits(1).out, "");
}

#[test]
fn wrong_usage_and_unusable_files_exit_with_2() {
    let folder = Folder::new().with("fleet.calls", FLEET);
    folder.run("expand missing.calls").exits(2).says(&["cannot read missing.calls"]);
    folder
        .run("expand fleet.calls -o no/folder.stp")
        .exits(2)
        .says(&["cannot write no/folder.stp"]);
    folder.run("expand fleet.calls -o fleet.calls").exits(2);
    folder.run("show assigning_locaton").exits(2).says(&["did you mean `assigning_location`?"]);
    assert_eq!(folder.read("fleet.calls"), FLEET);
}

#[test]
fn list_has_every_template_and_show_a_call_to_fill_in() {
    let list = Folder::new().run("list").exits(0).out;
    let count =
        |status| list.lines().filter(|line| line.split_whitespace().nth(3) == Some(status)).count();
    assert_eq!(["published", "reconstructed", "helper"].map(count), [5, 44, 10]);
    let page = Folder::new().run("show asg_locn").exits(0).out;
    assert!(
        page.contains("loc_id='Plymouth'")
            && page.contains("Location_assignment.location_for_assignment -> ^location")
    );
}

/// The shell's limit on file sizes stands in for a full disk, or kills the run, as the signal is ignored or not.
#[cfg(unix)]
#[test]
fn a_run_that_is_killed_or_finds_no_room_leaves_the_old_file_whole() {
    for (trap, code) in [("trap '' XFSZ;", Some(2)), ("", None)] {
        let folder = Folder::new().with("fleet.calls", FLEET).with("out.stp", "old");
        let script =
            format!("{trap} ulimit -c 0; ulimit -f 4; exec \"$0\" expand fleet.calls -o out.stp");
        let mut shell = std::process::Command::new("sh");
        let output = shell
            .args(["-c", &script])
            .arg(folder.command("").get_program())
            .current_dir(folder.path(""))
            .output()
            .unwrap();
        assert_eq!(output.status.code(), code);
        assert_eq!(folder.read("out.stp"), "old");
        assert!(code.is_none() || std::fs::read_dir(folder.path("")).unwrap().count() == 2);
    }
}

#[test]
fn what_was_left_empty_does_not_pass_in_silence() {
    let unfilled =
        "/representing_organization(org_id='A', org_id_class_name='', org_id_ecl_id='')/";
    Folder::new()
        .pipe("expand -", unfilled)
        .exits(1)
        .says(&["argument `org_id_class_name`", "1 error"]);
    Folder::new()
        .with("a.calls", "\n")
        .run("expand a.calls")
        .exits(0)
        .says(&["a.calls: warning", "the file is empty"]);
}

#[test]
fn each_of_a_run_of_equal_faults_is_reported() {
    let offset = |hours| {
        format!("Time_offset\nTime_offset.sense = exact\nTime_offset.hour_offset = {hours}\n")
    };
    let error = expand_into(DataSet::new(), &[0, 0, 2, 2, 0].map(offset).concat()).unwrap_err();
    assert_eq!(error.findings().iter().map(|f| f.line()).collect::<Vec<_>>(), [Some(7), Some(10)]);
}

#[test]
fn a_large_input_gives_what_its_calls_give_one_by_one() {
    let folder = Folder::new().with("b.calls", "Location.name = 'Dock'\n%^dock = Location%");
    let item = |n| format!("/reportable_item(serial_number='{n}', part_number='P')/\n");
    let waits = "/assigning_descriptor(descr='x', is_assigned_to=^dock)/\n";
    let [before, after]: [String; 2] =
        [(0..1500).map(item).collect(), (1500..3000).map(item).collect()];
    let written = folder
        .with("a.calls", format!("{before}{waits}{after}"))
        .run("expand a.calls b.calls")
        .exits(0)
        .out;
    let serials = written.lines().filter_map(|line| {
        line.split_once("=IDENTIFICATION_ASSIGNMENT('")?.1.split('\'').next()?.parse().ok()
    });
    assert_eq!(serials.collect::<Vec<u32>>(), (0..3000).collect::<Vec<_>>());
    let numbers = read(&written).instances().map(|instance| instance.number()).collect::<Vec<_>>();
    assert!(numbers.len() > 24_000 && numbers.iter().copied().eq(1..=numbers.len() as u64));
}
