//! Class libraries from OWL and from tables, and what they change in `expand` and `check`.

use crate::command::Folder;
use crate::samples::file;
use plcs_core::{Code, ReferenceData};

const NAVY: &str = "urn:plcs:rdl:navy";

/// In each library, `Dockyard_code` identifies organizations and `Pennant_number` does not.
const RDF_XML: &str = r##"<?xml version="1.0" encoding="ISO-8859-1"?>
<!DOCTYPE rdf:RDF [
    <!ENTITY owl "http://www.w3.org/2002/07/owl#" >
    <!ENTITY rdl 'urn:plcs:rdl:'>
    <!ENTITY std "&rdl;std#" >
]>
<rdf:RDF xmlns="urn:plcs:rdl:navy#" xml:base="urn:plcs:rdl:navy" xmlns:owl="&owl;"
    xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#">
  <owl:Ontology rdf:about=""><owl:imports rdf:resource="army.ttl"/></owl:Ontology>
  <owl:Class rdf:about="&rdl;army#Regiment_code"/>
  <owl:Class rdf:ID="Dockyard_code">
    <rdfs:comment xml:lang="en">Hulls &amp; docks</rdfs:comment>
    <rdfs:subClassOf>
      <owl:Class rdf:ID="Site_code"><rdfs:subClassOf rdf:resource="&std;Organization_identification_code"/></owl:Class>
    </rdfs:subClassOf>
  </owl:Class>
  <owl:Class rdf:ID="Pennant_number">
    <rdfs:subClassOf rdf:resource="urn:example:entities#IDENTIFICATION_ASSIGNMENT"/>
    <rdfs:subClassOf rdf:resource="&owl;Thing"/>
    <rdfs:subClassOf>
      <owl:Restriction><owl:onProperty rdf:resource="#issued_by"/><owl:someValuesFrom rdf:resource="#Site_code"/></owl:Restriction>
    </rdfs:subClassOf>
  </owl:Class>
</rdf:RDF>
"##;

const TURTLE: &str = "# The navy's classes.
@prefix : <urn:plcs:rdl:navy:> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
<urn:plcs:rdl:navy> a owl:Ontology ; owl:imports <army.ttl> .
:Yard_code owl:equivalentClass :Dockyard_code,
    [ owl:intersectionOf ( [ a owl:Restriction ] <urn:plcs:rdl:std:Organization_identification_code> ) ] .
:Pennant_number a owl:Class ; rdfs:subClassOf :Pennant_number, [ owl:unionOf ( :Yard_code :Other ) ] .
";

const TABLE: &str = "class\tparent\nDockyard_code\tSite_code\nSite_code\tOrganization_identification_code\nPennant_number\tMarking\n";

fn organization(class: &str, library: &str) -> String {
    format!(
        "/representing_organization(org_id='Yard 4', org_id_class_name='{class}', org_id_ecl_id='{library}')/\n"
    )
}

