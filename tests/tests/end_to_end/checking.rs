//! The findings about entities and types, and `plcs check`.

use crate::command::Folder;
use crate::reading::{findings, only};
use crate::samples::{FLEET, expand, file, open};
use plcs_core::{Checker, Code, DataSet, Schema, Severity};
use serde_json::{Value, json};

/// Valid instances on one line, for the faulty one on line 9 to refer to.
const STOCK: &str = "#2=ORGANIZATION($,'O');#3=UNIT('u',.F.);#4=DOCUMENT('d',$,$);\
    #5=DIRECTION('d',(1.,0.));#6=CARTESIAN_POINT('p',(0.,0.));#7=ATTACHMENT_SLOT('s',$,$);";

#[test]
fn each_fault_of_type_has_its_finding() {
    use Code::*;
    #[rustfmt::skip]
    let cases = [
        ("ORGANISATION($,'A')", UnknownEntity, None, "did you mean `Organization`?"),
        ("YEAR_NUMBER(2024)", UnknownEntity, None, "no entity YEAR_NUMBER"),
        ("(LENGHT_UNIT()UNIT('u',.F.))", UnknownEntity, None, "`Length_unit`"),
        ("ORGANIZATION('A')", Arity, None, "has 1 value, but needs 2: (id, name)"),
        ("ORGANIZATION($,'A',$)", Arity, None, "has 3 values"),
        ("(LENGTH_UNIT('u')UNIT(.F.))", Arity, None, "the part Length_unit has 1 value"),
        ("PRODUCT('p',$,$)", AbstractEntity, None, "Product is abstract"),
        ("(PRODUCT('p',$,$))", AbstractEntity, None, "Product is abstract"),
        ("(MASS_UNIT()TIME_UNIT()UNIT('u',.F.))", Combination, None, "both Mass_unit and Time_unit"),
        ("(CONTEXT_DEPENDENT_UNIT()MASS_UNIT())", Combination, None, "not its supertype Unit"),
        ("(UNIT('u',.F.)UNIT('u',.F.))", Combination, None, "Unit twice"),
        ("(ORGANIZATION($,'A')UNIT('u',.F.))", Combination, None, "share no supertype"),
        ("ORGANIZATION('A',$)", MissingValue, Some("name"), "mandatory"),
        ("LOCATION('l',$,$)", MissingValue, Some("alternative_location_representations"), "written `()`"),
        ("ALIAS_IDENTIFICATION('a','alias',$,(#2))", DerivedAttribute, Some("role"), "must be written `*`"),
        ("ORGANIZATION(*,'A')", DerivedAttribute, Some("id"), "not derived"),
        ("ORGANIZATION($,12)", WrongType, Some("name"), "needs text between apostrophes, but has 12"),
        ("ORGANIZATION($,('A'))", WrongType, Some("name"), "has ('A')"),
        ("ORGANIZATION($,#2)", WrongType, Some("name"), "has #2"),
        ("CALENDAR_DATE(2024.,1,1)", WrongType, Some("year_component"), "a whole number"),
        ("UNIT('u',.U.)", WrongType, Some("si_unit"), ".T. or .F."),
        ("TIME_OFFSET(0,$,.EARLY.)", WrongType, Some("sense"), ".AHEAD., .EXACT. or .BEHIND., but has .EARLY."),
        ("VALUE_WITH_UNIT(#3,2.5)", WrongType, Some("value_component"), "a value with its type"),
        ("VALUE_WITH_UNIT(#3,YEAR_NUMBER(2))", WrongType, Some("value_component"), "a value with its type"),
        ("VALUE_WITH_UNIT(#3,LENGTH_MEASURE('2'))", WrongType, Some("value_component"), "needs a number"),
        ("VALUE_WITH_UNIT('kg',LENGTH_MEASURE(2.))", WrongType, Some("unit"), "a reference to Unit"),
        ("VALUE_WITH_UNIT(#2,LENGTH_MEASURE(2.))", WrongType, Some("unit"), "#2 (Organization) is not allowed"),
        ("DOCUMENT_ASSIGNMENT(#2,#4,'r')", WrongType, Some("assigned_document"), "admits Document,"),
        ("DOCUMENT_VERSION('v',$,#7)", WrongType, Some("of_product"), "asks for Document"),
        ("IDENTIFICATION_ASSIGNMENT('x','r',$,#2)", WrongType, Some("items"), "between parentheses"),
        ("IDENTIFICATION_ASSIGNMENT('x','r',$,(#2,$))", WrongType, Some("items"), "but has $"),
        ("IDENTIFICATION_ASSIGNMENT('x','r',$,())", Bounds, Some("items"), "at least 1"),
        ("PERSON('p',$,(),$,$)", Bounds, Some("middle_names"), "written `$`"),
        ("DIRECTION('d',(1.,0.,0.,0.))", Bounds, Some("coordinates"), "has 4 members, but needs 2 to 3"),
        ("CARTESIAN_TRANSFORMATION_2D('t',(#5),#6)", Bounds, Some("multiplication_matrix"), "exactly 2"),
        ("IDENTIFICATION_ASSIGNMENT('x','r',$,(#2,#4,#2))", RepeatedMember, Some("items"), "#2 twice"),
        ("IDENTIFICATION_ASSIGNMENT('x','r',$,(#99))", DanglingReference, Some("items"), "#99"),
    ];
    for (record, code, attribute, words) in cases {
        let file = file(&format!("{STOCK}\n  #1={record};"));
        let finding = only(&file);
        assert_eq!((finding.code(), finding.attribute()), (code, attribute), "{finding}");
        assert_eq!(
            (finding.line(), finding.column(), finding.instance()),
            (Some(9), Some(3), Some(1))
        );
        assert!(finding.is_error() && finding.to_string().contains(words), "{finding}");
        assert_eq!(DataSet::from_bytes(file.as_bytes()).unwrap_err().findings(), [finding]);
    }
}

