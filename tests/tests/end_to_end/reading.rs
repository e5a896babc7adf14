//! Part 21 as the standard allows it, as exporters write it, and as it arrives damaged.

use crate::graph::text;
use crate::samples::{file, open, read};
use plcs_core::{Checker, Code, DataSet, Finding};

const PAIR: &str = "#1=ORGANIZATION($,'A');\n#2=IDENTIFICATION_ASSIGNMENT('x','r',$,(#1));";

/// The instances of a data set, as they are written.
pub fn body(data: &DataSet) -> String {
    let text = text(data);
    text.lines().filter(|line| line.starts_with('#')).collect::<Vec<_>>().join("\n")
}

pub fn findings(file: impl AsRef<[u8]>) -> Vec<Finding> {
    Checker::new().check(file).report().findings().to_vec()
}

/// The one finding of a file.
#[track_caller]
pub fn only(file: impl AsRef<[u8]>) -> Finding {
    let [only] = findings(file).try_into().unwrap_or_else(|all| panic!("not one: {all:#?}"));
    only
}

fn warnings(data: &DataSet) -> Vec<Code> {
    data.warnings().iter().map(Finding::code).collect()
}

/// A file whose one string has these bytes.
fn with_string(token: &[u8]) -> Vec<u8> {
    let file = file("#1=ORGANIZATION($,'@');");
    let (before, after) = file.split_once('@').unwrap();
    [before.as_bytes(), token, after.as_bytes()].concat()
}