#[test]
fn a_library_in_any_format_is_checked_by_expand() {
    let spreadsheet = "Base classes, 2024;;;\r\n\r\nNote;Library;Class ;PARENT\r\n\
        \"A \"\"yard\"\";\r\nor dock\";urn:plcs:rdl:navy;\"Dockyard_code\";urn:plcs:rdl:std:Organization_name\r\n\
        ;;;\r\n12\" high;urn:plcs:rdl:navy;Pennant_number\u{a0};\r\n";
    let utf16: Vec<u8> =
        format!("\u{feff}{RDF_XML}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let without_base = RDF_XML.replace(r#" xml:base="urn:plcs:rdl:navy""#, "");
    let identified = TURTLE
        .replace("urn:plcs:rdl:navy", "http://example.org/navy")
        .replace("navy:>", "navy#>")
        + ":Dockyard_code <http://purl.org/dc/elements/1.1/identifier> 'urn:plcs:rdl:navy:Dockyard_code' .\n\
           :Pennant_number <http://purl.org/dc/terms/identifier> 'urn:plcs:rdl:navy:Pennant_number' .";
    let libraries: [(&str, Vec<u8>); 9] = [
        ("a.owl", RDF_XML.into()),
        ("a.owl", utf16),
        ("plcs-rdl-navy.owl", without_base.clone().into()),
        ("a.owl", without_base.replace(r#"rdf:about="""#, r#"rdf:about="&rdl;navy""#).into()),
        ("a.ttl", TURTLE.into()),
        ("a.ttl", identified.into()),
        ("navy.tsv", TABLE.into()),
        ("navy-classes.csv", TABLE.replace('\t', ",").replace('\n', "\r").into()),
        ("a.csv", format!("\u{feff}{spreadsheet}").into()),
    ];
    for (name, library) in libraries {
        let folder = Folder::new().with(name, library);
        let expand = |class| {
            folder.pipe(&format!("expand - --reference-data {name}"), organization(class, NAVY))
        };
        expand("Dockyard_code").exits(0).says(&["0 warnings"]);
        expand("Pennant_number").exits(1).says(&["class-restriction", "`Pennant_number` is not"]);
        expand("Dockyard_cod")
            .exits(0)
            .says(&["is not in urn:plcs:rdl:navy", "did you mean `Dockyard_code`?"]);
    }
    Folder::new()
        .pipe("expand -", organization("Pennant_number", NAVY))
        .exits(0)
        .says(&["0 warnings"]);
}

#[test]
fn an_import_counts_only_when_it_is_loaded_too() {
    let army = "<urn:plcs:rdl:army#Regiment_code> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:plcs:rdl:std#Unit> .";
    let navy = RDF_XML.replace("&std;Organization_identification_code", "&rdl;army#Regiment_code");
    let folder = Folder::new().with("navy.owl", navy).with("army.ttl", army);
    for (class, library) in [("Dockyard_code", NAVY), ("Regiment_code", "urn:plcs:rdl:army")] {
        let calls = organization(class, library);
        folder.pipe("expand - --reference-data navy.owl", &calls).exits(0);
        let both = "expand - --reference-data navy.owl --reference-data army.ttl";
        folder.pipe(both, &calls).exits(1).says(&["class-restriction"]);
    }
}

#[test]
fn check_warns_once_of_each_class_that_a_loaded_library_lacks() {
    let instances = "#1=EXTERNAL_CLASS_LIBRARY('urn:plcs:rdl:navy',$);#2=EXTERNAL_CLASS_LIBRARY('urn:plcs:rdl:std',$);
        #3=EXTERNAL_CLASS('a','Dockyard_code',$,#1);#4=EXTERNAL_CLASS('b','Dockyard_cod',$,#1);
        #5=EXTERNAL_CLASS('c','Dockyard_cod',$,#1);#6=EXTERNAL_CLASS('d','Furlong',$,#2);
        #7=EXTERNAL_CLASS('e','Organization_name',$,#1);#8=EXTERNAL_CLASS('f','/IGNORE',$,#1);";
    let folder = Folder::new().with("a.stp", file(instances)).with("navy.tsv", TABLE);
    assert!(!folder.run("check a.stp").exits(0).out.contains("unknown-class"));
    let out = folder.run("check a.stp --reference-data navy.tsv").exits(0).out;
    assert_eq!(out.matches("unknown-class").count(), 1, "{out}");
    assert!(
        out.contains("`Dockyard_cod` is not in urn:plcs:rdl:navy; did you mean `Dockyard_code`?")
    );
}

#[test]
fn a_faulty_library_says_where_and_adds_nothing() {
    let rdf = |doctype: &str, body: &str| {
        format!(
            "<!DOCTYPE r [{doctype}]>\n<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>{body}</rdf:RDF>"
        )
    };
    let doubling: String =
        (0..80).map(|n| format!("<!ENTITY e{} '&e{n};&e{n};'>", n + 1)).collect();
    let wide = format!("<!ENTITY e '{}'>", "a".repeat(100_000));
    let table = |rows: &str| format!("library,class,parent\n{NAVY},Dockyard_code,\n{rows}");
    let cases = [
        (String::new(), Code::WrongFormat, Some(1)),
        ("name,above\na,b".to_owned(), Code::WrongFormat, Some(1)),
        ("class,parent\n".to_owned(), Code::WrongFormat, None),
        (table(",Site_code,"), Code::MissingValue, Some(3)),
        (table("\nurn:a:b,,Unit"), Code::MissingValue, Some(4)),
        (table("urn:a:b;Site_code;Unit"), Code::Syntax, Some(3)),
        (table("urn:a:b,\"Site_code,Unit\n"), Code::Syntax, Some(3)),
        (TURTLE.replace("a owl:Class", "a wol:Class"), Code::Syntax, Some(8)),
        (format!("{TURTLE}:A a <urn:{}> .", "a".repeat(5000)), Code::Limit, None),
        (RDF_XML.replace("</rdfs:comment>", "</rdfs:label>"), Code::Syntax, Some(12)),
        (RDF_XML.replace("&owl;Thing", "&wol;Thing"), Code::Syntax, Some(19)),
        (RDF_XML.replace("</rdf:RDF>\n", ""), Code::CutOff, Some(24)),
        (RDF_XML.replace(r#" xml:base="urn:plcs:rdl:navy""#, ""), Code::MissingValue, None),
        (
            "<Ontology xmlns='http://www.w3.org/2002/07/owl#'>\n<Declaration>".to_owned(),
            Code::Unsupported,
            Some(2),
        ),
        (rdf("<!ENTITY e SYSTEM 'other.xml'>", "&e;"), Code::Unsupported, Some(1)),
        (rdf(&format!("<!ENTITY e0 'a'>{doubling}"), "&e80;"), Code::Limit, Some(1)),
        (rdf(&wide, &"&e;".repeat(3000)), Code::Limit, Some(1)),
        (rdf("", &"<rdf:Description><rdf:value>".repeat(600)), Code::Limit, Some(2)),
    ];
    for (text, code, line) in cases {
        let mut classes = ReferenceData::new();
        let error = classes.load_bytes(text.as_bytes()).unwrap_err();
        let found: Vec<_> =
            error.findings().iter().map(|finding| (finding.code(), finding.line())).collect();
        assert_eq!(found, [(code, line)], "{error}");
        assert!(!classes.contains(NAVY, "Dockyard_code"));
    }
}

#[test]
fn a_library_that_cannot_be_used_stops_the_command() {
    let folder = Folder::new().with("a.stp", file("")).with("navy.xlsx", b"PK\x03\x04");
    folder.run("check a.stp --reference-data navy.xlsx").exits(1).says(&["navy.xlsx", "damaged"]);
    folder.run("check a.stp --reference-data navy.owl").exits(2).says(&["cannot read navy.owl"]);
}

#[test]
fn a_library_reads_the_same_however_it_was_saved() {
    let xml = RDF_XML.replace("Organization_identification_code", "Part_identification_code");
    let entity = |more: &str| xml.replace("]>", &format!("{more}\n]>")).into_bytes();
    let class = |name: &str| xml.replace("Dockyard_code", name);
    let in_encoding = |label: &str, letter: &[u8]| {
        let text = class("Kod_@").replace("ISO-8859-1", label);
        text.as_bytes().split(|&byte| byte == b'@').collect::<Vec<_>>().join(letter)
    };
    let triple = "<urn:plcs:rdl:navy#Dockyard_code> <http://www.w3.org/2000/01/rdf-schema#subClassOf> \
                  <urn:plcs:rdl:std#Part_identification_code> .";
    let libraries: [(&str, Vec<u8>); 12] = [
        ("Dockyard_code", entity("<!-- <!ENTITY std 'urn:old#'> -->")),
        ("Dockyard_code", entity("<!-- it's > 2 <!ENTITY e SYSTEM 'gone.xml'> ] -->")),
        ("Dockyard_code", entity("<!ENTITY std 'urn:second#'>")),
        ("Dockyard_code", xml.replace("xml:base=\"urn:plcs:rdl:navy\"", "xml:base = ''").into()),
        ("Dockyard_code", xml.replace("rdf:ID=\"Dock", "xml:base=\"\" rdf:ID=\"Dock").into()),
        ("Dockyard_code", format!("_:b a <urn:a:b> .\n{triple}").into()),
        ("Dockyard_code", format!("[] a <urn:a:b> .\n{triple}").into()),
        ("Quai n°2", triple.replace("Dockyard_code", "Quai%20n%C2%B02").into()),
        ("Odd%FF", triple.replace("Dockyard_code", "Odd%FF").into()),
        ("Kod_ł", in_encoding("ISO-8859-2", b"\xB3")),
        ("Kod_ж", in_encoding("windows-1251", b"\xE6")),
        ("Kod_ł", in_encoding("ISO-8859-2", "ł".as_bytes())),
    ];
    for (class, library) in libraries {
        // Only a class whose ancestors were all read is refused.
        Folder::new()
            .with("navy.owl", library)
            .pipe("expand - --reference-data navy.owl", organization(class, NAVY))
            .exits(1)
            .says(&["class-restriction"]);
    }
}

#[test]
fn a_syntax_or_an_encoding_that_is_not_read_is_named() {
    let cases: [(&[u8], &str); 5] = [
        (b"Prefix(:=<urn:a:b#>)\nOntology()", "functional"),
        (b"Ontology(\n)", "functional"),
        (b"Prefix: : <urn:a:b#>\nClass: A", "Manchester"),
        (b"<?xml version='1.0' encoding='EBCDIC-9'?><a b='\xE6'/>", "EBCDIC-9"),
        (b"<?xml version='1.0' encoding='Shift_JIS'?><a b='\xFF'/>", "not in Shift_JIS"),
    ];
    for (text, words) in cases {
        let error = ReferenceData::new().load_bytes(text).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn a_file_without_effect_is_named_and_so_is_a_library_that_is_not_loaded() {
    let folder = Folder::new().with("navy.owl", RDF_XML);
    let calls = organization("Regiment_code", "urn:plcs:rdl:army");
    folder
        .pipe("expand - --strict", &calls)
        .exits(0)
        .says(&["classes of urn:plcs:rdl:army were not checked"]);
    let idle = ["navy.owl: warning[unused-library]", "loads urn:plcs:rdl:navy"];
    folder.pipe("expand - -o a.stp --reference-data navy.owl", &calls).exits(0).says(&idle);
    folder.run("extract a.stp --reference-data navy.owl").exits(0).says(&idle);
    assert!(folder.run("check a.stp --reference-data navy.owl").out.contains(idle[0]));
    folder
        .pipe("expand - --strict --reference-data navy.owl", organization("Dockyard_code", NAVY))
        .exits(0);
}

#[test]
fn a_slip_from_a_standard_class_is_warned_of_in_any_library() {
    let run = Folder::new().pipe("expand -", organization("Organisation_name", NAVY));
    run.exits(0).says(&["did you mean `Organization_name`?", "1 warning"]);
}
