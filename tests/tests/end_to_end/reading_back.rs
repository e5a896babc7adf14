//! The properties of reading a file back, over the library and over templates of a user's own.

use crate::foreign::{Foreign, scattered};
use crate::graph::{assert_same_graph, text};
use crate::library::in_context;
use crate::own_templates::{OWN, calls_of, catalogue, expand_with_own, extract};
use crate::random_calls::{PRELUDE, RandomCall, is_reference, random_call};
use crate::samples::{FLEET, expand, read, seeded};
use plcs_core::{Checker, Code, DataSet, Datum, Expansion, Extraction, Record, Status, Template};
use plcs_tables::{Input, Reader, write_csv, write_json};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

/// Random calls of one template, and what they make.
pub struct Sample {
    pub template: &'static Template,
    pub calls: Vec<RandomCall>,
    pub data: DataSet,
}

/// For each template, files of up to three calls. `PLCS_SAMPLES` asks for more of them.
pub fn samples(each: usize) -> impl Iterator<Item = Sample> {
    let each = std::env::var("PLCS_SAMPLES").map_or(each, |count| count.parse().unwrap());
    let mut runner = TestRunner::new(seeded(1));
    let templates: Vec<&Template> = catalogue().iter().collect();
    let count = move |template| {
        each * if OWN.iter().any(|&own| std::ptr::eq(own, template)) { 3 } else { 1 }
    };
    templates
        .into_iter()
        .flat_map(move |template| std::iter::repeat_n(template, count(template)))
        .map(move |template| {
            let mut calls = Vec::new();
            for _ in 0..3 {
                calls.push(
                    random_call(template)
                        .prop_filter("a # in text", has_no_hash)
                        .new_tree(&mut runner)
                        .unwrap()
                        .current(),
                );
                // A call may conflict with an earlier one.
                if try_expand(&script(template, &calls)).is_none() {
                    calls.pop();
                }
            }
            assert!(!calls.is_empty(), "{template:?}");
            Sample { template, data: expand_with_own(&script(template, &calls)), calls }
        })
}

fn has_no_hash(call: &RandomCall) -> bool {
    call.arguments.values().chain(call.lists.values().flatten()).all(|value| !value.contains('#'))
}

pub fn script(template: &Template, calls: &[RandomCall]) -> String {
    calls.iter().fold(
        in_context(template, &calls.first().map(RandomCall::text).unwrap_or_default()),
        |script, call| {
            if std::ptr::eq(call, &calls[0]) || template.name() == "numerical_context" {
                script
            } else {
                script + &call.text()
            }
        },
    )
}

fn try_expand(calls: &str) -> Option<DataSet> {
    let catalogue = catalogue();
    let mut expansion = Expansion::new(DataSet::new(), &catalogue);
    expansion.add_calls("test.calls", calls);
    expansion.finish().ok()
}

fn records<'a>(data: &'a DataSet, template: &'static Template) -> Vec<Record<'a>> {
    Extraction::of_template_in(data, template, &catalogue()).records().collect()
}

fn is_open(record: &Record, name: &str) -> bool {
    record.ambiguous().iter().any(|parameter| parameter.name() == name)
}

fn sorted(all: impl Iterator<Item = String>) -> Vec<String> {
    let mut all = Vec::from_iter(all);
    all.sort();
    all
}

fn errors(file: &str) -> Vec<String> {
    let checked = Checker::new().catalogue(catalogue()).check(file);
    let mut rules: Vec<String> =
        checked.report().errors().map(|error| error.rule().unwrap().to_owned()).collect();
    rules.sort();
    rules
}

