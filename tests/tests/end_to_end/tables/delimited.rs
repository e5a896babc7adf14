//! CSV and TSV as people save them.

use super::{ASSETS, ORGANIZATIONS, PARTS, gives, moment, organization, part};
use crate::command::{Folder, Run};
use crate::graph::assert_same_graph;
use crate::samples::read;

fn run(file: &str, contents: impl AsRef<[u8]>, options: &str) -> Run {
    Folder::new().with(file, contents).run(&format!("expand {file} {options}"))
}

fn fleet(assets: &str, options: &str) -> Run {
    let folder = Folder::new().with("rep_org.csv", ORGANIZATIONS).with("rep_part.csv", PARTS);
    let folder = folder.with("ass_mgd_prod.csv", assets);
    folder.run(&format!("expand ass_mgd_prod.csv rep_part.csv rep_org.csv {options}"))
}

#[test]
fn the_example_fleet_refers_to_rows_of_later_files() {
    let out = fleet(ASSETS, "").exits(0).says(&["7 calls, 0 warnings"]).out;
    for part in ["('0026',", "ANY_NUMBER_VALUE(184000.5)", "CALENDAR_DATE(2029,9,19)"] {
        assert!(out.contains(part), "{part}");
    }
    fleet(&ASSETS.replace("GBP", "Doubloon"), "--strict")
        .exits(1)
        .says(&["row 2, column F (book_value_unit): error"]);
}

#[test]
fn every_way_of_saving_gives_the_same_result() {
    let clean =
        "org_id,org_id_class_name\n\"Aéro, S.A.\",Organization_name\n007,Organization_name\n";
    let tabs =
        "org_id\torg_id_class_name\r\nAéro, S.A.\tOrganization_name\r\n007\tOrganization_name\r\n";
    let utf16 = format!("\u{FEFF}{tabs}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let texts = [
        clean.to_owned(),
        format!("\u{FEFF}{clean}"),
        clean.replace('\n', "\r"),
        clean.replace("é", "e\u{301}").replace(" S", "\u{A0}S"),
        clean.replace("007", "=\"007\""),
        clean.replace("org_id,org_id_class_name", " Org ID , ORG-ID class name *"),
        format!("Owners, by name\nExported,2024-01-05\n\n{clean},\n\n"),
        clean.replace("007", "org_id,org_id_class_name\n007"),
        tabs.replace('\t', " ; "),
        tabs.replace('\t', "|"),
        format!("sep=:\n{}", tabs.replace('\t', ":")),
    ];
    let windows = clean.chars().map(|c| c as u8).collect();
    for bytes in texts.map(String::into_bytes).into_iter().chain([utf16, windows]) {
        gives(run("rep_org.CSV", bytes, ""), &(organization("Aéro, S.A.") + &organization("007")));
    }
}

#[test]
fn another_code_page_has_to_be_named() {
    let bytes = b"org_id;org_id_class_name\n\xC7\xE0\xE2\xEE\xE4;Organization_name\n";
    run("rep_org.csv", bytes, "").exits(1).says(&["rep_org.csv:2:1", "--encoding"]);
    gives(run("rep_org.csv", bytes, "--encoding cp1251"), &organization("Завод"));
    run("rep_org.csv", bytes, "--encoding klingon").exits(2);
    // These two bytes would pass as UTF-8.
    let text = "org_id,org_id_class_name\né,Organization_name\n";
    gives(run("rep_org.csv", text.as_bytes(), "--encoding cp1251"), &organization("Г©"));
    gives(
        run("rep_org.csv", format!("\u{feff}{text}").as_bytes(), "--encoding cp1251"),
        &organization("é"),
    );
}

