//! Holds each rule that the schema's tables name against a file that keeps it and one that breaks it.

mod pairs;

use crate::schema::{self, Form, GLOBAL_RULES, Slot, TypeId};
use crate::{Checker, Code, Report};
use pairs::{NARROWED_SELECTS, PAIRS, STOCK};
use std::collections::BTreeSet;

fn check(instances: &str) -> Report {
    let file = format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');\
         FILE_SCHEMA(('{}'));ENDSEC;DATA;{STOCK}{instances}ENDSEC;END-ISO-10303-21;",
        schema::NAME
    );
    Checker::new().check(file).report().clone()
}

fn codes(instances: &str) -> Vec<Code> {
    check(instances).findings().iter().map(|finding| finding.code()).collect()
}

#[test]
fn each_rule_is_kept_by_one_file_and_broken_by_another() {
    for &(rule, instances, keeps, breaks) in PAIRS {
        let kept = check(&instances.replace('@', keeps));
        assert!(kept.findings().is_empty(), "{rule} with {keeps}:\n{kept}");
        let broken = check(&instances.replace('@', breaks));
        let found = broken.errors().filter(|error| error.rule() == Some(rule)).count();
        assert_eq!(found, 1, "{rule} with {breaks}:\n{broken}");
    }
}

#[test]
fn every_rule_of_the_tables_has_a_pair() {
    let mut named = BTreeSet::from(GLOBAL_RULES.map(str::to_owned));
    let mut selects = Vec::new();
    for ty in schema::all().map(schema::get) {
        let mut labels = ty.rules.to_vec();
        match &ty.form {
            Form::Entity(entity) => {
                labels.extend(entity.unique.iter().map(|&(label, _)| label));
                labels.extend(entity.inverse.iter().map(|inverse| inverse.name));
            }
            Form::Select(select) if !select.excluded.is_empty() => selects.push(ty.name),
            _ => {}
        }
        named.extend(labels.iter().map(|label| format!("{}.{label}", ty.name)));
    }
    assert_eq!(named, PAIRS.iter().map(|pair| pair.0.to_owned()).collect());
    assert_eq!(selects, NARROWED_SELECTS.map(|(name, ..)| name));
    // On entities, on value types, UNIQUE, INVERSE and global.
    assert_eq!(named.len(), 55 + 5 + 8 + 5 + 4);
}

#[test]
fn each_exclusion_of_a_select_shuts_out_its_entity() {
    let mut tried = 0;
    for (name, user, admitted) in NARROWED_SELECTS {
        assert_eq!(codes(&user.replace('@', admitted)), [], "{name}");
        let Form::Select(select) = &schema::get(schema::find(name).unwrap()).form else { panic!() };
        for &(rule, entity) in select.excluded {
            let report = check(&format!("{}#101={};", user.replace('@', "#101"), blank(entity)));
            let found = report.errors().find(|error| error.code() == Code::SelectRule);
            let found = found.unwrap_or_else(|| panic!("{name}.{rule}:\n{report}"));
            let clause = format!("rule {rule} excludes {}", schema::name(entity));
            assert!(found.message().contains(&clause), "{name}.{rule}: {found}");
            assert_eq!(found.rule(), Some(&*format!("{name}.{rule}")));
            assert_eq!(found.instance(), Some(100));
            tried += 1;
        }
    }
    assert_eq!(tried, 168);
}

#[test]
fn an_exclusion_holds_for_subtypes() {
    let report = check("#100=TASK_METHOD_ASSIGNMENT(#67,(#62),'r');");
    let rules: Vec<_> = report.errors().map(|error| error.rule()).collect();
    assert_eq!(rules, [Some("task_item.wr1")]);
}

#[test]
fn a_rule_that_comes_out_unknown_is_kept() {
    for instances in [
        // Text is neither greater than 0 nor not, and no more is a quantity that is not there.
        "#100=NEXT_ASSEMBLY_USAGE($,$,$,#16,#17,#101,$); \
         #101=VALUE_WITH_UNIT(#22,ANY_STRING_VALUE('0'));",
        "#100=MAKE_FROM_RELATIONSHIP($,$,$,#16,#17,#101,$); \
         #101=VALUE_WITH_UNIT(#22,ANY_STRING_VALUE('0'));",
        "#100=MAKE_FROM_RELATIONSHIP($,$,$,#16,#17,$,$);",
        // The schema's function knows four names, and returns UNKNOWN for any other.
        "#100=DOCUMENT_PROPERTY_REPRESENTATION($,'document colour',$,#82,(#101));
         #101=DESCRIPTIVE_DOCUMENT_PROPERTY('hue','red'); \
         #102=PROPERTY_REPRESENTATION($,#80,#100,$);",
    ] {
        assert_eq!(codes(instances), [], "{instances}");
    }
}

#[test]
fn a_faulty_value_is_indeterminate_and_breaks_no_rule() {
    for (instances, only) in [
        ("#100=TIME_OFFSET($,$,.EXACT.);", Code::MissingValue),
        ("#100=TIME_OFFSET('25',$,.EXACT.);", Code::WrongType),
        ("#100=DURATION(#999,ANY_NUMBER_VALUE(1.));", Code::DanglingReference),
        ("#100=DURATION(#101,ANY_NUMBER_VALUE(1.)); #101=TIMEUNIT('s',.T.);", Code::UnknownEntity),
        ("#100=AXIS_PLACEMENT('a',#101,#52,#53); #101=CARTESIAN_POINT('p');", Code::Arity),
        (
            "#100=PRODUCT_VIEW_DEFINITION('v',$,$,#2,(),#101); #101=DOCUMENT_VERSION('1';",
            Code::Syntax,
        ),
    ] {
        assert_eq!(codes(instances), [only], "{instances}");
    }
    assert_eq!(codes("#100=LANGUAGE($,$); #101=LANGUAGE($,$);"), [Code::MissingValue; 2]);
}

#[test]
fn a_true_operand_decides_beside_an_unknown_one() {
    let codes = codes("#100=TIME_OFFSET($,30,.EXACT.);");
    assert_eq!(codes, [Code::MissingValue, Code::EntityRule]);
}

#[test]
fn a_user_that_cannot_be_read_excuses_only_what_it_mentions() {
    for (user, fault) in [
        ("PRODUCT_CATEGORY_ASSIGNMENT(#4 (#100));", Code::Syntax),
        ("PRODUCT_CATEGORY_ASIGNMENT(#4,(#100));", Code::UnknownEntity),
        ("PRODUCT_CATEGORY_ASSIGNMENT((#100));", Code::Arity),
    ] {
        let report = check(&format!("#100=PART('p',$,$);\n#101={user}\n#102=PART('q',$,$);"));
        let found: Vec<_> = report.errors().map(|error| (error.instance(), error.code())).collect();
        assert_eq!(found, [(Some(101), fault), (Some(102), Code::EntityRule)], "{report}");
    }
}

/// A record of the entity with nothing set.
fn blank(entity: TypeId) -> String {
    let values = vec!["$"; Slot::of_entity(entity).len()].join(",");
    format!("{}({values})", schema::name(entity).to_uppercase())
}