#[test]
fn shuffling_changes_no_argument_that_is_not_flagged() {
    for (seed, Sample { template, data, .. }) in (0..).zip(samples(1)) {
        let shuffled = read(Foreign::of(&text(&data)).shuffled(seed).text());
        let (ours, theirs) = (records(&data, template), records(&shuffled, template));
        assert_eq!(ours.len(), theirs.len(), "{template:?}");
        let agree = |own: &Record, their: &Record| {
            let mut certain =
                template.parameters().iter().map(|p| p.name()).filter(|name| !is_open(their, name));
            certain.all(|name| match (own.get(name), their.get(name)) {
                // A stand-in is the first instance that would do.
                (Some(Datum::Instance(_)), Some(_))
                    if name == "neighbour" && own.get("link").is_none() =>
                {
                    true
                }
                (Some(Datum::Instance(a)), Some(Datum::Instance(b))) => {
                    scattered(a.number(), seed) == b.number()
                }
                // Only an ordered aggregate shows the order of a list.
                (Some(Datum::List(a)), Some(Datum::List(b))) if name != "middle_names" => {
                    let own = a.iter().map(|member| match member {
                        Datum::Instance(label) => format!("#{}", scattered(label.number(), seed)),
                        member => member.to_string(),
                    });
                    sorted(own) == sorted(b.iter().map(Datum::to_string))
                }
                (a, b) => a == b,
            })
        };
        for their in &theirs {
            assert!(ours.iter().any(|own| agree(own, their)), "{their:#?}\n{}", extract(&data));
        }
    }
}

#[test]
fn shuffling_changes_no_uniqueness_error() {
    let mut duplicates = 0;
    for (seed, Sample { template, calls, .. }) in (0..).zip(samples(1)) {
        for key in template
            .constraints()
            .iter()
            .filter_map(|constraint| constraint.key().find(|p| p.type_name() == "STRING"))
        {
            // No call can make a duplicate, so two keys are made equal in the file's text.
            let twins = ["twin", "other twin"].map(|value| {
                let mut call = calls[0].clone();
                let is_text = |name: &&str| {
                    template
                        .parameters()
                        .iter()
                        .any(|p| p.name() == *name && p.type_name() == "STRING")
                };
                let keys = template
                    .constraints()
                    .iter()
                    .filter_map(|constraint| constraint.key().map(|p| p.name()).find(is_text));
                call.arguments.extend(keys.map(|name| (name, format!("{value} {name}"))));
                call
            });
            let Some(data) = try_expand(&script(template, &twins)) else { continue };
            let file = text(&data)
                .replace(&format!("other twin {}", key.name()), &format!("twin {}", key.name()));
            assert_eq!(errors(&file), errors(&Foreign::of(&file).shuffled(seed).text()), "{file}");
            duplicates += errors(&file).len();
        }
    }
    assert!(duplicates >= 3, "{duplicates}");
}

#[test]
fn a_file_of_ours_gives_back_its_arguments() {
    for Sample { template, calls, data } in samples(2) {
        let found = records(&data, template);
        // Evidence outweighs the order of the file, so a call that goes against its template's is read as if it did not.
        let is_backwards = data.warnings().iter().any(|warning| warning.code() == Code::DateOrder);
        let is_unusual = |call: &RandomCall| {
            let usual = template
                .parameters()
                .iter()
                .flat_map(|p| p.usually().iter().map(|class| (p.name(), *class)));
            usual.into_iter().any(|(name, class)| {
                call.arguments.iter().any(|(other, value)| *other != name && value == class)
            })
        };
        let comes_back = |call: &RandomCall, record: &Record| {
            template.parameters().iter().all(|parameter| {
                let given = call.arguments.get(parameter.name()).cloned().or(parameter.default());
                match record.get(parameter.name()) {
                    // A set holds once the one instance that all members are.
                    Some(Datum::List(members)) if parameter.name() == "in_response_to" => {
                        members.len() == 1
                    }
                    Some(Datum::List(members)) if is_reference(parameter) => {
                        members.len() == call.lists[parameter.name()].len()
                    }
                    Some(Datum::List(members)) => members
                        .iter()
                        .map(Datum::to_string)
                        .eq(call.lists[parameter.name()].iter().cloned()),
                    None if parameter.is_list() => call.lists[parameter.name()].is_empty(),
                    Some(Datum::Instance(_)) => given.is_some() && is_reference(parameter),
                    value => given == value.map(Datum::to_string),
                }
            })
        };
        let written = if template.name() == "numerical_context" { &calls[..1] } else { &calls };
        for call in written.iter().filter(|call| !is_backwards && !is_unusual(call)) {
            let all = || calls_of(&Extraction::of_template(&data, template));
            assert!(
                found.iter().any(|record| comes_back(call, record)),
                "{:#?}\n{}",
                call.arguments,
                all()
            );
        }
    }
}