#[test]
fn the_template_comes_from_a_column_the_option_or_the_name() {
    let (rows, calls) = ("org_id,org_id_class_name\nA,Organization_name\n", organization("A"));
    gives(run("x.csv", rows, "--template rep_org"), &calls);
    gives(run("Representing-Organization(2).txt", rows, ""), &calls);
    gives(run("rep_org.csv", rows, "--template rep_part"), &calls);
    gives(Folder::new().pipe("expand - --template rep_org", rows), &calls);
    gives(
        run("x.csv", rows, "--strict").says(&["x.csv: read as representing_organization"]),
        &calls,
    );
    run("x.csv", "org_id,org_id_ecl_id\nA,urn:a", "")
        .exits(1)
        .says(&["`--template representing_organization`"]);
    run("x.csv", rows, "--template nonesuch").exits(2);

    let mixed = "Template,org_id,org_id_class_name,part_id,part_org_id,part_vn_id,part_vn_org_id\n\
                 rep_org,A,Organization_name\nrep_part,,,P,H,1,H\n";
    gives(Folder::new().pipe("expand -", mixed), &(calls + &part("P", "1")));
    run("x.csv", mixed.replace(",,,P", ",B,,P"), "").exits(1).says(&["row 3, column B (org_id)"]);
}

#[test]
fn calls_on_standard_input_are_not_taken_for_a_table() {
    let calls = "Location\nLocation.name = 'Dock; north, east'\n";
    gives(Folder::new().pipe("expand -", calls), calls);
}

#[test]
fn rows_and_calls_files_share_labels() {
    let owns = "/assigning_descriptor(descr='Old', is_assigned_to=^h34.version)/\n";
    let folder = Folder::new()
        .with("a.calls", format!("{owns}%^note = $assigning_descriptor.descr%"))
        .with("asg_descr.csv", "descr,is_assigned_to\nNew,^NOTE\n")
        .with("rep_part.csv", "label,part_id,part_org_id,part_vn_id,part_vn_org_id\nh34,P,H,1,H\n");
    let calls = part("P", "1")
        + "/assigning_descriptor(descr='Old', is_assigned_to=$representing_part.version)/
           /assigning_descriptor(descr='New', is_assigned_to=$assigning_descriptor.descr)/";
    gives(folder.run("expand asg_descr.csv a.calls rep_part.csv"), &calls);
    gives(folder.run("expand rep_part.csv a.calls asg_descr.csv"), &calls);
}

#[test]
fn each_fault_of_a_label_is_reported_once() {
    let rows = "label,descr,is_assigned_to\na,1,^b.descr\nb,2,^a.descr\na,3,^h34\nc,4,^gearbx\nd,5,^c.descr\n";
    let folder = Folder::new().with("asg_descr.csv", rows).with("rep_part.csv", PARTS);
    folder.run("expand asg_descr.csv rep_part.csv").exits(1).says(&[
        "row 3, column C (is_assigned_to): error[cycle]",
        "row 4, column A (label): error[repeated]: the label `a` is used twice; it is also on row 2",
        "write ^h34.part, ^h34.version or ^h34.view",
        "did you mean `gearbox`?",
        "4 errors",
    ]);
}

#[test]
fn every_bad_cell_is_reported_and_nothing_is_written() {
    let assets = ASSETS
        .replace("2150000", "#N/A")
        .replace("2019-06-03", "2019-02-30")
        .replace("0031,^", "1.23457E+11,^")
        .replace("A-20931,", ",")
        + "\nTotal,,,,4814000\n";
    let run = fleet(&assets, "").exits(1).says(&[
        "ass_mgd_prod.csv, row 2, column E (book_value): error[wrong-type]: the cell holds the spreadsheet error #N/A",
        "row 2, column G (start_date): error[date]",
        "row 3, column B (prod_id): error[wrong-type]: text is needed, but 1.23457E+11",
        "row 4, column I (asset_id): error[missing-argument]",
        "row 6: warning[unsupported]: the row is passed over, since 'Total'",
        "4 errors",
    ]);
    assert_eq!(run.out, "");
}

#[test]
fn a_fault_of_a_heading_is_reported_once() {
    let misspelt = ASSETS.replace("prod_id", "Prod idd");
    fleet(&misspelt, "").exits(1).says(&["row 1, column B (Prod idd)", "`prod_id`?", "1 error;"]);
    fleet(ASSETS, "--ignore-column prod_id")
        .exits(1)
        .says(&["no column for `prod_id`", "1 error;"]);
    fleet(&ASSETS.replace("end_date", "Name"), "")
        .exits(1)
        .says(&["same as that of column A", "1 error;"]);

    let extra =
        ",org_id,Remarks,org_id_class_name\n0,A,old,Organization_name\n1,A,,Organization_name\n";
    run("rep_org.csv", extra, "").exits(1).says(&[
        "column A: error",
        "column C (Remarks)",
        "2 errors",
    ]);
    gives(
        run("rep_org.csv", extra, "--ignore-column remarks --ignore-column A"),
        &organization("A"),
    );
}

