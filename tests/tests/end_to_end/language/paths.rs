//! Aggregates, optional blocks, literals, defaults and references.

use super::{codes, made, records};
use plcs_core::Code;
use plcs_core::ap239::{
    AnyNumberValue, CartesianPoint, CartesianTransformation2d, Class, Condition,
    ConditionEvaluation, Direction, LengthMeasure, Location, MeasureValue, NumericalItemWithUnit,
    OffsetOrientation, Organization, Person, TimeOffset, Union, Unit,
};
use plcs_core::prelude::*;
use plcs_templates::oasis::assigning_identification;

#[plcs_template]
fn dock(#[param(default = "Dock")] name: Text, description: Option<Text>) {
    #[reference(name = "Site")]
    let location = Location { name, description };
}

#[test]
fn a_list_keeps_its_order_and_repeats_and_drops_what_is_absent() {
    #[plcs_template]
    fn person(name: Option<Text>, title: Option<Text>, suffix: Option<Text>) {
        Person {
            last_name: "Lee",
            middle_names: ["Ann", name, "Ann", None],
            prefix_titles: title,
            suffix_titles: [suffix, suffix],
        };
    }
    assert_eq!(made(|data| person().instantiate(data)), ["PERSON('Lee',$,('Ann','Ann'),$,$)"]);
    assert_eq!(
        made(|data| person().name("Bo").title(Some("Dr")).suffix("Jr").instantiate(data)),
        ["PERSON('Lee',$,('Ann','Bo','Ann'),('Dr'),('Jr','Jr'))"]
    );
}

#[test]
fn numbers_and_instances_repeat_in_a_list_or_an_array() {
    #[plcs_template]
    fn frame(x: LengthMeasure, z: Option<f64>) {
        let axis = Direction { name: "", coordinates: [1, 1] };
        let translation = CartesianPoint { name: "", coordinates: [x, -0.5, z] };
        CartesianTransformation2d { name: "", multiplication_matrix: [axis, axis], translation };
    }
    assert_eq!(
        made(|data| frame().x(0.1f32).instantiate(data)),
        [
            "DIRECTION('',(1.,1.))",
            "CARTESIAN_POINT('',(0.1,-0.5))",
            "CARTESIAN_TRANSFORMATION_2D('',(#1,#1),#2)"
        ]
    );
}

#[test]
fn a_set_holds_a_member_once_and_must_still_have_enough() {
    #[plcs_template]
    fn either(a: Ref<Class>, b: Ref<Class>, c: Option<Ref<Class>>) {
        Union { id: "", name: "", description: None, operand: [a, b, c], resultant: a };
    }
    let mut data = DataSet::new();
    let [a, b] =
        ["A", "B"].map(|id| data.insert::<Class>().set("id", id).set("name", id).finish().unwrap());
    either().a(a).b(b).c(a).instantiate(&mut data).unwrap();
    let error = either().a(a).b(a).instantiate(&mut data).unwrap_err();
    assert!(error.to_string().contains("at least 2"), "{error}");
    assert_eq!(records(&data)[2..], ["UNION('','',$,(#1,#2),#1)"]);
}

#[test]
fn an_option_goes_straight_to_a_defaulted_or_an_optional_parameter() {
    #[plcs_template]
    fn relay(name: Option<Text>, description: Option<Text>) {
        dock { name, description };
        dock { name: None, description: Some("Fixed") };
    }
    assert_eq!(
        made(|data| relay().name(None::<&str>).instantiate(data)),
        ["LOCATION('Dock',$,())", "LOCATION('Dock','Fixed',())"]
    );
    let given = made(|data| relay().name("A").description(String::from("B")).instantiate(data));
    assert_eq!(given[0], "LOCATION('A','B',())");
}

#[test]
fn nested_chained_and_tupled_blocks_run_only_when_all_is_given() {
    #[plcs_template]
    fn blocks(a: Option<Text>, b: Option<Text>, c: Option<Text>, d: Option<Text>) {
        if let Some(outer) = a {
            Organization { name: outer };
            if let Some(b) = b {
                Organization { id: outer, name: b };
            }
        }
        if let Some(c) = c
            && let Some(d) = d
        {
            Location { name: c, description: d };
        }
        if let (Some(a), Some(_)) = (a, c) {
            Person { last_name: a };
        }
    }
    assert_eq!(made(|data| blocks().instantiate(data)), [""; 0]);
    assert_eq!(made(|data| blocks().a("A").instantiate(data)), ["ORGANIZATION($,'A')"]);
    assert_eq!(
        made(|data| blocks().a("A").b("B").c("C").d("D").instantiate(data)),
        [
            "ORGANIZATION($,'A')",
            "ORGANIZATION('A','B')",
            "LOCATION('C','D',())",
            "PERSON('A',$,$,$,$)"
        ]
    );
    for partial in [blocks().b("B"), blocks().d("D"), blocks().c("C")] {
        assert_eq!(codes(partial.instantiate(&mut DataSet::new())), [Code::PartialGroup]);
    }
}