#[test]
fn a_sound_file_has_no_near_miss_and_extracts_to_the_same_graph() {
    for (seed, Sample { data, .. }) in (0..).zip(samples(1)) {
        let shuffled = read(Foreign::of(&text(&data)).shuffled(seed).text());
        for file in [&data, &shuffled] {
            let extraction = Extraction::new(file, &catalogue());
            assert!(
                extraction.near_misses().is_empty(),
                "{}\n{}",
                extraction.report(),
                extract(&data)
            );
            assert_same_graph(&data, &expand_with_own(&calls_of(&extraction)));
        }
    }
}

#[test]
fn json_and_csv_give_the_same_graph_again() {
    let catalogue = catalogue();
    let is_own = |sample: &Sample| OWN[3..].iter().any(|&own| std::ptr::eq(own, sample.template));
    for Sample { template, data, .. } in samples(2).filter(is_own) {
        let feed = |base, name: &str, bytes: Vec<u8>| {
            let shown = String::from_utf8_lossy(&bytes).into_owned();
            let inputs = [Input::new(name, bytes)];
            let expanded = Reader::new(&catalogue).expand(base, &inputs);
            expanded.into_data().unwrap_or_else(|error| panic!("{error}\n{shown}"))
        };
        let (mut json, mut csv) = (Vec::new(), Vec::new());
        write_json(&mut json, &Extraction::new(&data, &catalogue)).unwrap();
        assert_same_graph(&data, &feed(DataSet::new(), "all.json", json));

        // Rows name instances by their numbers, so they go into what the calls started from.
        write_csv(&mut csv, &Extraction::of_template(&data, template), template).unwrap();
        assert_same_graph(&data, &feed(read(text(&expand(PRELUDE))), "rows.csv", csv));
    }
}

/// Returns how many records were lost.
fn damage(data: &DataSet, template: &'static Template, stride: usize) -> usize {
    let catalogue = catalogue();
    let (before, mut lost) = (records(data, template).len(), 0);
    for (what, damaged) in Foreign::of(&text(data)).damaged().step_by(stride) {
        let damaged = read(damaged.text());
        let own = Extraction::of_template_in(&damaged, template, &catalogue);
        if own.records().count() == before {
            continue;
        }
        lost += 1;
        assert!(!own.near_misses().is_empty(), "{template:?} without {what}\n{}", text(&damaged));
        let all = Extraction::new(&damaged, &catalogue);
        assert!(!all.near_misses().is_empty(), "{template:?} without {what}");
        match try_expand(&calls_of(&all)) {
            Some(again) => assert_same_graph(&damaged, &again),
            None => assert!(
                all.report().to_string().contains("will refuse"),
                "{what}\n{}",
                all.report()
            ),
        }
    }
    lost
}

#[test]
fn a_record_that_damage_costs_is_a_near_miss_and_the_rest_is_kept() {
    let stride = if std::env::var("PLCS_SAMPLES").is_ok() { 1 } else { 7 };
    let published = samples(1).filter(|sample| sample.template.status() == Status::Published);
    let lost: usize = published
        .map(|Sample { template, calls, .. }| {
            damage(&expand(&script(template, &calls[..1])), template, stride)
        })
        .sum();
    let in_the_sample = damage(
        &expand(FLEET),
        &plcs_templates::uk_defence::asset_managed_product::TEMPLATE,
        stride,
    );
    assert!(lost > 10 && in_the_sample > 0, "{lost} {in_the_sample}");
}
