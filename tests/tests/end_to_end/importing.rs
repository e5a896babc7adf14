//! `plcs import`. That its output compiles and gives the right graphs is for `.ci/checks/reimport.sh`.

use crate::command::{Folder, Run};
use crate::samples::{self, seeded};
use plcs_core::ap239::{Location, MeasureValue, NumericalItemWithUnit, ProductVersion, Unit};
use plcs_core::prelude::*;
use plcs_templates::uk_defence::product;
use proptest::prelude::*;

const MOORING: &str = include_str!("../../imports/mooring.txt");
const HOSTILE: &str = include_str!("../../imports/hostile.txt");

fn import(page: impl AsRef<[u8]>) -> Run {
    Folder::new().pipe("import -", page)
}

/// The sample page with one piece of it replaced.
#[track_caller]
fn changed(from: &str, to: &str) -> Run {
    assert!(MOORING.contains(from), "{from}");
    import(MOORING.replacen(from, to, 1)).exits(0)
}

/// Asserts that the source has each of `parts`, wherever its lines and comments break.
#[track_caller]
fn has(run: &Run, parts: &[&str]) {
    let words: Vec<&str> = run.out.split_whitespace().filter(|&word| word != "//").collect();
    for part in parts {
        assert!(words.join(" ").contains(part), "no `{part}` in:\n{}", run.out);
    }
}

#[test]
fn a_page_is_carried_over_whole() {
    let folder = Folder::new().with("page.txt", MOORING);
    let run = folder.run("import page.txt").exits(0).says(&["wrote mooring; 0 warnings"]);
    has(
        &run,
        &[
            "use plcs_templates::oasis::{ assigning_descriptor, assigning_identification,",
            "/// Ties a vessel up at a berth. /// /// The berth is made by the call. #[plcs_template(",
            r#"short_name = "moor", context = "Harbour", revision = "1.3", status = "published""#,
            r#"name = "One stay per berth", key(berth_id, vessel, r#type, harbour), instance = berth"#,
            r#"/// What the berth is called. #[param(name = "Berth_ID", example = "B1")] berth_id: Text,"#,
            r#"#[param(default = "Port Ellen")] harbour: Text,"#,
            r#"subclass_of = "Mooring_role", subclass_of = "Lay_up_role" )] r#type: ClassName,"#,
            "minute: Option<MinuteInHour>, ) {",
            "/// The berth. #[reference] let berth = Location { ..IGNORE };",
            "location_for_assignment: berth, description: None, ..IGNORE",
            "let master: Ref<Organization> = asg_id.org;",
            "if let Some(year) = year { assigning_time {",
            "month: 5, day: 4, hour: 0, minute, sense: OffsetOrientation::Exact,",
        ],
    );
    assert_eq!(folder.run("import page.txt -o out.rs").exits(0).out, "");
    assert_eq!(folder.read("out.rs"), run.out);
}

#[test]
fn a_page_reads_the_same_however_it_is_saved_or_ordered() {
    let clean = import(MOORING).out;
    let (head, rest) = MOORING.split_at(MOORING.find("Input parameters").unwrap());
    let (lists, path) = rest.split_at(rest.find("Instantiation path").unwrap());
    let utf16 = format!("\u{FEFF}{MOORING}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let texts = [
        MOORING.replace('\n', "\r\n"),
        MOORING.replace('\n', "\r"),
        MOORING
            .replace("    ", "\u{A0}\u{A0} ")
            .replace(" = ", "\u{A0}=\u{A0}")
            .replace(" (", "\u{A0}("),
        MOORING.replace('\n', " \n\n"),
        MOORING.replace('—', "-"),
        MOORING.replace("Input parameters\n", "").replace("Uniqueness constraints\n", ""),
        format!("Home > Templates\nInstantiation path\n{MOORING}"),
        format!("{head}{path}{lists}"),
    ];
    for page in texts.map(String::into_bytes).into_iter().chain([utf16]) {
        let run = import(&page).exits(0).says(&["0 warnings"]);
        assert_eq!(run.out, clean, "{}", String::from_utf8_lossy(&page));
    }
}

