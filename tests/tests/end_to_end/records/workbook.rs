//! The cells of the workbooks that we write.

use super::{expanded, workbook};
use crate::command::Folder;
use crate::graph::{assert_same_graph, text};
use crate::own_templates::catalogue;
use crate::samples::{FLEET, expand, open};
use plcs_core::{Code, DataSet, Extraction, ReferenceData};
use plcs_tables::{Input, Reader, write_blank_xlsx, write_xlsx};
use std::io::{Cursor, Read};

/// All parts whose names start so, one after another.
fn parts(bytes: &[u8], start: &str) -> String {
    let (mut archive, mut text) =
        (zip::ZipArchive::new(Cursor::new(bytes)).unwrap(), String::new());
    for at in 0..archive.len() {
        if archive.name_for_index(at).unwrap().unwrap().starts_with(start) {
            archive.by_index(at).unwrap().read_to_string(&mut text).unwrap();
        }
    }
    text
}

#[test]
fn text_stays_text_and_a_date_is_one_date_cell() {
    let data = expand(&FLEET.replace("GB-340-0117", "007").replace("Spare main gearbox", "=1+1"));
    let bytes = workbook(&data);
    let (sheets, strings) =
        (parts(&bytes, "xl/worksheets/sheet"), parts(&bytes, "xl/sharedStrings"));
    assert!(
        strings.contains("<t>007</t>")
            && strings.contains("<t>=1+1</t>")
            && !sheets.contains("<f>")
    );
    // 12 February 2024, and 4 March at a quarter past seven.
    assert!(sheets.contains("<v>45334</v>") && sheets.contains("<v>45355.302"));
    assert!(
        sheets.contains("state=\"frozen\"") && parts(&bytes, "xl/comments").contains("Mandatory.")
    );
    assert_same_graph(&expanded("a.xlsx", bytes.clone()), &data);
    assert!(bytes == workbook(&data));
    // That workbook, opened and saved by LibreOffice.
    assert_same_graph(
        &expanded("a.xlsx", include_bytes!("../../../fixtures/libreoffice/saved.xlsx")),
        &data,
    );
}

#[test]
fn times_and_numbers_that_a_cell_would_change_come_back() {
    let times = [
        "year=1850, hour=0",
        "year=2024, hour=0, minute=0, second=0",
        "year=2024, hour=7",
        "year=2024, hour=7, minute=0",
        "year=2024, hour=7, minute=0, second=0.0001",
        "year=2024, hour=23, minute=59, second=60",
        "year=12, hour=1",
    ];
    for len in 1..=times.len() {
        let call = |time| {
            format!(
                "/assigning_time(date_class_name='Date_actual_start', month=1, day=2, {time}, sense=exact, hour_offset=0, items=^delivery)/\n"
            )
        };
        let data = expand(
            &(FLEET.replace("'184000'", "'0.30000000000000004'")
                + &times[..len].iter().map(call).collect::<String>()),
        );
        assert_same_graph(&expanded("a.xlsx", workbook(&data)), &data);
    }
}

#[test]
fn the_last_sheet_holds_any_instance() {
    let data = open(
        r"#1=PERSON('''a',' b\X\01',('()','','_x0041_','#N/A','b','b'),$,$);#2=LOCATION('/IGNORE',$,());
          #3=(CONVERSION_BASED_UNIT(#4)LENGTH_UNIT()UNIT('1.5',.F.));#4=VALUE_WITH_UNIT(#5,LENGTH_MEASURE(1.234));
          #5=LENGTH_UNIT('=A1',.T.);#6=LOCATION('/IGNORE',$,());#7=LOCATION_RELATIONSHIP('^r',$,#6,#2);",
    );
    assert_same_graph(&expanded("a.xlsx", workbook(&data)), &data);
}

#[test]
fn a_value_past_the_limit_of_a_cell_is_refused() {
    let data = open(&format!("#1=ORGANIZATION($,'{}');", "x".repeat(32_768)));
    let mut bytes = Vec::new();
    let error = write_xlsx(&mut bytes, &Extraction::new(&data, &catalogue())).unwrap_err();
    assert!(error.to_string().contains("32767") && bytes.is_empty(), "{error}");
    Folder::new()
        .with("a.stp", text(&data))
        .run("extract a.stp -o a.xlsx")
        .exits(2)
        .says(&["32767"]);
}

#[test]
fn a_copied_row_may_not_keep_its_label() {
    let rows = "loc_id,loc_org_id,label of location\nA,N,A\nB,N,A\n";
    Folder::new()
        .with("representing_location.csv", rows)
        .run("expand representing_location.csv")
        .exits(1)
        .says(&["another record's"]);
}

#[test]
fn the_blank_workbook_of_a_published_template_expands_with_a_warning_for_each_example() {
    let catalogue = catalogue();
    for template in catalogue.iter().filter(|it| it.status() == plcs_core::Status::Published) {
        let mut bytes = Vec::new();
        write_blank_xlsx(&mut bytes, &[template], &catalogue, &ReferenceData::new()).unwrap();
        assert!(parts(&bytes, "xl/worksheets/sheet").contains("<dataValidation "), "{template:?}");
        let inputs = [Input::new("a.xlsx", bytes)];
        let made = Reader::new(&catalogue).expand(DataSet::new(), &inputs);
        assert!(made.report().is_valid(), "{template:?}: {}", made.report());
        let examples = made.report().warnings().filter(|it| it.code() == Code::Example).count();
        assert_eq!(examples, made.summary().unwrap().calls());
    }
}

#[test]
fn a_further_column_of_instances_is_an_error_unless_it_is_ignored() {
    let folder = Folder::new()
        .with("a.csv", "label,entity,attribute,value,Notes\nx,Location,name,Dock,new\n");
    folder.run("expand a.csv").exits(1).says(&["--ignore-column"]);
    assert!(
        folder.run("expand a.csv --ignore-column Notes").exits(0).out.contains("LOCATION('Dock'")
    );
}
