//! xlsx workbooks, written here from a short notation.

use super::{gives, moment, organization, part};
use crate::command::{Folder, Run};
use std::io::{Cursor, Write};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

pub const PART: &str = "part_id,part_org_id,part_vn_id,part_vn_org_id";
pub const RELATIONSHIP: &str =
    "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

#[derive(Default)]
struct Book {
    properties: &'static str,
    calculation: &'static str,
    /// The attributes and the XML of each.
    sheets: Vec<(String, String)>,
    shared: String,
    /// More entries of the list of sheets.
    leftovers: &'static str,
}

impl Book {
    fn sheet(self, name: &str, rows: &str) -> Self {
        self.sheet_with(name, "", rows, "")
    }

    /// A cell is text unless it starts with `#` (a number), `0#` (one in the format `000`), `@` (a date), `~` (an ISO date), `%` (a percentage),
    /// `!` (an error), `=` (a formula, perhaps with `=` and its result) or `&` (the shared string).
    fn sheet_with(mut self, name: &str, attributes: &str, rows: &str, merged: &str) -> Self {
        let cell = |cell: &str| match cell.split_at(cell.len().min(1)) {
            ("", _) => "<c/>".to_owned(),
            ("#", value) => format!("<c><v>{value}</v></c>"),
            ("0", rest) if rest.starts_with('#') => {
                format!(r#"<c s="2"><v>{}</v></c>"#, &rest[1..])
            }
            ("@", value) => format!(r#"<c s="1"><v>{value}</v></c>"#),
            ("!", error) => format!(r#"<c t="e"><v>{error}</v></c>"#),
            ("=", rest) => {
                let (formula, result) = rest.split_once('=').unwrap_or((rest, ""));
                format!("<c><f>{formula}</f><v>{result}</v></c>")
            }
            ("%", value) => format!(r#"<c s="3"><v>{value}</v></c>"#),
            ("~", iso) => format!(r#"<c t="d" s="1"><v>{iso}</v></c>"#),
            ("&", _) => r#"<c t="s"><v>0</v></c>"#.to_owned(),
            _ => format!(r#"<c t="inlineStr"><is><t>{cell}</t></is></c>"#),
        };
        let row =
            |row: &str| format!("<row>{}</row>", row.split(',').map(cell).collect::<String>());
        let rows: String = rows.lines().map(row).collect();
        let merged: String =
            merged.split_whitespace().map(|at| format!(r#"<mergeCell ref="{at}"/>"#)).collect();
        let xml = format!(
            "<worksheet><sheetData>{rows}</sheetData><mergeCells>{merged}</mergeCells></worksheet>"
        );
        self.sheets.push((format!(r#"name="{name}" {attributes}"#), xml));
        self
    }

    fn bytes(&self) -> Vec<u8> {
        let (mut entries, mut links, mut parts) = (String::new(), String::new(), Vec::new());
        for (at, (attributes, xml)) in self.sheets.iter().enumerate() {
            entries += &format!(r#"<sheet {attributes} r:id="r{at}"/>"#);
            links += &format!(
                r#"<Relationship Id="r{at}" Type="{RELATIONSHIP}/worksheet" Target="worksheets/{at}.xml"/>"#
            );
            parts.push((format!("xl/worksheets/{at}.xml"), xml.clone()));
        }
        let root = format!(
            r#"<Relationship Id="r" Type="{RELATIONSHIP}/officeDocument" Target="xl/workbook.xml"/>"#
        );
        let styles = r#"<styleSheet><numFmts><numFmt numFmtId="164" formatCode="000"/></numFmts>
            <cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="164"/><xf numFmtId="9"/></cellXfs></styleSheet>"#;
        let fixed = [
            ("_rels/.rels", format!("<Relationships>{root}</Relationships>")),
            ("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>")),
            (
                "xl/workbook.xml",
                format!(
                    "<workbook><workbookPr {}/><sheets>{entries}{}</sheets><calcPr {}/></workbook>",
                    self.properties, self.leftovers, self.calculation
                ),
            ),
            ("xl/sharedStrings.xml", format!("<sst><si><t>{}</t></si></sst>", self.shared)),
            ("xl/styles.xml", styles.to_owned()),
        ];
        archive(parts.into_iter().chain(fixed.map(|(name, xml)| (name.to_owned(), xml))))
    }

    fn run(&self) -> Run {
        run(self.bytes())
    }
}

pub fn archive(parts: impl IntoIterator<Item = (String, impl AsRef<[u8]>)>) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, xml) in parts {
        zip.start_file(
            name,
            SimpleFileOptions::default().compression_method(CompressionMethod::Stored),
        )
        .unwrap();
        zip.write_all(xml.as_ref()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

pub fn compound_file(name: &str, stream: &[u8]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream(name).unwrap().write_all(stream).unwrap();
    file.into_inner().into_inner()
}

pub fn run(bytes: impl AsRef<[u8]>) -> Run {
    Folder::new().with("book.xlsx", bytes).run("expand book.xlsx")
}

#[test]
fn numbers_in_text_columns_are_what_the_sheet_shows() {
    let book =
        Book::default().sheet("Representing part", &format!("{PART}\n#7,H,#1.5,H\n0#7,H,007,H"));
    let calls = part("7", "1.5") + &part("007", "007");
    gives(book.run(), &calls);
    gives(Folder::new().pipe("expand -", book.bytes()), &calls);
}

#[test]
fn dates_count_from_the_workbook_s_own_epoch() {
    let rows = "date,sense,hour_offset\n@39406.597222222219,exact,#0\n@39406,exact,#0";
    let calls = |date| {
        moment(date, "hour=14, minute=20, second=0, sense=exact, hour_offset=0")
            + &moment(date, "hour=0, minute=0, second=0, sense=exact, hour_offset=0")
    };
    gives(Book::default().sheet("rep_date_time", rows).run(), &calls([2007, 11, 20]));
    let book = Book { properties: r#"date1904="1""#, ..Book::default() };
    gives(book.sheet("rep_date_time", rows).run(), &calls([2011, 11, 21]));

    let apart = "date,time,sense,hour_offset\n@39406,@0.597222222219,exact,#0\n@39406,@0,exact,#0";
    gives(Book::default().sheet("rep_date_time", apart).run(), &calls([2007, 11, 20]));
}

#[test]
fn only_sheets_with_tables_are_read_and_the_others_are_named() {
    let rows = |name| format!("org_id,org_id_class_name\n{name},Organization_name");
    let book = Book::default()
        .sheet("Notes", "Kept by the depot")
        .sheet("Blank", "")
        .sheet("Totals", "name,count\nA,#1")
        .sheet_with("rep_org (2)", r#"state="hidden""#, &rows("Old"), "")
        .sheet("rep_org", &rows("New"));
    let run = book.run().says(&["sheet Totals: warning", "since it is hidden", "2 warnings"]);
    gives(run, &organization("New"));
    let book = book.sheet("Owners", &rows("Own"));
    let run = book.run().says(&["sheet Owners: read as representing_organization"]);
    gives(run, &(organization("New") + &organization("Own")));
    book.sheet("Sheet9", "org_id,org_id_ecl_id\nLost,urn:a")
        .run()
        .exits(1)
        .says(&["sheet Sheet9: error[unknown-template]"]);
    Book::default().sheet("Notes", "a").sheet("More", "b").run().exits(1).says(&["no sheet holds"]);
}

#[test]
fn a_name_that_excel_has_cut_short_still_names_the_template() {
    let book = Book::default().sheet("MoDAvDEXmessage_geographical_ch", "msg_identifier\nM");
    book.run().exits(1).says(&["which MoDAvDEXmessage_geographical_change needs"]);
}

#[test]
fn a_cell_that_is_merged_downwards_is_in_each_of_its_rows() {
    let rows = format!("Parts\n{PART}\nP,H,A,H\nQ,,B,H");
    let book = Book::default().sheet_with("rep_part", "", &rows, "A1:D1 B3:B9");
    gives(book.run(), &(part("P", "A") + &part("Q", "B")));
}

#[test]
fn an_old_value_under_a_merged_cell_is_not_read() {
    let rows = format!("{PART}\nP,H,A,H\nQ,Former,B,H\n,Former");
    gives(
        Book::default().sheet_with("rep_part", "", &rows, "B2:B4").run(),
        &(part("P", "A") + &part("Q", "B")),
    );
    let rows = format!("{PART}\nP,,A,H\nQ,Former,B,H");
    Book::default()
        .sheet_with("rep_part", "", &rows, "B2:B3")
        .run()
        .exits(1)
        .says(&["row 3", "part_org_id"]);
}

#[test]
fn zeros_are_no_results_if_all_formulas_have_them_and_await_recalculation() {
    let book = |calculation, second: &str| {
        let rows = format!("{PART}\nP,H,=X1=0,H\nQ,H,=X2={second},H");
        Book { calculation, ..Book::default() }.sheet("rep_part", &rows).run()
    };
    let stale = r#"fullCalcOnLoad="1""#;
    book(stale, "0").exits(1).says(&["the cell has a formula", "2 errors"]);
    gives(book(stale, "2"), &(part("P", "0") + &part("Q", "2")));
    gives(book("", "0"), &(part("P", "0") + &part("Q", "0")));
}

#[test]
fn every_bad_cell_is_named_by_sheet_row_and_column() {
    let rows = format!("{PART}\n!#N/A,=A1,@39406,H\n\n#12345678901234567,H,A,");
    Book::default().sheet_with("rep_part", "", &rows, "C4:D4").run().exits(1).says(&[
        "book.xlsx, sheet rep_part, row 2, column A (part_id): error[wrong-type]: the cell holds the spreadsheet error #N/A",
        "row 2, column B (part_org_id): error[wrong-type]: the cell has a formula",
        "row 2, column C (part_vn_id): error[wrong-type]: the spreadsheet has made this cell a date",
        "row 4, column A (part_id): error[wrong-type]: text is needed",
        "row 4, column D (part_vn_org_id): error[wrong-type]: the cell is merged",
        "5 errors",
    ]);
}

#[test]
fn a_workbook_past_the_limit_is_refused() {
    let claiming = |size: u32| {
        let mut bytes = Book::default().sheet("rep_part", PART).bytes();
        let entry = bytes.windows(4).position(|window| window == b"PK\x01\x02").unwrap();
        bytes[entry + 24..entry + 28].copy_from_slice(&size.to_le_bytes());
        run(bytes).exits(1)
    };
    claiming(257 << 20).says(&["limit of 256 MiB"]);
    claiming(10).says(&["damaged"]);

    let book = Book { shared: "x".repeat(1 << 20), ..Book::default() };
    book.sheet("rep_part", &"&,".repeat(257)).run().exits(1).says(&["limit of 256 MiB"]);
}

#[test]
fn other_kinds_of_file_are_refused_by_name() {
    let holding = |name: &str| archive([(name.to_owned(), String::new())]);
    for (bytes, name) in [
        (compound_file("EncryptedPackage", b""), "password"),
        (compound_file("WordDocument", b""), "Office file, not a workbook"),
        (holding("content.xml"), "OpenDocument file of another kind"),
        (holding("parts.csv"), "a zip archive"),
        (b"<html><table>".to_vec(), "HTML"),
        (Book::default().bytes()[..200].to_vec(), "cut off"),
    ] {
        run(bytes).exits(1).says(&[name]);
    }
}

#[test]
fn an_iso_date_cell_is_a_date_cell() {
    let sheet = |rows: &str| {
        Book::default()
            .sheet("rep_date_time", &format!("date,time,sense,hour_offset\n{rows},exact,#0"))
            .run()
    };
    let calls = moment([2024, 3, 5], "hour=9, minute=0, second=0, sense=exact, hour_offset=0");
    for rows in [
        "~2024-03-05,~08:59:59.99999999999840000",
        "~2024-03-05T09:00:00.000Z,",
        "@45356.375,@45356.375",
    ] {
        gives(sheet(rows), &calls);
    }
    sheet("@45356.375,@45357.375").exits(1).says(&["different days", "1 error;"]);
    let book = Book::default().sheet("rep_part", &format!("{PART}\n~2024-03-05,H,A,H"));
    book.run().exits(1).says(&["has made this cell a date"]);
}

#[test]
fn what_excel_overlooks_is_no_damage() {
    let leftovers = r#"<sheet name="Module1" state="veryHidden" r:id=""/>"#;
    let mut bytes = Book { leftovers, ..Book::default() }
        .sheet("rep_part", &format!("{PART}\nP,H,A,H"))
        .bytes();
    // The time in the first part's own header.
    bytes[10] ^= 1;
    gives(run(bytes), &part("P", "A"));
}

#[test]
fn a_table_of_classes_may_be_a_workbook() {
    let rows =
        |class| format!("Our classes\nParent,Class\nOrganization_identification_code,{class}");
    let expand = |class| {
        let book = Book::default().sheet("Notes", "By the navy").sheet("Codes", &rows(class));
        let calls = "/rep_org(org_id='D', org_id_class_name='Yard_code', org_id_ecl_id='urn:plcs:rdl:navy')/";
        Folder::new()
            .with("navy.xlsx", book.bytes())
            .pipe("expand - --strict --reference-data navy.xlsx", calls)
    };
    expand("Yard_code").exits(0);
    expand("Yard_kode").exits(1).says(&["did you mean `Yard_kode`?"]);
    expand("!#N/A").exits(1).says(&["navy.xlsx:Codes:3:2", "#N/A"]);
}

#[test]
fn a_percentage_is_what_the_sheet_shows_where_the_unit_is_percent() {
    let book = Book::default().sheet(
        "rep_quantity",
        "value,unit_class_name,si_unit\n%0.07,Percent,false\n%0.5,Count,false",
    );
    let out = book.run().exits(0).out;
    assert!(out.contains("VALUE(7.)") && out.contains("VALUE(0.5)"), "{out}");
}

#[test]
fn a_workbook_is_not_replaced_by_an_exchange_file() {
    let folder = Folder::new().with("book.xlsx", "kept");
    folder.pipe("expand - -o book.xlsx", organization("A")).exits(2);
    assert_eq!(folder.read("book.xlsx"), "kept");
}