#[test]
fn a_list_may_repeat_a_member_and_a_number_may_not_be_repeated() {
    assert_eq!(findings(file("#1=PERSON('p',$,('Jo','Jo'),$,$);")), []);
    let finding = only(file("#1=ORGANIZATION($,'A');\n#01=ORGANIZATION($,'A');"));
    assert_eq!(
        finding.to_string(),
        "9:1: error[duplicate-number]: #1 is defined twice, here and on line 8"
    );
}

#[test]
fn no_attribute_admits_a_user_defined_record() {
    let all = findings(file("#1=!OURS();#2=IDENTIFICATION_ASSIGNMENT('x','r',$,(#1));"));
    assert_eq!(
        all.iter().map(|finding| finding.code()).collect::<Vec<_>>(),
        [Code::UserDefined, Code::WrongType]
    );
}

#[test]
fn an_impossible_date_in_a_file_is_a_warning() {
    let finding = only(file("#1=CALENDAR_DATE(2023,2,29);"));
    assert_eq!((finding.code(), finding.severity()), (Code::Date, Severity::Warning));
}

#[test]
fn the_iso_schema_reports_each_use_of_an_amendment() {
    let instances = "#1=SELECTED_ITEM('i','n',$);#2=LOCATION('l',$,());#3=ORGANIZATION($,'o');
        #4=LOCATION_ASSIGNMENT($,$,#3,#2);#5=PERSON('p',$,$,$,$);#6=PERSON_IN_ORGANIZATION(#5,#3,'r');
        #7=DOCUMENT('d',$,$);#10=IDENTIFICATION_ASSIGNMENT('x','r',$,(#1,#3,#4));
        #11=DOCUMENT_ASSIGNMENT(#7,#6,'r');#12=DOCUMENT_ASSIGNMENT(#7,#11,'r');
        #13=CONTENT_ITEM_SELECTED('i','t',$,#3);#14=MESSAGE('m','t',(#13),$,$);";
    assert_eq!(findings(file(instances)), []);
    let checked = Checker::new().schema(Schema::Iso).check(file(instances));
    let found: Vec<_> =
        checked.report().errors().map(|error| (error.code(), error.instance())).collect();
    assert_eq!(found, [10, 10, 11, 12, 13].map(|number| (Code::Amendment, Some(number))));
    assert_eq!(&open(instances).validate_against(Schema::Iso), checked.report());

    let folder = Folder::new().with("a.stp", file(instances));
    folder.run("check a.stp").exits(0);
    assert!(
        folder
            .run("check a.stp --schema iso")
            .exits(1)
            .out
            .ends_with("12 instances, 5 errors, 0 warnings\n")
    );
}

