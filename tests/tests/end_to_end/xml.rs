//! Part 28: what is written, the variations that are read, and what is refused.

use crate::command::Folder;
use crate::graph::{assert_same_graph, text};
use crate::samples::{FLEET, expand, file, open, read};
use plcs_core::{Checker, Code, DataSet};

const BODY: &str = r#"<t:Person id="i7"><Last_name>Ann &amp; Å</Last_name><Middle_names><exp:string-wrapper>Q</exp:string-wrapper></Middle_names></t:Person>
<t:Length_unit id="i8"><Name>m</Name><Si_unit>true</Si_unit></t:Length_unit>
<t:Value_with_unit id="i9"><Unit><t:Length_unit ref="i8" xsi:nil="true"/></Unit><Value_component><t:Any_number_value-wrapper>120.0</t:Any_number_value-wrapper></Value_component></t:Value_with_unit>
<t:Alias_identification id="i12"><Identifier>a</Identifier><Role>alias</Role><Items><t:Person ref="i7" xsi:nil="true"/></Items></t:Alias_identification>
"#;
const MEANS: &str = r"#7=PERSON('Ann & \X2\00C5\X0\',$,('Q'),$,$);
#8=LENGTH_UNIT('m',.T.);
#9=VALUE_WITH_UNIT(#8,ANY_NUMBER_VALUE(120.));
#12=ALIAS_IDENTIFICATION('a',*,$,(#7));";
const UNIT_REFERENCE: &str = r#"<Unit><t:Length_unit ref="i8" xsi:nil="true"/></Unit>"#;

/// The body starts on line 2.
fn document(body: &str) -> String {
    format!(
        "<t:uos xmlns:t='urn:iso10303-28:schema/ap239_arm_lf' xmlns:exp='urn:oid:1.0.10303.28.2.1.1' \
         xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'>\n{body}</t:uos>"
    )
}

fn changed(old: &str, new: &str) -> String {
    assert!(document(BODY).contains(old), "{old}");
    document(BODY).replace(old, new)
}