#[test]
fn enumerations_are_literals_defaults_and_arguments() {
    #[plcs_template]
    fn offsets(
        #[param(default = OffsetOrientation::Ahead)] a: OffsetOrientation,
        #[param(default = ".BEHIND.")] b: OffsetOrientation,
        #[param(default = "2")] hours: i64,
    ) {
        TimeOffset { hour_offset: hours, sense: a };
        TimeOffset { hour_offset: 1, minute_offset: 30, sense: b };
        TimeOffset { hour_offset: 0, sense: OffsetOrientation::Exact };
        TimeOffset { hour_offset: 0, sense: "exact" };
    }
    let exact = "TIME_OFFSET(0,$,.EXACT.)";
    assert_eq!(
        made(|data| offsets().instantiate(data)),
        ["TIME_OFFSET(2,$,.AHEAD.)", "TIME_OFFSET(1,30,.BEHIND.)", exact, exact]
    );
    let given = made(|data| offsets().a(OffsetOrientation::Behind).hours(5u8).instantiate(data));
    assert_eq!(given[0], "TIME_OFFSET(5,$,.BEHIND.)");
}

#[test]
fn a_logical_takes_booleans_too() {
    #[plcs_template]
    fn results(#[param(default = "unknown")] a: Logical, #[param(default = true)] b: bool) {
        let condition = Condition { name: "" };
        ConditionEvaluation { name: "", result: a, condition };
        ConditionEvaluation { name: "", result: b, condition };
        ConditionEvaluation { name: "", result: false, condition };
        ConditionEvaluation { name: "", result: Logical::Unknown, condition };
    }
    let expected =
        |letters: [char; 4]| letters.map(|l| format!("CONDITION_EVALUATION('',$,.{l}.,#1)"));
    assert_eq!(made(|data| results().instantiate(data))[1..], expected(['U', 'T', 'F', 'U']));
    let given = made(|data| results().a(true).b(false).instantiate(data));
    assert_eq!(given[1..], expected(['T', 'F', 'F', 'U']));
}

#[test]
fn a_measure_is_written_inside_the_name_of_its_type() {
    #[plcs_template]
    fn measure(#[param(default = "LENGTH_MEASURE(2)")] value: MeasureValue, unit: Ref<Unit>) {
        NumericalItemWithUnit { name: "", unit, value_component: value };
    }
    #[plcs_template]
    fn measures(any: MeasureValue, number: AnyNumberValue, length: LengthMeasure, text: Text) {
        let unit = Unit { name: "", si_unit: false };
        measure { unit };
        measure { unit, value: 5 };
        measure { unit, value: "five" };
        measure { unit, value: MeasureValue::PlaneAngleMeasure(-1.5) };
        measure { unit, value: LengthMeasure(3) };
        measure { unit, value: any };
        measure { unit, value: length };
        measure { unit, value: text };
        NumericalItemWithUnit { name: "", unit, value_component: number };
    }
    let any = MeasureValue::AnyStringValue("7".to_owned());
    let values = [
        "LENGTH_MEASURE(2.)",
        "ANY_NUMBER_VALUE(5.)",
        "ANY_STRING_VALUE('five')",
        "PLANE_ANGLE_MEASURE(-1.5)",
        "LENGTH_MEASURE(3.)",
        "ANY_STRING_VALUE('7')",
        "LENGTH_MEASURE(9.5)",
        "ANY_STRING_VALUE('ten')",
        "ANY_NUMBER_VALUE(8.)",
    ];
    assert_eq!(
        made(|data| measures().any(any).number(8).length(9.5).text("ten").instantiate(data))[1..],
        values.map(|value| format!("NUMERICAL_ITEM_WITH_UNIT('',#1,{value})"))
    );
}

#[test]
fn references_keep_their_entity_through_calls_and_answer_to_both_names() {
    #[plcs_template]
    fn owned_dock(org_id: Text) {
        #[reference(name = "type")]
        let place = dock {}.site;
        let identified = assigning_identification {
            items: place,
            id: "D-1",
            id_class_name: "Location_identification_code",
            org_id,
        };
        #[reference]
        let org = identified.org;
    }
    let mut data = DataSet::new();
    let made = owned_dock().org_id("Northmoor").instantiate(&mut data).unwrap();
    let (place, org): (Ref<Location>, Ref<Organization>) = (made.place(), made.org());
    assert_eq!(made.r#type(), place);
    assert!(
        data.get(place).unwrap().is::<Location>() && data.get(org).unwrap().is::<Organization>()
    );
    let described = owned_dock::TEMPLATE.references().iter().map(|r| (r.name(), r.type_name()));
    assert_eq!(described.collect::<Vec<_>>(), [("type", "Location"), ("org", "Organization")]);
}

#[test]
fn a_ref_of_another_data_set_is_an_error_though_its_number_is_there() {
    let (mut ours, mut theirs) = (DataSet::new(), DataSet::new());
    let own = dock().instantiate(&mut ours).unwrap().site();
    let foreign = dock().instantiate(&mut theirs).unwrap().location();
    assert_eq!(own.number(), foreign.number());
    let call = plcs_templates::oasis::assigning_descriptor().descr("Covered");
    let result = call.is_assigned_to(foreign).instantiate(&mut ours);
    assert_eq!((codes(result), ours.len()), (vec![Code::ForeignReference], 1));
    assert!(ours.get(foreign).is_none());
}
