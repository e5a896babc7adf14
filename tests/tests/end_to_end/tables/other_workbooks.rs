//! xls, xlsb and ods workbooks: some that LibreOffice saved, and some that are written here.

use super::workbooks::{PART, RELATIONSHIP, archive, compound_file, run};
use super::{ASSETS, ORGANIZATIONS, PARTS, gives, part};
use crate::command::Folder;
use crate::graph::assert_same_graph;
use crate::samples::read;

#[test]
fn the_example_tables_give_one_graph_however_libreoffice_saves_them() {
    let folder = Folder::new()
        .with("rep_org.csv", ORGANIZATIONS)
        .with("rep_part.csv", PARTS)
        .with("ass_mgd_prod.csv", ASSETS);
    let clean = read(folder.run("expand rep_org.csv rep_part.csv ass_mgd_prod.csv").exits(0).out);
    let tables =
        ["representing_organization.csv", "representing_part.csv", "asset_managed_product.csv"];
    for locale in ["en", "de"] {
        for names in [&["fleet.xlsx"][..], &["fleet.xls"], &["fleet.ods"], &tables] {
            let copy = |folder: Folder, name: &&str| {
                let path =
                    format!("{}/fixtures/libreoffice/{locale}/{name}", env!("CARGO_MANIFEST_DIR"));
                folder.with(name, std::fs::read(path).unwrap())
            };
            let run = names
                .iter()
                .fold(Folder::new(), copy)
                .run(&format!("expand --strict {}", names.join(" ")));
            assert_same_graph(&read(run.exits(0).out), &clean);
        }
    }
}

fn ods(rows: &str) -> Vec<u8> {
    let headings: String = PART.split(',').map(|heading| text("", heading)).collect();
    let content = format!(
        r#"<o:document-content><o:body><o:spreadsheet><t:table t:name="rep_part">
        <t:table-row>{headings}</t:table-row>{rows}</t:table></o:spreadsheet></o:body></o:document-content>"#
    );
    archive([("content.xml".to_owned(), content)])
}