#[test]
fn what_looks_wrong_gets_a_warning_and_a_comment() {
    let cases = [
        ("%^master =", "%^boss =", 35, "`master` is declared, but the path never binds it"),
        ("/asg_id(", "/asg_idd(", 52, "the catalogue has no template `asg_idd`"),
        ("org_id=@harbour", "org=@harbour", 56, "has no parameter `org`"),
        ("org_id=@harbour", "org_id=@harbor", 56, "does not declare `harbor`"),
        ("org_id=@harbour", "org_id='x'", 15, "the path never uses `harbour`"),
        ("org_id=@harbour", "org_id='@harbour'", 56, "is read as `@harbour`"),
        ("items=^berth", "items=^birth", 53, "the path never binds ^birth"),
        ("fication.org%", "fication.orgs%", 57, "has no reference `orgs`"),
        ("month='5'", "month='May'", 64, "expected a whole number"),
        ("month='5'", "month='5, day='", 64, "garbled"),
        ("Location.name", "Location.nome", 49, "Location has no attribute `nome`"),
        ("= Location%", "= Locale%", 48, "the schema has no entity `Locale`"),
        ("(year_number)", "(year_numbre)", 27, "the schema has no type `year_numbre`"),
        ("namely: Berth_ID", "namely: Quay", 38, "the key `Quay` is not a parameter"),
        ("Berth_ID, vessel,", "Berth_ID,", 38, "seems to cover only `berth`"),
        ("-- [optional Remark]", "-- Remark", 61, "needs the optional `remark`"),
        ("descr=@remark", "descr='x'", 25, "the path never uses `remark`"),
        ("^stay.location_for", "^master.location_for", 51, "^master is not bound before this line"),
        ("vessel='#7'", "ship='#7'", 67, "the page's example gives `ship`"),
        ("Instance diagrams", "Template:— next", 66, "a second page starts here"),
    ];
    for (from, to, line, message) in cases {
        let run = changed(from, to).says(&[message, &format!("<stdin>:{line}:")]);
        has(&run, &[&format!("FIXME(page line {line}):"), message]);
    }
}

#[test]
fn spelling_is_mended_with_a_warning() {
    let code = |run: Run| -> Vec<String> {
        let lines =
            run.out.lines().filter(|line| !line.is_empty() && !line.trim_start().starts_with("//"));
        lines.map(str::to_owned).collect()
    };
    for (from, to) in [
        ("'Location_identification_code'", "‘Location_identification_code’"),
        ("'Location_identification_code'", "'Location_identification_code"),
        ("org_id=@harbour)/", "org_id=@harbour)"),
        ("= Location_assignment%", "= Location_assignment"),
        ("role = '/IGNORE'", "role = \"/IGNORE\""),
        ("-> @vessel", "-> ^vessel"),
        ("items=^berth", "items=berth"),
        ("Location_assignment\n", "Location_assignment\nand a comment that lost its dashes\n"),
        ("Instantiation path\n", ""),
    ] {
        assert_eq!(code(changed(from, to).says(&["; 1 warning"])), code(import(MOORING)), "{to}");
    }
}

#[test]
fn a_statement_that_cannot_be_read_stops_the_compiler() {
    let run = changed("Location.name = '/IGNORE'", "Location.name == ?").says(&["left out"]);
    has(&run, &["The page has: Location.name == ? todo!(\"page line 49\");"]);
}