fn xml(data: &DataSet) -> String {
    let mut bytes = Vec::new();
    data.write_xml(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn the_default_mapping_is_written_and_numbers_are_kept_both_ways() {
    assert!(xml(&open(MEANS)).contains(&BODY.replace("t:", "ap239:")));
    assert!(text(&read(document(BODY))).contains(MEANS));
}

#[test]
fn a_set_of_a_renamed_select_and_a_list_of_measures_have_wrappers() {
    let data = open(
        "#1=TASK_METHOD('m',$,$,'p',());#2=TASK_METHOD_ASSIGNMENT(#1,(#3),'r');#3=PART('p',$,$);#4=DIRECTION('d',(1.,2.E-9));",
    );
    let written = xml(&data);
    assert!(written.contains(
        r#"<Items><ap239:Task_item><ap239:Part ref="i3" xsi:nil="true"/></ap239:Task_item></Items>"#
    ));
    assert!(
        written.contains("<Objective></Objective>")
            && written.contains("<ap239:Length_measure-wrapper>2e-9<")
    );
}

#[test]
fn variations_give_the_same_graph_and_only_the_invalid_ones_a_warning() {
    let unit = BODY.lines().nth(1).unwrap();
    let number = "<t:Any_number_value-wrapper>120.0</t:Any_number_value-wrapper>";
    let apart = changed(
        &format!("<Value_component>{number}</Value_component>"),
        "<Value_component ref='v'/>",
    );
    let cases = [
        (changed("t:", "plcs:").replace("xmlns:t", "xmlns:plcs"), None),
        (changed("ap239_arm_lf", "ap239"), None),
        (changed("\"i", "\"item."), None),
        (changed("\"i8\"", "\"i007\""), None),
        (changed(" id=\"i9\"", ""), None),
        (changed(unit, "").replace(UNIT_REFERENCE, &format!("<Unit>{unit}</Unit>")), None),
        (
            format!(
                "\u{FEFF}<?xml version='1.0'?><!DOCTYPE x><d:iso_10303_28 xmlns:d='d'>{}</d:iso_10303_28>\n",
                document(BODY)
            ),
            None,
        ),
        (changed("><", ">\r\n  <!-- and -->\r\n<"), None),
        (changed("Ann &amp; Å", "<![CDATA[Ann &]]>&#32;&#xC5;"), None),
        (changed(">true<", "> 1 <"), None),
        (changed("<Identifier>", "<Description xsi:nil='true'/><Identifier>"), None),
        (
            apart.replace("</t:uos>", &format!("{}</t:uos>", number.replacen('>', " id='v'>", 1))),
            None,
        ),
        (
            changed("urn:iso10303-28:schema/ap239_arm_lf", "urn:acme:fleet"),
            Some(Code::LooseStructure),
        ),
        (changed(UNIT_REFERENCE, "<Unit ref='i8'/>"), Some(Code::LooseStructure)),
        (changed("t:Length_unit ref", "t:Unit ref"), Some(Code::LooseStructure)),
        (changed("Name>", "t:Name>"), Some(Code::LooseStructure)),
        (changed("t:", "").replace("xmlns:t", "xmlns"), Some(Code::LooseStructure)),
        (changed("><Name>m</Name>", " Name='m'>"), Some(Code::LooseStructure)),
        (
            changed(
                unit,
                &unit.replace("Length_unit", "Unit").replace(" id", " xsi:type='t:Length_unit' id"),
            ),
            Some(Code::LooseStructure),
        ),
        (
            changed("t:Alias_identification", "v:Alias_identification")
                .replace(" id=\"i12", " xmlns:v='urn:v' id=\"i12"),
            Some(Code::LooseStructure),
        ),
        (changed("iso10303-28:schema/ap239_arm_lf", "index"), Some(Code::LooseStructure)),
        (changed("Si_unit", "si_unit"), Some(Code::LetterCase)),
        (changed("120.0", "1.2E2"), Some(Code::LooseReal)),
        (changed(">alias<", ">nickname<"), Some(Code::DerivedAttribute)),
        (changed(" id=\"i9\"", " id='i9' colour='red'"), Some(Code::Unsupported)),
    ];
    for (document, code) in cases {
        let data = DataSet::from_bytes(document.as_bytes())
            .unwrap_or_else(|error| panic!("{error}\n{document}"));
        assert_same_graph(&data, &open(MEANS));
        assert_eq!(
            Vec::from_iter(data.warnings().iter().map(|w| w.code())),
            Vec::from_iter(code),
            "{document}"
        );
    }
}

#[test]
fn a_declared_encoding_is_honoured() {
    let declared =
        |name: &str| format!("<?xml version='1.0' encoding='{name}'?>{}", document(BODY));
    let latin: Vec<u8> = declared("ISO-8859-1").chars().map(|c| c as u8).collect();
    let wide = format!("\u{FEFF}{}", declared("UTF-16"))
        .encode_utf16()
        .flat_map(u16::to_be_bytes)
        .collect();
    for bytes in [latin, wide] {
        assert_same_graph(&read(bytes), &open(MEANS));
    }
    assert_eq!(read(declared("ISO-8859-1")).warnings()[0].code(), Code::Encoding);
}

#[test]
fn a_fault_gets_one_finding_with_its_line_and_column() {
    let deep = format!("<t:Person>{}", "<a>".repeat(300));
    let undeclared: Vec<u8> = document(BODY).chars().map(|c| c as u8).collect();
    assert_eq!(DataSet::from_bytes(&undeclared).unwrap_err().findings()[0].code(), Code::Encoding);
    for (document, code, place, words) in [
        (changed("ref=\"i8\"", "ref='metre'"), Code::DanglingReference, (4, 34), "`metre`"),
        (changed("ref=\"i8\"", "ref='i88'"), Code::DanglingReference, (4, 1), "#88"),
        (changed("id=\"i9\"", "id='i8'"), Code::DuplicateNumber, (4, 1), "`i8`"),
        (
            changed("<Middle_names>", "<Forst_name>B</Forst_name><Middle_names>"),
            Code::UnknownArgument,
            (2, 53),
            "`first_name`?",
        ),
        (
            changed("<Name>m</Name>", "<Name>m</Name><Name>n</Name>"),
            Code::Repeated,
            (3, 38),
            "twice",
        ),
        (changed("<Name>", "loose<Name>"), Code::Syntax, (3, 29), "'loose'"),
        (changed(">true<", ">yes<"), Code::WrongType, (3, 1), "'yes'"),
        (changed("120.0", "INF"), Code::WrongType, (4, 1), "'INF'"),
        (
            changed("t:Value_with_unit", "t:Value_with_units"),
            Code::UnknownEntity,
            (4, 1),
            "`Value_with_unit`?",
        ),
        (changed("ref=\"i8\"", "href='other.xml#i8'"), Code::Unsupported, (4, 34), "ever fetched"),
        (changed(">m<", ">&m;<"), Code::Unsupported, (3, 24), "`&m;`"),
        (
            format!("<!DOCTYPE t:uos [<!ENTITY m SYSTEM 'm'>]>{}", document(BODY)),
            Code::Unsupported,
            (1, 1),
            "never expanded",
        ),
        (document(BODY).repeat(2), Code::Syntax, (6, 9), "joined"),
        (changed("ap239_arm_lf", "ap233_arm_lf"), Code::OtherSchema, (1, 1), "ap233"),
        (
            "<uos xmlns='urn:acme'><Wall id='i1'/></uos>".to_owned(),
            Code::OtherSchema,
            (1, 1),
            "urn:acme",
        ),
        ("<ifcXML><IfcWall/></ifcXML>".to_owned(), Code::OtherSchema, (1, 1), "ifcXML"),
        ("<?xml version='1.0'?>\n<html/>".to_owned(), Code::WrongFormat, (2, 1), "an HTML page"),
    ] {
        let error = DataSet::from_bytes(document.as_bytes()).unwrap_err();
        let [finding] = error.findings() else { panic!("{:?}\n{document}", error.findings()) };
        assert_eq!(
            (finding.code(), finding.line().zip(finding.column())),
            (code, Some(place)),
            "{finding}"
        );
        assert!(finding.to_string().contains(words), "{finding}");
    }
    assert!(
        DataSet::from_bytes(document(&deep).as_bytes())
            .unwrap_err()
            .to_string()
            .contains("limit of 256")
    );
}

#[test]
fn a_complex_instance_with_a_repeated_id_inside_or_a_made_up_part_is_refused() {
    let inner = "<t:Address id='i1'><Url ref='v'/></t:Address>";
    for (body, code) in [
        (
            format!(
                "<exp:complexEntity id='i1'><t:Product_version><Of_product>{inner}</Of_product></t:Product_version></exp:complexEntity>"
            ),
            Code::DuplicateNumber,
        ),
        ("<exp:complexEntity entities='!x part'/>".to_owned(), Code::UnknownEntity),
    ] {
        let error = DataSet::from_bytes(document(&body).as_bytes()).unwrap_err();
        assert!(error.findings().iter().any(|finding| finding.code() == code), "{error}");
    }
}

#[test]
fn a_document_cut_anywhere_says_so() {
    let whole = document(BODY).replace('Å', "A").replace("&amp;", "and");
    for length in 1..whole.len() {
        let checked = Checker::new().check(&whole[..length]);
        let codes: Vec<Code> = checked.report().errors().map(|error| error.code()).collect();
        assert_eq!(codes, [Code::CutOff], "{}\n{}", &whole[..length], checked.report());
    }
}

#[test]
fn lines_are_counted_through_a_file_that_is_read_in_pieces() {
    let padding = "<t:Organization><Name>é</Name></t:Organization>\n".repeat(5000);
    let folder =
        Folder::new().with("a.xml", document(&format!("{padding}<!--é--><t:Organization/>")));
    let error = DataSet::open(folder.path("a.xml")).unwrap_err().to_string();
    assert!(error.contains("a.xml:5002:9: error[missing-value]"), "{error}");
}

#[test]
fn what_xml_cannot_hold_is_said_and_save_refuses_to_lose_it() {
    let body = r"#1=ORGANIZATION('a\X2\000A\X0\b','\X2\0001\X0\');#2=!NOTE('x');";
    let folder = Folder::new().with("a.stp", file(body));
    folder.run("convert a.stp -o a.xml --strict").exits(1);
    assert!(open(body).save(folder.path("a.xml")).is_err() && !folder.path("a.xml").exists());
    folder.run("convert a.stp -o a.xml").exits(0).says(&[
        "#1: a tab or a line break",
        "#1: XML cannot hold a control",
        "#2: a user-defined",
    ]);
    assert!(folder.read("a.xml").contains("<Id>a&#10;b</Id><Name>\u{FFFD}</Name>"));
}

#[test]
fn the_header_goes_both_ways() {
    let mut data = DataSet::new();
    let header = data.header_mut();
    (header.name, header.time_stamp) =
        ("<n>".to_owned(), Some("2026-03-05T09:20:00+01:00".to_owned()));
    header.author = vec!["Ann".to_owned(), "Pier 1".to_owned()];
    header.description = vec!["One".to_owned(), "Two".to_owned()];
    assert_eq!(text(&read(xml(&data))), text(&data));
    data.header_mut().time_stamp = Some("March".to_owned());
    assert!(
        data.xml_warnings().to_string().contains("time stamp") && !xml(&data).contains("March")
    );
}

#[test]
fn every_command_takes_either_form() {
    let more = "/rep_org(org_id='New', org_id_class_name='Organization_name')/\n";
    let folder = Folder::new().with("fleet.calls", FLEET).with("more.calls", more);
    for line in [
        "expand fleet.calls -o fleet.XML --strict",
        "check fleet.XML --strict",
        "check fleet.XML --syntax-only",
        "extract fleet.XML -o again.calls --strict",
        "expand more.calls --into fleet.XML -o more.xml",
        "convert more.xml -o more.stp --strict",
    ] {
        folder.run(line).exits(0);
    }
    assert_same_graph(&expand(&folder.read("again.calls")), &expand(FLEET));
    assert_same_graph(&read(folder.read("more.stp")), &expand(&format!("{FLEET}{more}")));
    assert_eq!(folder.run("convert more.stp --format xml").out, folder.read("more.xml"));
    folder.run("expand more.xml").exits(1).says(&["Part 28 file, not calls"]);
}