fn text(attributes: &str, text: &str) -> String {
    format!(r#"<t:table-cell o:value-type="string" {attributes}><x:p>{text}</x:p></t:table-cell>"#)
}

#[test]
fn an_ods_cell_is_what_it_shows_without_its_comment() {
    let number = |value, shown| {
        format!(
            r#"<t:table-cell o:value-type="float" o:value="{value}">
            <o:annotation><x:p>Check</x:p></o:annotation><x:p>{shown}</x:p></t:table-cell>"#
        )
    };
    let (merged, covered) = (
        text(r#"t:number-rows-spanned="2""#, "H"),
        text("", "Old").replace("table-cell", "covered-table-cell"),
    );
    let rows = [
        [number("7", "007"), merged, number("1.5", "1,5"), text("", "H")].concat(),
        [
            text("", r#"A<x:s x:c="2"/>&amp;<x:span>B</x:span>"#),
            covered,
            text(r#"t:number-columns-repeated="2""#, "H"),
        ]
        .concat(),
    ];
    let blank = r#"<t:table-row t:number-rows-repeated="1048000"><t:table-cell t:number-columns-repeated="16384"/></t:table-row>"#;
    let rows = rows.map(|cells| format!("<t:table-row>{cells}</t:table-row>")).concat() + blank;
    gives(run(ods(&rows)), &(part("007", "1.5") + &part("A  &B", "H")));
}

#[test]
fn repeats_count_against_the_limit() {
    let row = |rows: u32, cell: String| {
        ods(&format!(r#"<t:table-row t:number-rows-repeated="{rows}">{cell}</t:table-row>"#))
    };
    for bytes in [
        row(1_000_000, text(r#"t:number-columns-repeated="16000""#, "x")),
        row(300, text("", &"x".repeat(1 << 20))),
        row(1, text("", r#"x<x:s x:c="4000000000"/>"#)),
        xls_repeating(8000, 40_000),
    ] {
        run(bytes).exits(1).says(&["limit of 256 MiB"]);
    }
}

/// A workbook with one shared string of `length` letters in so many rows.
fn xls_repeating(length: u16, rows: u16) -> Vec<u8> {
    let record = |kind: u16, data: &[u8]| {
        [&kind.to_le_bytes(), &(data.len() as u16).to_le_bytes(), data].concat()
    };
    let (begin, end) = (record(0x809, &[0, 6, 5, 0]), record(0x0A, &[]));
    let string =
        [&[1, 0, 0, 0, 1, 0, 0, 0][..], &length.to_le_bytes(), &[0], &vec![b'x'; length.into()]]
            .concat();
    let globals = |start: u32| {
        let sheet = [&start.to_le_bytes()[..], &[0, 0, 1, 0, b'S']].concat();
        [begin.clone(), record(0x85, &sheet), record(0xFC, &string), end.clone()].concat()
    };
    let cells = (0..rows).flat_map(|row| record(0xFD, &[&row.to_le_bytes()[..], &[0; 8]].concat()));
    compound_file(
        "Workbook",
        &[globals(globals(0).len() as u32), begin.clone(), cells.collect(), end.clone()].concat(),
    )
}

#[test]
fn an_xlsb_number_has_its_format() {
    let record = |kind: u16, data: &[u8]| {
        let kind =
            if kind < 128 { vec![kind as u8] } else { vec![kind as u8 | 0x80, (kind >> 7) as u8] };
        [&kind[..], &[data.len() as u8], data].concat()
    };
    let words =
        |words: &[u32]| words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<u8>>();
    let string = |text: &str| {
        [words(&[text.len() as u32]), text.encode_utf16().flat_map(u16::to_le_bytes).collect()]
            .concat()
    };
    let row = |number| record(0, &words(&[number, 0, 0, 0, 0]));
    let texts = |first: u32, cells: &str| {
        let cell = |(column, text)| record(6, &[words(&[column, 0]), string(text)].concat());
        (first..).zip(cells.split(',')).flat_map(cell).collect::<Vec<u8>>()
    };
    let seven = record(5, &[words(&[0, 1]), 7f64.to_le_bytes().to_vec()].concat());
    let sheet = [
        record(129, &[]),
        record(148, &words(&[0, 1, 0, 3])),
        record(145, &[]),
        row(0),
        texts(0, PART),
        row(1),
        seven,
        texts(1, "H,A,H"),
        record(146, &[]),
        record(130, &[]),
    ];
    let styles = [
        record(615, &words(&[1])),
        record(44, &[vec![164, 0], string("000")].concat()),
        record(616, &[]),
        record(617, &words(&[2])),
        record(47, &[0; 16]),
        record(47, &words(&[164 << 16, 0, 0, 0])),
        record(618, &[]),
    ];
    let entry = [words(&[0, 1]), string("r1"), string("rep_part")].concat();
    let workbook = [
        record(131, &[]),
        record(143, &[]),
        record(156, &entry),
        record(144, &[]),
        record(132, &[]),
    ];
    let links = |id, kind, target| {
        format!(r#"<Relationships><Relationship Id="{id}" Type="{RELATIONSHIP}/{kind}" Target="{target}"/></Relationships>"#).into_bytes()
    };
    let parts = [
        ("_rels/.rels", links("r", "officeDocument", "xl/workbook.bin")),
        ("xl/_rels/workbook.bin.rels", links("r1", "worksheet", "worksheets/sheet1.bin")),
        ("xl/workbook.bin", workbook.concat()),
        ("xl/styles.bin", styles.concat()),
        ("xl/worksheets/sheet1.bin", sheet.concat()),
    ];
    gives(run(archive(parts.map(|(name, bytes)| (name.to_owned(), bytes)))), &part("007", "A"));
}
