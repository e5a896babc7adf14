//! Tables for templates that the bundled catalogue has nothing like.

use plcs_core::ap239::{
    CalendarDate, DateTime, LocalTime, Location, MeasureValue, OffsetOrientation, TimeOffset, Unit,
    ValueWithUnit,
};
use plcs_core::prelude::*;
use plcs_core::{Catalogue, Extraction, Template};
use plcs_tables::{Input, Reader, write_blank_csv, write_csv, write_json};

/// Its parameters have the names of the two special columns.
#[plcs_template]
fn sign(template: Text, label: Option<Text>) {
    #[reference]
    let place = Location { name: template, description: label };
}

/// A value of any type of measure.
#[plcs_template]
fn reading(value: MeasureValue) {
    let unit = Unit { name: "count", si_unit: false };
    ValueWithUnit { unit, value_component: value };
}

/// A moment on a clock that is two hours behind UTC and shows no seconds.
#[plcs_template]
fn docking(year_in: i64, m: i64, d: i64, h: i64, min: i64) {
    let date = CalendarDate { year_component: year_in, month_component: m, day_component: d };
    let zone = TimeOffset { hour_offset: 2, sense: OffsetOrientation::Behind };
    let time = LocalTime { hour_component: h, minute_component: min, zone };
    DateTime { date_component: date, time_component: time };
}

fn catalogue() -> Catalogue {
    Catalogue::new().with([&sign::TEMPLATE, &reading::TEMPLATE, &docking::TEMPLATE])
}

#[track_caller]
fn expand(file: &str, text: &str) -> DataSet {
    Reader::new(&catalogue()).expand(DataSet::new(), &[Input::new(file, text)]).into_data().unwrap()
}

fn written(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn csv(data: &DataSet, template: &'static Template) -> String {
    written(|out| write_csv(out, &Extraction::of_template(data, template), template))
}

#[test]
fn parameters_may_be_called_template_and_label() {
    let extracted = "plcs:template,template,label\nsign,Dock,North\n";
    for (file, text) in [
        ("sign.csv", "template,label,plcs:label\nDock,North,dock\n"),
        ("any.csv", extracted),
        ("sign.json", r#"{"template": "Dock", "label": "North"}"#),
        ("any.json", r#"{"plcs:template": "sign", "template": "Dock", "label": "North"}"#),
        (
            "any.json",
            r#"{"template": "sign", "arguments": {"template": "Dock", "label": "North"}}"#,
        ),
    ] {
        assert_eq!(csv(&expand(file, text), &sign::TEMPLATE), extracted, "{text}");
    }
    assert_eq!(written(|out| write_blank_csv(out, &sign::TEMPLATE)), "plcs:label,template,label\n");
}

#[test]
fn a_measure_keeps_its_type() {
    let rows =
        "template,value\nreading,-2.5\nreading,LENGTH_MEASURE(3)\nreading,ANY_STRING_VALUE('4')\n";
    let data = expand("any.csv", rows);
    assert_eq!(csv(&data, &reading::TEMPLATE), rows);
    let json = written(|out| write_json(out, &Extraction::new(&data, &catalogue())));
    assert!(json.contains(r#"{"value":-2.5}"#), "{json}");
    assert_eq!(csv(&expand("any.json", &json), &reading::TEMPLATE), rows);
}

#[test]
fn a_date_column_follows_the_path_and_its_zone() {
    let data = expand("docking.csv", "in\n2024-03-01T00:30:15Z\n");
    assert_eq!(
        csv(&data, &docking::TEMPLATE),
        "template,year_in,m,d,h,min\ndocking,2024,2,29,22,30\n"
    );
    assert!(data.warnings()[0].message().contains("no parameter for a part of this time"));
}
