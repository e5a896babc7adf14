//! Writing files safely, and the structure of Part 21 around the instances.

use crate::command::Folder;
use crate::graph::text;
use crate::samples::{expand_into, file, read};
use plcs_core::{Checker, Code};

const DOCK: &str = "Location\nLocation.name = 'Dock'\n";
const AP239: &str = "AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM_LF";

fn codes(file: &str) -> Vec<Code> {
    Checker::new().check(file).report().findings().iter().map(|finding| finding.code()).collect()
}

#[cfg(target_os = "linux")]
#[test]
fn a_link_to_a_descriptor_is_written_through() {
    use std::io::Write;
    let folder = Folder::new().with("in.calls", DOCK);
    std::os::unix::fs::symlink("/proc/self/fd/1", folder.path("link")).unwrap();
    let mut log = std::fs::File::create(folder.path("log")).unwrap();
    writeln!(log, "before").unwrap();
    assert!(
        folder
            .command("expand in.calls -o link")
            .stdout(log.try_clone().unwrap())
            .output()
            .unwrap()
            .status
            .success()
    );
    writeln!(log, "after").unwrap();
    let log = folder.read("log");
    assert!(
        log.starts_with("before\nISO-10303-21;") && log.ends_with("END-ISO-10303-21;\nafter\n"),
        "{log}"
    );
    assert!(folder.path("link").is_symlink());
}

#[cfg(unix)]
#[test]
fn links_stay_and_a_circle_of_them_is_an_error() {
    let folder = Folder::new().with("in.calls", DOCK);
    for (link, target) in [("first", "second"), ("second", "new.stp"), ("circle", "circle")] {
        std::os::unix::fs::symlink(target, folder.path(link)).unwrap();
    }
    folder.run("expand in.calls -o first").exits(0);
    assert!(
        folder.path("first").is_symlink()
            && folder.path("second").is_symlink()
            && folder.read("new.stp").contains("Dock")
    );
    folder.run("expand in.calls -o circle").exits(2).says(&["circle"]);
}

#[test]
fn no_input_is_overwritten() {
    let classes = "class,parent\nFurlong,Unit\n";
    let folder =
        Folder::new().with("in.calls", DOCK).with("in.stp", file("")).with("std.csv", classes);
    for command in ["expand in.calls", "extract in.stp"] {
        folder
            .run(&format!("{command} --reference-data std.csv -o std.csv"))
            .exits(2)
            .says(&["is an input"]);
    }
    let input = std::fs::File::open(folder.path("in.calls")).unwrap();
    assert_eq!(
        folder.command("expand - -o in.calls").stdin(input).output().unwrap().status.code(),
        Some(2)
    );
    assert_eq!([folder.read("std.csv"), folder.read("in.calls")], [classes, DOCK]);
}

#[test]
fn the_extension_says_the_format_unless_the_option_does() {
    let folder = Folder::new().with("in.stp", file("#1=LOCATION('Dock',$,());"));
    for (options, start) in [("", "{"), ("--format calls", "Location")] {
        folder.run(&format!("extract in.stp -o out.JSON {options}")).exits(0);
        assert!(folder.read("out.JSON").starts_with(start));
    }
}

#[test]
fn each_fault_of_structure_is_one_warning() {
    let sound = file("#1=(CONTEXT_DEPENDENT_UNIT()LENGTH_UNIT()UNIT('m',.F.));");
    let named = |name: &str| format!("DATA('{name}',('{AP239}'));");
    assert_eq!(codes(&sound.replace("DATA;", &format!("{}ENDSEC;{}", named("a"), named("b")))), []);
    for (from, to, code) in [
        (
            "CONTEXT_DEPENDENT_UNIT()LENGTH_UNIT()",
            "LENGTH_UNIT()CONTEXT_DEPENDENT_UNIT()",
            Code::LooseStructure,
        ),
        ("#1=", "#0=", Code::LooseStructure),
        ("'m'", &format!("'{}'", "m".repeat(32_768)), Code::LooseStructure),
        ("DATA;", "DATA(1,2);", Code::LooseStructure),
        ("DATA;", "DATA('a',('OTHER'));", Code::LooseStructure),
        ("DATA;", "DATA;ENDSEC;DATA;", Code::LooseStructure),
        ("DATA;", &format!("{0}ENDSEC;{0}", named("a")), Code::LooseStructure),
        ("'2;1'", "'9;9'", Code::LooseHeader),
        ("FILE_NAME", "FILE_DESCRIPTION((''),'2;1');FILE_NAME", Code::LooseHeader),
        ("FILE_NAME", "!OWN();FILE_NAME", Code::LooseHeader),
        ("ENDSEC;\nDATA", "BOGUS();ENDSEC;DATA", Code::LooseHeader),
    ] {
        let loose = sound.replace(from, to);
        assert_eq!(codes(&loose), [code], "{to:.80}");
        assert_eq!(read(loose).len(), 1);
    }
    assert_eq!(codes(&sound.replace("'m'", &format!("'{}'", "m".repeat(32_767)))), []);
}

#[test]
fn a_string_that_escapes_make_too_long_gets_a_warning() {
    Folder::new()
        .pipe("expand -", DOCK.replace("Dock", &"é".repeat(9000)))
        .exits(0)
        .says(&["warning[loose-structure]"]);
}

#[test]
fn adding_to_a_file_keeps_its_level_its_schemas_and_its_sections() {
    let identified = format!("'{AP239} {{ 1 0 10303 239 }}'");
    let base = file("").replace("'2;1'", "'4;1'").replace(&format!("'{AP239}'"), &identified);
    let added = text(&expand_into(read(base), DOCK).unwrap());
    assert!(added.contains("'4;1'") && added.contains(&identified), "{added}");

    let base =
        file("").replace("LF'", "LF','OTHER'").replace("DATA;", "DATA('added 1',('OTHER'));");
    let added = text(&expand_into(read(&base), DOCK).unwrap());
    assert!(added.contains(&format!("DATA('added 2',('{AP239}'));\n#1=LOCATION")), "{added}");
    assert!(!text(&read(base)).contains("added 2"));
}

#[test]
fn a_file_of_a_later_edition_is_told_so() {
    let view = |rest: &str| {
        codes(&file(&format!(
            "#1=DOCUMENT('d',$,$);#2=DOCUMENT_VERSION('A',$,#1);#3=VIEW_DEFINITION_CONTEXT('a','b',$);\n#4=DOCUMENT_DEFINITION('V',$,$,#3,(),#2{rest});"
        )))
    };
    assert!(view(",$,$,$").contains(&Code::OtherSchema));
    assert_eq!(view(",$"), [Code::Arity]);
}