#[test]
fn no_row_is_lost_in_silence() {
    let open = "org_id,org_id_class_name\n\"A,Organization_name\nB,Organization_name\n";
    run("rep_org.csv", open, "").exits(1).says(&["row 2, column A (org_id)", "not closed"]);
    run("rep_part.csv", format!("{ORGANIZATIONS}\n{PARTS}"), "").exits(0).says(&["another table"]);
    run("rep_org.csv", "A,Organization_name\n", "").exits(1).says(&["has headings"]);
    run("rep_org.csv", "", "").exits(1).says(&["empty"]);
}

#[test]
fn the_column_or_an_option_settles_a_decimal_mark() {
    let with = |first: &str, second: &str| {
        ASSETS.replace("2150000", first).replace("2480000", second).replace("184000.50", "7")
    };
    let has =
        |run: Run, value: &str| assert!(run.exits(0).out.contains(&format!("_VALUE({value})")));
    fleet(&with("\"1,234\"", "5"), "").exits(1).says(&["may be 1234 or 1.234", "--decimal-mark"]);
    has(fleet(&with("\"1,234\"", "5"), "--decimal-mark point"), "1234.");
    has(fleet(&with("\"1,234\"", "\"5,5\""), ""), "1.234");
    has(fleet(&with("\"1,234\"", "5.5"), ""), "1234.");
    has(fleet(&with("1.234", "\"5,5\""), ""), "1234.");
    has(fleet(&with("1.234", "5"), ""), "1.234");
    fleet(&with("1.234", "5").replace(',', ";"), "").exits(1).says(&["ambiguous"]);
}

#[test]
fn the_column_or_an_option_settles_the_order_of_a_date() {
    let dates = |dates: &str, options| run("rep_date_time.csv", format!("date\n{dates}"), options);
    let at = |date| moment(date, "hour=9, minute=5, sense=exact, hour_offset=0");
    dates("03/04/2010 9:05Z", "")
        .exits(1)
        .says(&["'03/04/2010 9:05Z' is ambiguous", "--date-order"]);
    gives(dates("03/04/2010 9:05Z", "--date-order mdy"), &at([2010, 3, 4]));
    gives(
        dates("03/04/2010 9:05Z\n13/04/2010 9:05Z", ""),
        &(at([2010, 4, 3]) + &at([2010, 4, 13])),
    );
    dates("03/04/2010 9:05Z\n13/04/2010 9:05Z\n04/13/2010 9:05Z", "").exits(1).says(&["1 error;"]);
    dates("13/04/2010 9:05Z", "--date-order mdy").exits(1).says(&["no such day"]);
}

#[test]
fn a_zone_fills_the_template_s_parameters() {
    let calls =
        moment([2010, 4, 3], "hour=9, minute=5, sense=behind, hour_offset=3, minute_offset=30");
    gives(run("rep_date_time.csv", "date\n2010-04-03T09:05-03:30", ""), &calls);
    gives(run("rep_date_time.csv", "date,time\n3 Apr 2010,9:05 am -0330", ""), &calls);
    run("rep_date_time.csv", "date\n2010-04-03T09:05", "")
        .exits(1)
        .says(&["no time zone", "--time-zone"]);
    gives(run("rep_date_time.csv", "date\n2010-04-03T09:05", "--time-zone -03:30"), &calls);
    gives(run("rep_date_time.csv", "date\n2010-04-03T09:05-03:30", "--time-zone Z"), &calls);
    gives(
        run("rep_date_time.csv", "year,month,day,hour,minute\n2010,4,3,9,5", "--time-zone -03:30"),
        &calls,
    );
    run("rep_date_time.csv", "date,time\n2010-04-03,09:00-11:00", "").says(&["not as a range"]);
    let own = "date,sense,hour_offset,minute_offset\n2010-04-03 9.05,behind,3,30";
    gives(run("rep_date_time.csv", own, "--time-zone +01:00"), &calls);
    run("rep_date_time.csv", "date\n2010-04-03", "").exits(1).says(&["no time of day", "1 error;"]);
}