#[test]
fn what_the_templates_make_passes() {
    let data = expand(FLEET);
    let run = Folder::new().pipe("check - --strict", crate::graph::text(&data)).exits(0);
    assert_eq!(run.out, format!("<stdin>: {} instances, 0 errors, 0 warnings\n", data.len()));
}

#[test]
fn text_groups_and_caps_repeats_and_json_has_them_all() {
    let lines = |n: u32| format!("#{n}=ORGANISATION($,'A');\n#{}=ORGANIZATION($,$);\n", n + 100);
    let folder = Folder::new()
        .with("a.stp", file(&((1..=25).map(lines).collect::<String>() + "#99=PRESON();")));
    let out = folder.run("check a.stp").exits(1).out;
    let lines: Vec<&str> = out.lines().collect();
    assert_eq!(lines.len(), 23, "{out}");
    assert!(
        lines[..9].iter().all(|line| line.contains("ORGANISATION")) && lines[9].contains("PRESON")
    );
    assert_eq!(lines[10], "  and 16 more like this; `--format json` lists them all");
    assert_eq!(lines[22], "a.stp: 51 instances, 51 errors, 0 warnings");

    let mut report: Value =
        serde_json::from_str(&folder.run("check a.stp --format json").exits(1).out).unwrap();
    let all = report["findings"].take();
    let counts = json!({"file": "a.stp", "valid": false, "instances": 51, "errors": 51, "warnings": 0, "findings": null});
    assert_eq!((report, all.as_array().unwrap().len()), (counts, 51));
    let second = json!({
        "severity": "error", "code": "missing-value", "line": 9, "column": 1, "instance": 101,
        "attribute": "name", "rule": null, "help": null,
        "message": "#101 (Organization): `name` is mandatory, but has no value",
    });
    assert_eq!(all[1], second);
}

#[test]
fn the_exit_code_tells_warnings_from_errors_and_from_wrong_usage() {
    let folder = Folder::new().with("a.stp", file("#1=organization($,'A');"));
    assert!(folder.run("check a.stp").exits(0).out.starts_with("a.stp:8:4: warning[letter-case]"));
    assert!(
        folder
            .run("check a.stp --strict")
            .exits(1)
            .out
            .starts_with("a.stp:8:4: error[letter-case]")
    );
    folder.run("check missing.stp").exits(2).says(&["cannot read missing.stp"]);
}

#[test]
fn the_syntax_of_any_schema_can_be_checked() {
    let other =
        |instances| file(instances).replace("AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM_LF", "CARS");
    let folder = Folder::new()
        .with("good.stp", other("#1=WHEEL(#2);#2=(A()B(1));"))
        .with("bad.stp", other("#1=WHEEL(((T(#9))));#1=WHEEL();#3=WHEEL(#8 #7);"));
    assert!(folder.run("check good.stp").exits(1).out.contains("`--syntax-only`"));
    assert_eq!(
        folder.run("check good.stp --syntax-only").exits(0).out,
        "good.stp: 2 instances, 0 errors, 0 warnings\n"
    );
    let out = folder.run("check bad.stp --syntax-only").exits(1).out;
    assert!(
        ["refers to #9", "[duplicate-number]", "in #3", "3 errors"]
            .iter()
            .all(|part| out.contains(part)),
        "{out}"
    );
}

#[test]
fn expand_writes_nothing_that_check_would_fail() {
    let folder = Folder::new()
        .with("part.calls", "Part\nPart.id = 'P-1'\n")
        .with("none.calls", "")
        .with("base.stp", file("#1=TIME_OFFSET(2,$,.EXACT.);"));
    folder.run("expand part.calls -o out.stp").exits(1).says(&["part.calls:1:1", "Part.WR1"]);
    folder
        .run("expand none.calls --into base.stp -o out.stp")
        .exits(1)
        .says(&["base.stp:8:1", "Time_offset.WR3"]);
    assert!(!folder.path("out.stp").exists());
}

#[test]
fn the_manual_lists_every_code_and_no_other() {
    let page = include_str!("../../../docs/checking.md");
    let table = page.split("\n## ").find(|section| section.starts_with("Codes")).unwrap();
    let mut listed: Vec<&str> =
        table.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next()).collect();
    let mut all: Vec<&str> = Code::ALL.iter().map(|code| code.as_str()).collect();
    listed.sort_unstable();
    all.sort_unstable();
    assert_eq!(listed, all);
}
