//! Properties of writing and reading, with the `stepq` crate as a second opinion.

use crate::graph::text;
use crate::reading::body;
use crate::samples::{FLEET, expand, expand_into, file, open, read, seeded};
use plcs_core::ap239::{Direction, Organization};
use plcs_core::{Checker, Code, DataSet};
use proptest::prelude::*;

/// Every kind of token, strict and loose.
const EVERYTHING: &str = "\u{feff}ISO-10303-21;HEADER;FILE_DESCRIPTION(('d'),'3;1');\
    FILE_NAME('n','t',('a'),('o'),'p','s','z');FILE_SCHEMA(('AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM_LF'));\
    ENDSEC;DATA('one',('AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM_LF'));/* END-ISO-10303-21; */\
    #10=ORGANIZATION('/IGNORE','it''s \\S\\' \\PE\\\\S\\P \\X\\E9 \\X2\\20AC\\X0\\ \\X4\\0001F681\\X0\\ \\\\ Å C:\\a');\
    #4294967297=(CONVERSION_BASED_UNIT(#30)LENGTH_UNIT()UNIT('ENDSEC;END-ISO-10303-21;',.F.));\\N\\\
    #30 = VALUE_WITH_UNIT(#40,LENGTH_MEASURE(-3.048E-1));#40=length_unit('metre',.T.);ENDSEC;\
    DATA('two',('AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM_LF'));#50=!NOTE(\"0FF\",((12,.5),(#10)),*,$,2e-9);\
    ENDSEC;END-ISO-10303-21;";

fn any_text() -> impl Strategy<Value = String> {
    let awkward = prop::sample::select(&["'", "\\", "\\X2\\", "\\S\\", "\n", "/*", ");", "a"][..]);
    let piece = prop_oneof![awkward.prop_map(str::to_owned), any::<char>().prop_map(String::from)];
    prop::collection::vec(piece, 0..12).prop_map(|pieces| pieces.concat())
}

fn any_real() -> impl Strategy<Value = f64> {
    let bits = any::<u64>().prop_map(f64::from_bits).prop_filter("finite", |real| real.is_finite());
    let edges = prop::sample::select(&[0.0, -0.0, 5e-324, f64::MAX, f64::MIN_POSITIVE, 1e16][..]);
    prop_oneof![bits, edges, -1e6..1e6]
}

/// A value as we write it. `#?` stands for a reference.
fn any_value() -> impl Strategy<Value = String> {
    let scalar = prop_oneof![
        "\\$|\\*|#\\?|\\.[A-Z][A-Z0-9_]{0,3}\\.|\"[0-3][0-9A-F]{1,4}\"|-?[1-9]\\.[1-9]",
        "'([ -&(-\\[]|''|\\\\\\\\|\\\\X2\\\\0[1-9A-F]{3}\\\\X0\\\\_){0,5}'",
        any::<i64>().prop_map(|integer| integer.to_string()),
        (-200_000_000..200_000_000i64).prop_map(|integer| integer.to_string()),
    ];
    scalar.prop_recursive(4, 16, 4, |value| {
        let list = prop::collection::vec(value.clone(), 0..4);
        prop_oneof![
            list.prop_map(|members| format!("({})", members.join(","))),
            value.prop_map(|inner| format!("T({inner})")),
        ]
    })
}