#[test]
fn strings_are_decoded() {
    use Code::{Encoding, LetterCase, LooseEscape};
    let cases: &[(&[u8], &str, &[Code])] = &[
        (b"", "", &[]),
        (b"''''it''s", "''it's", &[]),
        (b"/* #1=; ENDSEC; */", "/* #1=; ENDSEC; */", &[]),
        (b"one\r\n word", "one word", &[]),
        (br"a\\b\\X\\41", r"a\b\X\41", &[]),
        (br"\X\E9\X\0A", "é\n", &[]),
        (br"\S\D\S\\\S\'4", "ÄÜ§4", &[]),
        (br"\S\'", "§", &[]),
        (br"\S\'''s", "§'s", &[]),
        (br"\PB\\S\9\PC\\S\&\PD\\S\=\PE\\S\P\PF\\S\G", "šĤŊа\u{627}", &[]),
        (br"\PG\\S\a\PH\\S\`\PI\\S\p\PA\\S\p", "α\u{5d0}ğð", &[]),
        (br"\X2\03B103B2\X0\-\X4\0001F6810000004B\X0\", "αβ-🚁K", &[]),
        (br"page\F\line\N\", "pageline", &[]),
        (br"\X2\00fc\X0\\x2\00FC\x0\", "üü", &[LetterCase]),
        (br"\X2\D83DDE81\X0\", "🚁", &[LooseEscape]),
        (br"\S\''4", "§4", &[LooseEscape]),
        (br"E:\x2\Spares\", r"E:\x2\Spares\", &[LooseEscape]),
        (br"E:\F\N\list \X2\00FC\X0\", r"E:\F\N\list ü", &[LooseEscape]),
        (b"a\tb", "a\tb", &[Encoding]),
        ("Ærø 🚁".as_bytes(), "Ærø 🚁", &[Encoding]),
        (b"\xC6r\xF8 \x80", "Ærø €", &[Encoding]),
        // The first two bytes outside ASCII would pass for UTF-8.
        (b"CAF\xC9\xBB \xAB", "CAFÉ» «", &[Encoding]),
    ];
    for &(token, meaning, codes) in cases {
        let data = read(with_string(token));
        let name = data.instance(1).unwrap().get("name").unwrap().as_text();
        assert_eq!(
            (name, &warnings(&data)[..]),
            (Some(meaning), codes),
            "{}",
            token.escape_ascii()
        );
    }
}

#[test]
fn a_code_page_ends_with_its_string() {
    let data = open(r"#1=ORGANIZATION('\PE\\S\P','\S\P');");
    assert_eq!(body(&data), r"#1=ORGANIZATION('\X2\0430\X0\','\X2\00D0\X0\');");
}

#[test]
fn a_damaged_escape_is_an_error() {
    for token in [
        r"\X2\00F\X0\",
        r"\X2\00FC",
        r"\X2\D83D\X0\",
        r"\X2\D83D\X0\é\X2\DE81\X0\",
        r"\X2\DE81\X0\",
        r"\X4\00110000\X0\",
        r"\PC\\S\%",
    ] {
        let errors: Vec<_> = findings(with_string(token.as_bytes()));
        let errors: Vec<_> = errors.iter().map(|e| (e.code(), e.instance(), e.line())).collect();
        assert_eq!(errors, [(Code::Syntax, Some(1), Some(8))], "{token}");
    }
}

#[test]
fn values_are_written_again_as_they_were_meant() {
    use Code::{LetterCase, LooseReal, Unsupported, UserDefined};
    let cases: &[(&str, &str, &[Code])] = &[
        (
            "#007 = /**/ CALENDAR_DATE\\N\\(+2024,\t02,/***/09)\u{c};",
            "#7=CALENDAR_DATE(2024,2,9);",
            &[],
        ),
        ("#1=DIRECTION('d',(+1.50E+02,-0.0));", "#1=DIRECTION('d',(150.,-0.));", &[]),
        (
            "#1=DIRECTION('d',(2e-9,.5,-1E3));",
            "#1=DIRECTION('d',(2.E-9,0.5,-1000.));",
            &[LooseReal],
        ),
        ("#1=DIRECTION('d',(1,0));", "#1=DIRECTION('d',(1.,0.));", &[LooseReal]),
        ("#1=Time_Offset(0,$,.exact.);", "#1=TIME_OFFSET(0,$,.EXACT.);", &[LetterCase]),
        (
            "#1=(UNIT('m',.T.) LENGTH_UNIT());",
            "#1=(LENGTH_UNIT()UNIT('m',.T.));",
            &[Code::LooseStructure],
        ),
        (
            "#9=VALUE_WITH_UNIT(#3,ANY_NUMBER_VALUE(9007199254740993));#3=UNIT('u',.F.);",
            "#9=VALUE_WITH_UNIT(#3,ANY_NUMBER_VALUE(9007199254740993));\n#3=UNIT('u',.F.);",
            &[],
        ),
        (
            "#1=!NOTE(\"1\\N\\f0\",((),(#1,$)),*,!T(U((#2))),.A_1.);#2=!MORE();",
            "#1=!NOTE(\"1F0\",((),(#1,$)),*,!T(U((#2))),.A_1.);\n#2=!MORE();",
            &[UserDefined],
        ),
        (
            "#2=&SCOPE #1=ORGANIZATION($,'A'); ENDSCOPE /#1/ IDENTIFICATION_ASSIGNMENT('x','r',$,(#1));",
            PAIR,
            &[Unsupported],
        ),
    ];
    for &(given, written, codes) in cases {
        let data = open(given);
        assert_eq!((&*body(&data), &warnings(&data)[..]), (written, codes), "{given}");
    }
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let clean = file(PAIR);
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        mark.encode_utf16().chain(clean.encode_utf16()).flat_map(bytes).collect()
    };
    let schema = "'AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM_LF'";
    let cases: Vec<(Vec<u8>, &[Code])> = vec![
        (clean.replace('\n', "\r\n").into(), &[]),
        (clean.replace('\n', "\r").into(), &[]),
        (clean.replace('\n', "").into(), &[]),
        (format!("\n/* made by */ {clean}/* the end */\n\n").into(), &[]),
        (clean.replace("#2=", "ENDSEC;DATA;#2=").into(), &[Code::LooseStructure]),
        (clean.replace("_LF'", "_LF { 1 0 10303 439 1 1 1 }'").into(), &[]),
        (clean.replace(schema, &schema.to_lowercase()).into(), &[]),
        (format!("\u{feff}{clean}").into(), &[Code::ByteOrderMark]),
        (utf16("\u{feff}", u16::to_le_bytes), &[Code::Encoding]),
        (utf16("\u{feff}", u16::to_be_bytes), &[Code::Encoding]),
        (utf16("", u16::to_le_bytes), &[Code::Encoding]),
        (utf16("", u16::to_be_bytes), &[Code::Encoding]),
        (clean.replace("ENDSEC", "EndSec").replace("DATA", "data").into(), &[Code::LetterCase]),
        (format!("{clean}\u{1a}\0\0").into(), &[Code::LooseHeader]),
        (clean.replace("('')", "$").into(), &[Code::LooseHeader]),
        (clean.replace(&format!("({schema})"), schema).into(), &[Code::LooseHeader]),
        (clean.replace("FILE_DESCRIPTION((''),'2;1');", "").into(), &[Code::LooseHeader]),
    ];
    for (bytes, codes) in cases {
        let data = read(&bytes);
        assert_eq!(
            (&*body(&data), &warnings(&data)[..]),
            (PAIR, codes),
            "{}",
            bytes.escape_ascii()
        );
    }
}

#[test]
fn edition_3_may_have_utf8_but_no_anchors() {
    let third = file("#1=ORGANIZATION($,'Ærø');").replace("(''),'2;1'", "('Å'),'4;1'");
    assert_eq!(warnings(&read(&third)), []);
    for (from, to, name) in [
        ("DATA;", "ANCHOR;<a>=#1;ENDSEC;DATA;", "ANCHOR"),
        ("DATA;", "REFERENCE;#2=<other.stp#a>;ENDSEC;DATA;", "REFERENCE"),
        ("END-ISO-10303-21;", "END-ISO-10303-21;SIGNATURE abcd ENDSEC;", "SIGNATURE"),
        ("$,'Æ", "@2,'Æ", "value instance"),
        ("$,'Æ", "<other.stp#a>,'Æ", "resource"),
        ("$,'Æ", "#PI,'Æ", "constant"),
    ] {
        let finding = only(third.replace(from, to));
        assert!(finding.is_error() && finding.code() == Code::Unsupported, "{finding}");
        assert!(finding.message().contains(name), "{finding}");
    }
}

#[test]
fn another_kind_of_file_gets_one_message_that_names_it() {
    let other = file("#1=PRODUCT('a' 'b');").replace("AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM", "CAR");
    let cases: [(&[u8], Code, &str); 10] = [
        (b"", Code::WrongFormat, "empty"),
        (b"PK\x03\x04\x14\0", Code::WrongFormat, "zip"),
        (b"\x1F\x8B\x08", Code::WrongFormat, "gzip"),
        (b"%PDF-1.7", Code::WrongFormat, "PDF"),
        (b"\xEF\xBB\xBF<?xml version='1.0'?><a/>", Code::WrongFormat, "XML"),
        (b"\xFF\xFE<\0a\0/\0>\0", Code::WrongFormat, "XML"),
        (b"/representing_part(part_id='1')/", Code::WrongFormat, "calls"),
        (b"\xFF\xFE\0\0I\0\0\0", Code::Encoding, "UTF-32"),
        (b"\xFF\xFEI\0S", Code::Encoding, "damaged"),
        (other.as_bytes(), Code::OtherSchema, "CAR_LF"),
    ];
    for (bytes, code, word) in cases {
        let finding = only(bytes);
        assert!(finding.code() == code && finding.message().contains(word), "{finding}");
    }
    assert_eq!(only(other.replace("FILE_NAME(", "FILE_NAME(,")).code(), Code::OtherSchema);
}

#[test]
fn reading_goes_on_at_the_next_instance_after_a_fault() {
    for (fault, position, words) in [
        ("#1=ORGANIZATION($,'A')", (9, 1), "expected `;`"),
        ("#1=ORGANIZATION($ 'A');", (8, 19), "expected `,` or `)`"),
        ("#1=ORGANIZATION($,'A',);", (8, 23), "expected a value"),
        ("#1 ORGANIZATION($,'A');", (8, 4), "expected `=`"),
        ("#1=ORGANIZATION($,DEPOT);", (8, 19), "between apostrophes"),
        ("#1=ORGANIZATION($,\"Depot\");", (8, 22), "between apostrophes"),
        ("#1=ORGANIZATION($,‘A’);", (8, 19), "typographic"),
        ("#1=ORGANIZATION($,\u{a0}'A');", (8, 19), "no-break space"),
        ("#1=ORGANIZATION($,'O'Neil');", (8, 22), "written twice"),
        ("#1=ORGANIZATION($,'A);", (9, 31), "line 8 may lack a closing apostrophe"),
        ("#1=ORGANIZATION($,/* 'A');", (8, 19), "no `*/`"),
        ("#1=ORGANIZATION(/* å */ $ $); /*\n#3=PART(); */", (8, 27), "found `$);"),
    ] {
        let all = findings(file(&format!(
            "{fault}\n#2=IDENTIFICATION_ASSIGNMENT('x','r',$,(#1));\n#4=ORGANIZATION($,$);"
        )));
        let found: Vec<_> =
            all.iter().map(|finding| (finding.code(), finding.instance())).collect();
        assert_eq!(found, [(Code::Syntax, Some(1)), (Code::MissingValue, Some(4))], "{all:#?}");
        assert!(all[0].to_string().contains(words), "{}", all[0]);
        assert_eq!(all[0].line().zip(all[0].column()), Some(position), "{}", all[0]);
    }
}

#[test]
fn a_file_that_lacks_a_part_says_which() {
    let clean = file(PAIR);
    for (damaged, words) in [
        (clean.replacen("ENDSEC;", "", 1), "no ENDSEC comes before DATA"),
        (clean.replace("DATA;", ""), "`DATA;` before the instances"),
        (clean.replace("ENDSEC;\nEND-", "END-"), "an instance or ENDSEC"),
        (clean.replace("HEADER;", ""), "expected HEADER"),
        (clean.replace(&format!("DATA;\n{PAIR}\nENDSEC;"), ""), "no DATA section"),
        (clean.replace("#2=", "rubbish\n#2="), "found `rubbish`"),
        (clean.repeat(2), "two files"),
    ] {
        let finding = only(damaged);
        assert!(finding.code() == Code::Syntax && finding.message().contains(words), "{finding}");
    }
}

#[test]
fn the_header_is_read_and_kept() {
    let given = "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('Spares','\\X2\\00C5\\X0\\'),'3;1');\n\
        FILE_NAME('a.stp','2024-05-06T07:08:09+02:00',('Ann','Bo'),('Depot'),'P 1','S 2','Cy');\n\
        FILE_SCHEMA(('AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM_LF'));\n\
        SECTION_LANGUAGE('one','eng');\n!OURS(1,#1,(#7));\nENDSEC;\n\
        DATA('one',('AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM_LF'));\n#2=ORGANIZATION($,'B');\nENDSEC;\n\
        DATA('two',('AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM_LF'));\n#1=ORGANIZATION($,'A');\nENDSEC;\n\
        END-ISO-10303-21;\n";
    let mut data = read(given);
    assert_eq!(text(&data), given);
    let header = data.header_mut();
    assert_eq!(header.description, ["Spares", "Å"]);
    assert_eq!((&*header.name, &*header.authorization), ("a.stp", "Cy"));
    assert_eq!((&*header.preprocessor_version, &*header.originating_system), ("P 1", "S 2"));
    assert_eq!(header.time_stamp.as_deref(), Some("2024-05-06T07:08:09+02:00"));

    header.author = vec!["O'Neil');\nENDSEC;".to_owned()];
    assert_eq!(read(text(&data)).header(), data.header());
}

#[test]
fn a_loose_header_is_written_as_the_standard_asks() {
    let loose = file(PAIR).replace("(''),(''),'','',''", "$,(),$,7");
    let line = "FILE_NAME('','1970-01-01T00:00:00',(''),(''),'','7','');";
    assert_eq!(text(&read(loose)).lines().nth(3), Some(line));
}
