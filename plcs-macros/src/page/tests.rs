//! What a page says. `.ci/pages.py` checks what rustdoc makes of it.

use super::markdown::{cell, code};
use super::notation::{self, Labels};
use super::samples::{parsed, random, sound};
use super::{function_attributes, module_page, sections};
use crate::model::Template;
use syn::parse::Parser;

const VISIT: &str = r#"
    /// Records a visit.
    ///
    /// ```text
    /// # no heading
    /// ```
    ///
    /// # Example
    #[unique(name = "One visit", key(id), instance = place)]
    fn visit(
        /// What it is called.
        #[param(name = "ID")] id: Text,
        #[param(default = "Dock", subclass_of = "Port", subclass_of = "Slip")] kind: ClassName,
        guest: Option<Ref<Product>>,
    ) {
        /// Where.
        #[reference]
        let place = Location { name: "it's\tnear", ..IGNORE };
        let first = oasis::naming { items: place, id, kind, weight: AnyNumberValue(5.0) };
        #[reference(name = "Tag")]
        let tag = first.label;
        if let Some(guest) = guest {
            let place = Location { name: id };
            stay { guest, place, paid: true, note: None };
        }
    }"#;

#[test]
fn the_path_is_in_dexlib_notation() {
    let template = sound("", VISIT);
    let expected = r"Location
%^place = Location%
Location.name = E'it''s\tnear'
Location.description = '/IGNORE'

/naming(items=^place, id=@ID, kind=@kind, weight='ANY_NUMBER_VALUE(5)')/
%^Tag = $naming.label%

-- [optional guest]
Location
%^place_2 = Location%
Location.name = @ID

/stay(guest=@guest, place=^place_2, paid='true')/
-- [end optional]
";
    assert_eq!(notation::path(&template, &Labels::new(&template)), expected);
}

#[test]
fn the_tables_have_a_row_for_each_input_reference_and_constraint() {
    let page = sections(&sound("crate = rt", VISIT));
    for row in [
        "| <code>id</code><br><small>DEXlib:&nbsp;<code>ID</code></small> | \
         [<code>Text</code>](rt::__private::Text)<br>**required** | What it is called. |",
        "<br>default <code>Dock</code> | Allowed: <code>Port</code>, <code>Slip</code>, or a \
         subclass. |",
        "| <code>Ref&lt;[Product](rt::__private::ap239::Product)&gt;</code><br>optional |",
        "| That of <code>label</code> in [`oasis::naming()`] |",
        "| One visit | <code>id</code> | <code>place</code> |",
    ] {
        assert!(page.contains(row), "{row} is not in {page}");
    }
}

#[test]
fn the_origin_comes_before_the_authors_first_heading() {
    for (status, word) in
        [("published", "Published"), ("reconstructed", "Reconstructed"), ("helper", "Helper")]
    {
        let page = docs(&sound(&format!("status = {status:?}, revision = \"7\""), VISIT));
        let order = ["# no heading", word, "Revision: 7", "# Example", "# Input parameters"];
        assert!(order.map(|part| page.find(part).unwrap()).is_sorted(), "{page}");
    }
}

#[test]
fn a_template_without_docs_or_a_path_still_has_a_summary() {
    let template = sound("", "fn bare() {}");
    assert!(docs(&template).starts_with("The template <code>bare</code>.\n\n"));
    assert!(module_page(&template).contains("(fn@self::bare)"));
    assert_eq!(sections(&template), "");
}

#[test]
fn a_template_with_mistakes_has_a_page() {
    let source =
        "fn t(a: Nope) { #[reference] let x = Nope {}; #[reference] let y = x.z; u { a, x, q }; }";
    let (template, mistakes) = parsed("", source);
    assert!(!mistakes.is_empty());
    assert!(docs(&template).contains("/u(a=@a)/"));
}

#[test]
fn a_page_is_the_same_each_time_and_its_drawing_is_one_line() {
    for seed in 0..10 {
        let page = sections(&random(seed));
        assert_eq!(page, sections(&random(seed)));
        let drawings = page.lines().filter(|line| line.starts_with("<svg"));
        assert!(drawings.into_iter().all(|line| line.ends_with("</svg>")), "seed {seed}");
    }
}

#[test]
fn a_description_stays_in_its_cell() {
    for (comment, expected) in [
        ("a | b\nc", r"a \| b c"),
        ("`Vec<T>` and <b>", "`Vec<T>` and &#60;b>"),
        ("``a ` b`` and ` alone", "``a ` b`` and &#96; alone"),
        ("one\n\n# Two\n- three\n1. four", "one<br>Two<br>- three<br>1. four"),
        ("~~~\nlet a;\n\nb\n~~~\nafter", "<code>let a&#59;</code><br><code>b</code><br>after"),
        ("```\nopen", "<code>open</code>"),
        (r"\<a \", r"\<a &#92;"),
        ("<https://example.com> [`Text`]", "<https://example.com> [`Text`]"),
    ] {
        assert_eq!(cell(comment), expected);
    }
}

#[test]
fn only_a_long_name_can_be_broken() {
    assert_eq!(code("_short_name"), "<code>&#95;short_name</code>");
    assert_eq!(
        code("OrganizationOrPersonInOrganizationSelect"),
        "<code>Organization<wbr>OrPerson<wbr>InOrganization<wbr>Select</code>"
    );
    assert_eq!(code(&"x".repeat(50)).matches("<wbr>").count(), 2);
}

/// The function's doc comments, joined.
fn docs(template: &Template) -> String {
    let attributes = syn::Attribute::parse_outer.parse2(function_attributes(template)).unwrap();
    let texts = attributes.iter().filter_map(|attribute| {
        let value = &attribute.meta.require_name_value().ok()?.value;
        Some(syn::parse2::<syn::LitStr>(quote::quote!(#value)).ok()?.value())
    });
    texts.collect::<Vec<_>>().join("\n")
}

#[test]
fn the_example_runs_each_round_and_only_the_blocks_that_it_gives() {
    let template = sound(
        "",
        r#"fn log(#[param(example = ["2026-03-05", "2026-04-06"])] days: Vec<Date>, note: Option<Text>,
                  #[param(example = "truck")] about: Option<Ref<Part>>, number: i64) {
            /// The heading.
            let message = Message { ..IGNORE };
            for day in days {
                let entry = dated { month: day.month, year: day.year, day: day.day, about, number };
                message.contains.push(entry.content);
            }
            if let Some(note) = note { noted { note, message }; }
        }"#,
    );
    let page = sections(&template);
    for part in [
        "-- The heading.\nMessage\n",
        "/log(days=('2026-03-05', '2026-04-06'), about=^truck, number='1')/",
        "    truck: Ref<Part>,\n",
        r#".days(["2026-03-05".parse::<Date>()?, "2026-04-06".parse::<Date>()?])"#,
    ] {
        assert!(page.contains(part), "{part} is not in {page}");
    }
    let run = super::example::run(&template).unwrap();
    let labels = Labels::new(&run);
    let firsts =
        run.body.steps.iter().map(|step| labels.value(&run, &step.values[0].value.source).unwrap());
    assert_eq!(Vec::from_iter(firsts), ["^content", "'3'", "'4'"]);
    assert_eq!(run.body.steps[0].values.len(), 2);
}
