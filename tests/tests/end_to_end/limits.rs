//! Input at and past the stated limits, and long chains of references.

use crate::graph::text;
use crate::reading::{findings, only};
use crate::samples::{file, open};
use plcs_core::{Checker, Code};
use std::fmt::Write;

fn syntax(instances: &str) -> Vec<Code> {
    let checked = Checker::new().syntax_only(true).check(file(instances));
    checked.report().findings().iter().map(|finding| finding.code()).collect()
}

/// Asserts that `instances(limit)` is read, and that one more is refused with one finding.
#[track_caller]
fn stops_after(limit: usize, instances: impl Fn(usize) -> String) {
    assert_eq!(syntax(&instances(limit)), []);
    assert_eq!(syntax(&format!("{}\n#0=nonsense", instances(limit + 1))), [Code::Limit]);
}

#[test]
fn nesting_names_and_parts_are_limited() {
    stops_after(64, |depth| format!("#1=A{}{};", "(".repeat(depth), ")".repeat(depth)));
    stops_after(64, |depth| format!("#1={}1{};", "A(".repeat(depth), ")".repeat(depth)));
    stops_after(1024, |length| format!("#1={}();", "A".repeat(length)));
    stops_after(1024, |parts| format!("#1=({});", "A()".repeat(parts)));
    assert_eq!(syntax(&format!("#1=A{}", "(".repeat(1_000_000))), [Code::Limit]);
}

#[test]
fn entity_names_are_limited() {
    stops_after(65_000, |names| (1..=names).map(|n| format!("#{n}=E{n}();")).collect());
}

#[test]
fn a_string_is_limited() {
    let finding = only(file(&format!("#1=ORGANIZATION($,'{}');", "a".repeat((64 << 20) + 1))));
    assert!(finding.code() == Code::Limit && finding.message().contains("64 MiB"), "{finding}");
    let long = open(&format!("#1=ORGANIZATION($,'{}');", "a".repeat(1 << 20)));
    assert_eq!(long.instance(1).unwrap().get("name").unwrap().as_text().unwrap().len(), 1 << 20);
}

#[test]
fn numbers_have_64_bits() {
    for (held, past) in [
        ("#18446744073709551615=A();", "#18446744073709551616=A();"),
        ("#1=A(9223372036854775807);", "#1=A(9223372036854775808);"),
        ("#1=A(-9223372036854775808);", "#1=A(-9223372036854775809);"),
        ("#1=A(1.7E308);", "#1=A(1.8E308);"),
        ("#1=A(5.E-324,-0.0E-999);", "#1=A(1.E-999);"),
    ] {
        assert_eq!((syntax(held), syntax(past)), (vec![], vec![Code::Limit]), "{past}");
    }
}

#[test]
fn a_chain_of_a_million_references_that_ends_in_a_cycle_is_fine() {
    const LINKS: usize = 1_000_000;
    let mut chain = "#9999999=DOCUMENT('d',$,$);\n".to_owned();
    for link in 1..=LINKS {
        let next = if link == LINKS { LINKS / 2 } else { link + 1 };
        writeln!(chain, "#{link}=DOCUMENT_ASSIGNMENT(#9999999,#{next},'');").unwrap();
    }
    let data = open(chain.trim_end());
    assert_eq!(data.validate().findings(), []);
    assert!(text(&data) == file(chain.trim_end()));
}

#[test]
fn an_instance_may_refer_to_itself() {
    assert_eq!(findings(file("#1=DOCUMENT_ASSIGNMENT(#2,#1,'');#2=DOCUMENT('d',$,$);")), []);
}

#[test]
fn each_of_many_faults_is_found() {
    const FAULTS: usize = 50_000;
    for (fault, code) in [
        ("ORGANIZATION($ $);", Code::Syntax),
        ("ORGANIZATION($,'A);", Code::Syntax),
        ("UNKNOWN_@();", Code::UnknownEntity),
        ("DOCUMENT_ASSIGNMENT(#@,#99999,'r');", Code::WrongType),
    ] {
        let line = |n: usize| format!("#{n}={}\n", fault.replace('@', &n.to_string()));
        let all = findings(file(&format!(
            "#99999=DOCUMENT('d',$,$);{}",
            (1..=FAULTS).map(line).collect::<String>()
        )));
        assert_eq!(
            (all.len(), all.iter().all(|finding| finding.code() == code)),
            (FAULTS, true),
            "{fault}"
        );
    }
}
