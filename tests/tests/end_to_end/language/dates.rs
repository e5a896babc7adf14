//! `Date` and `Timestamp` parameters.

use super::{codes, made};
use crate::graph::text;
use crate::own_templates::{catalogue, visit};
use plcs_core::ap239::Part;
use plcs_core::prelude::*;
use plcs_core::{Code, Error};
use plcs_tables::{Input, Reader};
use plcs_templates::oasis::representing_date_time;

#[plcs_template]
fn moment(at: Timestamp) {
    representing_date_time { ..at };
}

fn expanded(name: &str, contents: &str) -> Result<DataSet, Error> {
    let inputs = [
        Input::new(
            "part.calls",
            "/representing_part(part_id=p, part_org_id=o, part_vn_id=v, part_vn_org_id=o)/\n%^p = $representing_part.part%",
        ),
        Input::new(name, contents),
    ];
    Reader::new(&catalogue()).expand(DataSet::new(), &inputs).into_data()
}

#[test]
fn an_offset_of_whole_hours_has_no_minutes() {
    for (at, offset, time) in [
        ("2026-03-05T09:20+01:00", "(1,$,.AHEAD.)", "(9,20,$,"),
        ("2026-03-05T09:20:07.5-03:30", "(3,30,.BEHIND.)", "(9,20,7.5,"),
        ("2026-03-05T09Z", "(0,$,.EXACT.)", "(9,$,$,"),
    ] {
        let records = made(|data| moment().at(at.parse::<Timestamp>()?).instantiate(data)).concat();
        assert!(records.contains(offset) && records.contains(time), "{records}");
    }
}

#[test]
fn a_day_that_the_calendar_lacks_is_refused_from_every_source() {
    assert!(Date::new(2026, 2, 29).is_err() && Date::new(2028, 2, 29).is_ok());
    assert!(serde_json::from_str::<moment::Args>(r#"{"at": "2026-02-29T09:00Z"}"#).is_err());
    for (name, contents) in [
        ("a.calls", "/visit(berth=B, arrived='2026-02-29T09:00Z', guest=^p)/"),
        ("visit.csv", "berth,arrived,guest\nB,2026-02-29 09:00Z,^p\n"),
        ("visit.json", r#"{"berth": "B", "arrived": "2026-02-29T09:00Z", "guest": "^p"}"#),
    ] {
        assert_eq!(codes(expanded(name, contents)), [Code::Date], "{name}");
    }
}

#[test]
fn a_time_without_a_zone_is_not_guessed_at() {
    assert!("2026-03-05T09:20".parse::<Timestamp>().is_err());
    let report = expanded("visit.csv", "berth,arrived,guest\nB,2026-03-05 09:20,^p\n")
        .unwrap_err()
        .to_string();
    assert!(report.contains("zone"), "{report}");
}

#[test]
fn a_table_has_dates_as_people_write_them() {
    let table = "berth,arrived,due,guest\nB,5 Mar 2026 09:20 UTC,25.03.2026,^p\n";
    let data = expanded("visit.csv", table).unwrap();
    let json = serde_json::to_value(visit::find(&data)[0].arguments()).unwrap();
    assert_eq!(
        (&json["arrived"], &json["due"]),
        (&"2026-03-05T09:20Z".into(), &"2026-03-25".into())
    );
}

#[test]
fn dates_out_of_order_get_a_warning_and_a_block_has_its_reference() -> Result<(), Error> {
    let mut data = DataSet::new();
    let guest = data.insert::<Part>().set("id", "p").finish()?;
    let arrived: Timestamp = "2026-03-05T09:20Z".parse()?;
    for (due, warnings) in
        [(None, 0), (Some(Date::new(2026, 3, 5)?), 0), (Some(Date::new(2026, 3, 4)?), 1)]
    {
        let made =
            visit().berth("B").arrived(arrived).due(due).guest(guest).instantiate(&mut data)?;
        assert_eq!(made.deadline().is_some(), due.is_some());
        assert_eq!(
            data.warnings().iter().filter(|w| w.code() == Code::DateOrder).count(),
            warnings,
            "{}",
            text(&data)
        );
    }
    Ok(())
}

#[test]
fn the_call_to_fill_in_has_the_examples() {
    assert!(visit::TEMPLATE.page().contains("berth='B7', arrived='2026-03-05T09:20+01:00'"));
}

#[plcs_template]
fn sighted(at: Timestamp) {
    plcs_templates::oasis::representing_date_time { ..at };
}

#[test]
fn a_given_zone_is_that_of_a_timestamp_without_one() {
    let catalogue = plcs_core::Catalogue::new().with([&sighted::TEMPLATE]);
    let inputs = [
        plcs_tables::Input::new(
            "a.calls",
            "/sighted(at='2026-03-05T09:20')/\n/sighted(at='2026-03-05T09:21Z')/",
        ),
        plcs_tables::Input::new("sighted.csv", "at\n5 Mar 2026 9:22"),
    ];
    let reader = plcs_tables::Reader::new(&catalogue).time_zone("-05:00".parse().unwrap());
    let data = reader.expand(DataSet::new(), &inputs).into_data().unwrap();
    let times: Vec<_> =
        sighted::find(&data).iter().map(|found| found.arguments().at.to_string()).collect();
    assert_eq!(times, ["2026-03-05T09:20-05:00", "2026-03-05T09:21Z", "2026-03-05T09:22-05:00"]);
}
