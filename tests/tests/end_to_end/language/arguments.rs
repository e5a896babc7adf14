//! `Args` through serde.

use super::{made, records};
use plcs_core::ap239::{
    Location, MeasureValue, NumericalItemWithUnit, OffsetOrientation, TimeOffset, Unit,
};
use plcs_core::prelude::*;
use serde_json::{Value, json};

#[plcs_template]
fn reading(
    #[param(name = "ID")] id: Text,
    remark: Option<Text>,
    value: MeasureValue,
    #[param(default = false)] si_unit: bool,
    #[param(default = 1)] hours: i64,
    #[param(default = "ahead")] sense: OffsetOrientation,
) {
    Location { name: id, description: remark };
    let unit = Unit { name: "", si_unit };
    NumericalItemWithUnit { name: "", unit, value_component: value };
    TimeOffset { hour_offset: hours, sense };
}

fn read(value: Value) -> Result<reading::Args, String> {
    serde_json::from_value(value).map_err(|error| error.to_string())
}

#[test]
fn defaults_are_filled_in_and_names_are_those_of_dexlib() {
    let args = read(json!({"id": "007", "value": 2.5, "remark": null})).unwrap();
    assert_eq!((&*args.id, args.hours, args.sense), ("007", 1, OffsetOrientation::Ahead));
    assert_eq!(
        serde_json::to_value(&args).unwrap(),
        json!({"ID": "007", "value": "ANY_NUMBER_VALUE(2.5)", "si_unit": false, "hours": 1, "sense": "ahead"})
    );
    let by_name = reading().id("007").value(MeasureValue::AnyNumberValue(2.5));
    assert_eq!(made(|data| args.instantiate(data)), made(|data| by_name.instantiate(data)));
}

#[test]
fn every_value_comes_back_as_it_was() {
    let mut args = read(json!({"ID": "", "value": 0, "si_unit": true, "sense": "behind"})).unwrap();
    for text in ["", " ", "5", "it's", "/NULL", "LENGTH_MEASURE(1)", "é\n"] {
        args.remark = Some(text.to_owned());
        for value in
            [MeasureValue::AnyStringValue(text.to_owned()), MeasureValue::LengthMeasure(-1e-300)]
        {
            args.value = value;
            assert_eq!(read(serde_json::to_value(&args).unwrap()).as_ref(), Ok(&args));
        }
    }
}

#[test]
fn a_wrong_field_is_named() {
    for (fields, words) in [
        (json!({"value": 1}), "missing field `ID`"),
        (
            json!({"ID": "A", "value": 1, "remrak": ""}),
            "no parameter `remrak`; did you mean `remark`?",
        ),
        (json!({"ID": "A", "id": "B", "value": 1}), "duplicate field `ID`"),
        (json!({"ID": 7, "value": 1}), "`ID`"),
        (json!({"ID": "A", "value": 1, "hours": 1.5}), "`hours`: expected a whole number"),
        (json!({"ID": "A", "value": 1, "sense": "level"}), "ahead, exact or behind"),
        (json!({"ID": "A", "value": [1]}), "`value`"),
        (json!({"ID": "A", "value": true}), "`value`"),
    ] {
        let error = read(fields).unwrap_err();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn a_found_call_with_a_ref_runs_again_from_json() {
    #[plcs_template]
    fn amount(value: f64, unit: Ref<Unit>) {
        NumericalItemWithUnit { name: "", unit, value_component: value };
    }
    let mut data = DataSet::new();
    let unit = data.insert::<Unit>().set("name", "l").set("si_unit", false).finish().unwrap();
    amount().value(4).unit(unit).instantiate(&mut data).unwrap();
    let json = serde_json::to_string(amount::find(&data)[0].arguments()).unwrap();
    assert_eq!(json, r##"{"value":4.0,"unit":"#1"}"##);
    serde_json::from_str::<amount::Args>(&json).unwrap().instantiate(&mut data).unwrap();
    assert_eq!(records(&data)[1..], ["NUMERICAL_ITEM_WITH_UNIT('',#1,ANY_NUMBER_VALUE(4.))"; 2]);
}