#[test]
fn a_block_takes_its_condition_from_what_it_uses() {
    let mandatory = changed("remark (Type='STRING', Optional)", "remark (Type='STRING')");
    has(&mandatory.says(&["has `remark` mandatory"]), &["remark: Option<Text>,"]);
    let follows = "is_assigned_to=^berth)/\n%^note = $asg_descr.descr%\n-- Class it\n\
                   /asg_rd(items=^note, class_name='Note')/";
    let run = changed("is_assigned_to=^berth)/", follows).says(&["runs only with `remark`"]);
    has(&run, &[r#"items: note, class_name: "Note", }; }"#]);
    changed("/assigning_reference_data(", "-- [optional role]\n/asg_rd(").says(&["always runs"]);
}

#[test]
fn a_block_that_only_sets_an_attribute_takes_in_nothing_after_it() {
    let block =
        "-- [optional remark]\nLocation_assignment.description = @remark\n-- Its role\n/asg_rd(";
    let run = changed("/assigning_reference_data(", block).says(&["0 warnings"]);
    has(&run, &["description: remark,", "Its role assigning_reference_data {"]);
}

#[test]
fn a_bare_path_is_named_after_its_file_and_its_parameters_are_inferred() {
    let folder = Folder::new().with("North depot.txt", include_str!("../../imports/depot.txt"));
    let output = folder.command("import").arg("North depot.txt").output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    let run = Run { code: output.status.code().unwrap(), out, err };
    has(
        &run.exits(0).says(&["4 parameters are inferred from the path"]),
        &[
            r#"#[plcs_template(name = "North_depot")] pub fn north_depot("#,
            "name: Text,",
            "keeper: Ref<DateOrDateTimeItem>,",
            "year: YearNumber,",
            "note: Option<Text>,",
            "#[reference] let depot =",
        ],
    );
}

#[test]
fn a_copy_that_has_lost_names_gives_their_text_to_no_other_parameter() {
    let page = "| Template:— shelf (shf) Context:— Stores |
        Date: 2012/01/01  Revision: 2
    See the Template overview section.

        Makes a
        shelf.
    The following input parameters exist:
    kind (Default=Name,Type='CLASS')

        What the label is.
        classifications: [Own]

        What the shelf is.
        classifications: [Lost]
    The following reference parameters exist:
        %^target = $shelf.shelf%
    The following parameter combinations are keys:
        Each instance of a Location has one of these, namely: label, kind.
        Its parameter: shelf.
        Each instance of it also has one of these, namely: role.
        Its parameter: shelf.
    The instantiation path shown next is all.
-- make it %^shelf =
Location%
Location.name = @label
-- name it /
asg_noorg_id(items=^shelf, id=@label, id_class_name=@kind)/
/asg_rd(items=^shelf, class_name=@role)/
    The instance diagram in the figure shows:
/shelf(role='Rack', kind='Name', label='A')/";
    has(
        &import(page).exits(0).says(&[
            "2 parameters are inferred",
            "whose name is lost",
            "2 warnings",
        ]),
        &[
            r#"/// Makes a shelf. #[plcs_template( short_name = "shf", context = "Stores", revision = "2","#,
            r#"key(label, kind), instance = shelf)] #[unique(name = "Unique shelf", key(role),"#,
            r#"role: ClassName, /// What the label is. #[param(default = "Name", subclass_of = "Own")] kind:"#,
            "label: Text, ) { make it /// The `Location`. #[reference] let shelf =",
        ],
    );
}

#[test]
fn what_show_prints_keeps_what_a_plain_spelling_would_lose() {
    /// Input parameters
    ///
    /// - a (Type='STRING')
    #[plcs_template]
    fn odd(
        /// b (Type='URN')
        #[param(default = "it's\n, Optional")]
        a: Text,
        outer: Option<Text>,
        inner: Option<Ref<Unit>>,
        design: Ref<ProductVersion>,
    ) {
        product {
            id: "@a",
            source_organization: a,
            r#type: "Name",
            name: "/IGNORE",
            conforms_with: design,
        };
        if let Some(outer) = outer {
            Location { name: outer, description: None, ..IGNORE };
            if let Some(inner) = inner {
                NumericalItemWithUnit { unit: inner, value_component: "5", ..IGNORE };
                NumericalItemWithUnit {
                    unit: inner,
                    value_component: MeasureValue::LengthMeasure(2),
                    ..IGNORE
                };
            }
            Location { name: "After" };
        }
    }
    has(
        &import(odd::TEMPLATE.page()).exits(0).says(&["0 warnings"]),
        &[
            "/// Input parameters /// /// - a (Type='STRING') #[plcs_template] pub fn odd(",
            r#"/// b (Type='URN') #[param(default = "it's\n, Optional")] a: Text,"#,
            r#"id: "@a","#,
            r#"name: "/IGNORE","#,
            "if let Some(outer) = outer { Location { name: outer }; if let Some(inner) = inner {",
            r#"value_component: "5","#,
            r#"MeasureValue::LengthMeasure(2.0), ..IGNORE }; } Location { name: "After" }; } }"#,
        ],
    );
}

#[test]
fn text_without_a_template_is_refused() {
    let headings_only = MOORING.split("The lines below").next().unwrap();
    for text in [
        "",
        "-- a comment",
        "Hello",
        "Dear all,\nLocation\nis not known yet.",
        headings_only,
        &samples::file(""),
    ] {
        assert_eq!(import(text).exits(1).says(&["holds no template"]).out, "");
    }
    import("<!DOCTYPE html><p>").exits(1).says(&["HTML"]);
    import("%PDF-1.4").exits(1).says(&["PDF"]);
    let folder = Folder::new().with("page.txt", MOORING);
    folder.run("import page.txt -o page.txt").exits(2);
    folder.run("import missing.txt").exits(2);
}

#[test]
fn text_past_a_limit_is_refused() {
    import("Location\n".repeat(1001)).exits(1).says(&["1000 instances and calls", ":1001:"]);
    import("--\n".repeat(3001)).exits(1).says(&["3000 lines and arguments"]);
    import(" ".repeat(300_000)).exits(1).says(&["256 KiB"]);
    let uses: String = (0..128).map(|n| format!("Location\nLocation.name = @p{n}\n")).collect();
    import(uses).exits(1).says(&["127 parameters", ":256:"]);
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_damaged_page_gives_rust_or_an_error(
        page in prop::sample::select(vec![MOORING, HOSTILE]),
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..30usize, "[ -/:-@\n\u{A0}é^\\[\\]]{0,2}"), 1..12),
    ) {
        let mut page: Vec<char> = page.chars().collect();
        for (at, cut, text) in edits {
            let at = at.index(page.len());
            page.splice(at..(at + cut).min(page.len()), text.chars());
        }
        let run = import(page.into_iter().collect::<String>());
        prop_assert!(run.code == 1 || run.code == 0 && run.out.ends_with("\n}\n"), "{run:?}");
        let is_hidden = |c: char| c == '\u{202E}' || c.is_control() && c != '\n';
        prop_assert!(!run.out.contains(is_hidden), "{run:?}");
    }
}

#[test]
fn an_entity_as_a_value_may_be_made_further_down() {
    let path = "Part_version\nPart_version.id = '1'\nPart_version.of_product -> Part\nPart\nPart.id = 'a'\n";
    let run = Folder::new().pipe("import -", path).exits(0).says(&["0 warnings"]);
    has(&run, &[r#"let part = Part { id: "a" };"#, "of_product: part"]);
}