#[test]
fn a_zone_is_converted_where_the_template_fixes_utc() {
    let message = |sent: &str| {
        let rows = format!(
            "msg_identifier,sent,sender_organization,receiver_organization,contract_identifier,extract,security_class,\
             activity_identifier,activity_organization,activity,activity_type,serial_number,part_number,\
             prev_loc_id,new_loc_id,from,to\n\
             M,{sent},A,B,C,2024-01-02T03,Unclassified,F,A,2024-01-02T03,Typical_activity,S,P,X,Y,2024-01-02T03,2024-01-02T04"
        );
        run("x.csv", rows, "--template MoDAvDEXmessage_geographical_change").exits(0).out
    };
    let out = message("2024-01-01T02:15:07+05:30");
    assert!(out.contains("CALENDAR_DATE(2023,12,31)") && out.contains("LOCAL_TIME(20,45,7.,"));
    assert_eq!(out, message("2023-12-31 20:45:07"));
}

#[test]
fn a_time_that_the_template_cannot_hold_is_named() {
    let timed =
        ASSETS.replace("2019-06-03", "2019-06-03 00:00").replace("2021-09-20", "2021-09-20 14:30");
    let run =
        fleet(&timed, "").exits(0).says(&["row 3, column G (start_date): warning", "1 warning"]);
    assert_eq!(run.out, fleet(ASSETS, "").out);
}

#[test]
fn a_sign_beside_a_number_must_agree_with_the_unit() {
    let clean = read(fleet(ASSETS, "").exits(0).out);
    for marked in ["\"£2,150,000.00\"", "2150000 GBP", "2 150 000 £"] {
        assert_same_graph(
            &read(fleet(&ASSETS.replace("2150000", marked), "--strict").exits(0).out),
            &clean,
        );
    }
    fleet(&ASSETS.replace("2150000", "€2150000"), "")
        .exits(1)
        .says(&["is marked €, which is not known to mean its `book_value_unit`, GBP"]);
    fleet(&ASSETS.replace("2150000", "£2.15m"), "").exits(1);
}

#[test]
fn a_record_that_is_called_total_is_not_passed_over() {
    run("rep_part.csv", "part_id,part_org_id,part_vn_id,part_vn_org_id\n10442,Total,2,", "")
        .exits(1);
    let rows = "org_id,org_id_class_name\nTotal,Organization_name\n";
    gives(run("rep_org.csv", rows, "--strict"), &organization("Total"));
    run("rep_org.csv", format!("{rows}Total Marine,"), "").exits(1).says(&["the cell is empty"]);
}

#[test]
fn a_code_page_of_dos_is_suspected_and_can_be_named() {
    let folder =
        Folder::new().with("rep_org.csv", b"org_id,org_id_class_name\nM\x81ller,Organization_name");
    folder.run("expand rep_org.csv").says(&["looks like one of DOS"]);
    for name in ["cp850", "IBM437"] {
        gives(
            folder.run(&format!("expand rep_org.csv --strict --encoding {name}")),
            &organization("Müller"),
        );
    }
}

#[test]
fn like_faults_are_shown_ten_times_and_counted() {
    let rows = format!("org_id,org_id_class_name\n{}A,", "#N/A,Organization_name\n".repeat(50));
    let run = run("rep_org.csv", &rows, "").exits(1).says(&[
        "and 40 more like this",
        "row 52",
        "51 errors",
    ]);
    assert_eq!(run.err.lines().count(), 13);
}

#[test]
fn a_given_zone_holds_for_a_template_with_a_zone_of_its_own() {
    let heading = "msg_identifier,sender_organization,receiver_organization,contract_identifier,security_class,\
        activity_identifier,activity_organization,activity_type,serial_number,part_number,supplier,prev_loc_id,\
        new_loc_id,extract,activity,from,to,sent,sent_time";
    let message = |sent: &str, options| {
        let row = format!(
            "M,A,B,C,Unclassified,V,A,Typical_activity,1,P,H,X,Y,{}{sent}",
            "2024-04-01 09:00Z,".repeat(4)
        );
        let rows = format!("{heading}\n{row}");
        read(run("MoDAvDEXmessage_geographical_change.csv", &rows, options).exits(0).out)
    };
    assert_same_graph(
        &message("2024-04-02,00:30", "--time-zone +01:00"),
        &message("2024-04-01,23:30", ""),
    );
}