/// User-defined records, since they can hold any value, under any numbers.
fn any_file() -> impl Strategy<Value = String> {
    let number = prop_oneof![1..20u64, 268_435_450..268_435_460u64, 1..=u64::MAX];
    let values = prop::collection::vec(any_value(), 0..5);
    prop::collection::hash_map(number, values, 1..6).prop_map(|records| {
        let mut records = Vec::from_iter(records);
        records.sort_by_key(|(number, _)| number.reverse_bits());
        let mut targets = records.iter().map(|(number, _)| number.to_string()).cycle();
        let lines =
            records.iter().map(|(number, values)| format!("#{number}=!R({});", values.join(",")));
        let lines = lines.collect::<Vec<_>>().join("\n");
        let mut pieces = lines.split("#?");
        let first = pieces.next().unwrap().to_owned();
        file(
            &pieces.fold(first, |text, piece| format!("{text}#{}{piece}", targets.next().unwrap())),
        )
    })
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn reading_and_writing_any_values_is_the_identity(file in any_file()) {
        prop_assert_eq!(text(&read(&file)), file);
    }

    #[test]
    fn any_text_is_read_back_by_us_and_by_stepq(name in any_text()) {
        let mut data = DataSet::new();
        data.insert::<Organization>().set("name", name.as_str()).finish().unwrap();
        let written = text(&data);
        prop_assert!(written.bytes().all(|byte| matches!(byte, b' '..=b'~' | b'\n')));

        let ours = read(&written);
        prop_assert!(ours.warnings().is_empty());
        prop_assert_eq!(ours.instance(1).unwrap().get("name").unwrap().as_text(), Some(&*name));
        let theirs = stepq::p21::parse(written.as_bytes()).unwrap();
        let record = theirs.records(theirs.get(1).unwrap()).next().unwrap();
        prop_assert_eq!(record.param(1).unwrap().literal().unwrap().decode().unwrap(), name);
    }

    #[test]
    fn any_real_is_read_back_to_the_same_bits(real in any_real()) {
        let mut data = DataSet::new();
        let direction = data.insert::<Direction>().set("name", "d");
        direction.set("coordinates", real).set("coordinates", 1.0).finish().unwrap();
        let written = text(&data);

        let ours = read(&written);
        prop_assert!(ours.warnings().is_empty());
        let list = ours.instance(1).unwrap().get("coordinates").unwrap().as_list().unwrap();
        prop_assert_eq!(list.iter().next().unwrap().as_number().unwrap().to_bits(), real.to_bits());
        let theirs = stepq::p21::parse(written.as_bytes()).unwrap();
        let record = theirs.records(theirs.get(1).unwrap()).next().unwrap();
        let first = record.param(1).unwrap().list().unwrap().next().unwrap();
        prop_assert_eq!(first.literal().unwrap().to_f64().unwrap().to_bits(), real.to_bits());
    }

    #[test]
    fn line_breaks_anywhere_change_nothing(
        file in any_file(),
        places in prop::collection::vec(any::<prop::sample::Index>(), 1..40),
    ) {
        let mut broken = file.clone();
        places.iter().for_each(|place| broken.insert(place.index(broken.len() + 1), '\n'));
        prop_assert_eq!(text(&read(broken)), file);
    }

    #[test]
    fn no_prefix_of_any_file_opens(file in any_file(), cut in any::<prop::sample::Index>()) {
        let whole = file.trim_end().as_bytes();
        prop_assert!(DataSet::from_bytes(&whole[..cut.index(whole.len())]).is_err());
    }
}

#[test]
fn a_line_break_at_each_byte_changes_nothing() {
    let outcome = |bytes: &[u8]| {
        let data = read(bytes);
        (text(&data), data.warnings().iter().map(|warning| warning.code()).collect::<Vec<_>>())
    };
    let expected = outcome(EVERYTHING.as_bytes());
    for at in 0..=EVERYTHING.len() {
        let (before, after) = EVERYTHING.as_bytes().split_at(at);
        let line_break = ["\n", "\r\n", "\r"][at % 3].as_bytes();
        assert_eq!(outcome(&[before, line_break, after].concat()), expected, "at byte {at}");
    }
}

#[test]
fn no_prefix_of_a_file_passes_as_whole() {
    let checker = Checker::new().syntax_only(true);
    assert!(checker.check(EVERYTHING).report().is_valid());
    for length in 0..EVERYTHING.len() {
        assert!(
            !checker.check(&EVERYTHING.as_bytes()[..length]).report().is_valid(),
            "{length} bytes"
        );
    }
}

#[test]
fn a_file_cut_anywhere_gets_one_error_which_says_so() {
    let whole = file("#1=IDENTIFICATION_ASSIGNMENT('x','r',$,(#2));\n#2=ORGANIZATION($,'A');");
    for length in 1..whole.trim_end().len() {
        let checked = Checker::new().check(&whole[..length]);
        let codes: Vec<Code> = checked.report().errors().map(|error| error.code()).collect();
        assert_eq!(codes, [Code::CutOff], "{}\n{}", &whole[..length], checked.report());
    }
}

#[test]
fn what_the_templates_make_is_read_back_by_us_and_by_stepq() {
    let made = expand(FLEET);
    let written = text(&made);
    assert_eq!(text(&read(&written)), written);

    let theirs = stepq::p21::parse(written.as_bytes()).unwrap();
    assert_eq!(theirs.instances().len(), made.len());
    for instance in made.instances() {
        let record = theirs.records(theirs.get(instance.number()).unwrap()).next().unwrap();
        assert!(record.is(&instance.entities()[0].to_uppercase()));
        assert_eq!(record.params().count(), instance.attributes().count());
    }
}

#[test]
fn appending_keeps_sparse_and_large_numbers() {
    for (number, next) in
        [(7, 8u64), (1 << 28, (1 << 28) + 1), (1 << 40, (1 << 40) + 1), (u64::MAX, 4)]
    {
        let base = format!(
            "#{number}=ORGANIZATION($,'A');\n#3=ALIAS_IDENTIFICATION('a',*,$,(#{number}));"
        );
        let calls = format!(
            "Identification_assignment\nIdentification_assignment.identifier = 'x'\n\
             Identification_assignment.role = 'r'\nIdentification_assignment.items -> '#{number}'"
        );
        let data = read(text(&expand_into(open(&base), &calls).unwrap()));
        assert_eq!(
            body(&data),
            format!("{base}\n#{next}=IDENTIFICATION_ASSIGNMENT('x','r',$,(#{number}));")
        );
    }
}
