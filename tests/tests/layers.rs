//! Holds the sources to the layers of docs/architecture.md.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// For each crate, its modules from the bottom up. Those of one layer do not use each other.
const LAYERS: [(&str, &[&str]); 5] = [
    (
        "plcs-base",
        &[
            "calendar index wording",
            "classes notation parameters schema",
            "example literal lints",
            "dates rules",
            "flow",
        ],
    ),
    ("plcs-macros", &["schema", "mistakes model", "lint page parse verify", "expand"]),
    (
        "plcs-core",
        &[
            "report",
            "system",
            "schema store",
            "part21",
            "graph",
            "classes part28 validate",
            "value",
            "ap239 template",
            "identity recognise",
            "instantiate",
            "data_set",
            "calls check extract lint standard_classes",
            "compare view",
            "__private",
        ],
    ),
    ("plcs-tables", &["cell", "form", "feed", "formats", "reader writer"]),
    ("plcs-cli", &["console", "import", "commands"]),
];

/// What `lib.rs` itself declares that a module may name.
const AT_THE_ROOT: [&str; 2] = ["index_type", "prelude"];

/// A module's path in its crate, such as `["store", "cell"]`.
type Module = Vec<String>;

#[test]
fn every_module_uses_only_those_below_it() {
    for (name, layers) in LAYERS {
        let mut sources = BTreeMap::new();
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name).join("src");
        gather(&root, &Module::new(), &mut sources);
        assert!(sources.len() > 5, "{name}");
        assert_eq!(faults(layers, &sources), [""; 0], "in {name}");
    }
}

#[test]
fn a_use_upwards_sideways_through_the_root_or_in_a_circle_is_a_fault() {
    let faults = |files: &[(&str, &str)]| {
        let source = |&(path, text): &(&str, &str)| {
            (path.split("::").map(str::to_owned).collect(), text.to_owned())
        };
        faults(&["low", "left right"], &files.iter().map(source).collect())
    };
    assert_eq!(faults(&[("left", "use crate::low::A; // crate::right")]), [""; 0]);
    assert_eq!(faults(&[("low", "fn f() { crate::left::g() }")]), ["low uses left"]);
    assert_eq!(faults(&[("left", "use crate::{low::{A, B}, right};")]), ["left uses right"]);
    assert_eq!(faults(&[("left::a", "use super::super::right::A;")]), ["left::a uses right"]);
    assert_eq!(faults(&[("left", "use crate::A;")]), ["left uses A"]);
    assert_eq!(faults(&[("loose", "")]), ["loose is in no layer"]);
    assert_eq!(
        faults(&[("low::a", "use super::b::B;"), ("low::b::c", "use crate::low::a::A;")]),
        ["low::a is in a circle", "low::b is in a circle"]
    );
}

#[test]
fn only_generated_code_names_the_hidden_module() {
    for name in ["plcs-tables", "plcs-cli", "plcs-templates"] {
        let mut sources = BTreeMap::new();
        gather(
            &Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name).join("src"),
            &Module::new(),
            &mut sources,
        );
        let naming: Vec<_> = sources
            .iter()
            .filter(|(_, text)| text.contains("__private"))
            .map(|(module, _)| module)
            .collect();
        assert!(!sources.is_empty() && naming.is_empty(), "{name}: {naming:?}");
    }
}

fn faults(layers: &[&str], sources: &BTreeMap<Module, String>) -> Vec<String> {
    let layer =
        |name: &str| layers.iter().position(|layer| layer.split(' ').any(|own| own == name));
    let (mut faults, mut siblings) =
        (BTreeSet::new(), BTreeMap::<&[String], BTreeSet<Module>>::new());
    for (module, text) in sources {
        let Some(own) = layer(&module[0]) else {
            faults.insert(format!("{} is in no layer", module[0]));
            continue;
        };
        for used in uses(module, text) {
            let shared = module.iter().zip(&used).take_while(|(a, b)| a == b).count();
            if shared == 0
                && !AT_THE_ROOT.contains(&&*used[0])
                && layer(&used[0]).is_none_or(|other| other >= own)
            {
                faults.insert(format!("{} uses {}", module.join("::"), used[0]));
            } else if 0 < shared && shared < module.len().min(used.len()) {
                siblings.entry(&module[..=shared]).or_default().insert(used[..=shared].to_vec());
            }
        }
    }
    for (&start, used) in &siblings {
        let (mut pending, mut reached) = (Vec::from_iter(used), BTreeSet::new());
        while let Some(next) = pending.pop() {
            if reached.insert(&next[..]) {
                pending.extend(siblings.get(&next[..]).into_iter().flatten());
            }
        }
        faults.extend(
            reached.contains(start).then(|| format!("{} is in a circle", start.join("::"))),
        );
    }
    faults.into_iter().collect()
}

/// Every path in a module's code that starts with `crate` or `super`, from the root on.
fn uses(module: &Module, text: &str) -> Vec<Module> {
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines = code.lines().map(|line| line.split("//").next().unwrap());
    let code = lines.collect::<Vec<_>>().join(" ").replace("::", " :: ");
    let spaced = code.replace(|c: char| !c.is_alphanumeric() && !"_:{}, ".contains(c), " ; ");
    let spaced = spaced.replace('{', " { ").replace('}', " } ").replace(',', " , ");
    let (mut tokens, mut all) = (spaced.split_whitespace().peekable(), Vec::new());
    while let Some(token) = tokens.next() {
        if matches!(token, "crate" | "super") && tokens.next_if_eq(&"::").is_some() {
            let start = if token == "crate" { &[] } else { &module[..module.len() - 1] };
            tree(start.to_vec(), &mut tokens, &mut all);
        }
    }
    all.retain(|path| !path.is_empty());
    all
}

/// Reads what follows a `::`: a name and perhaps more, or a group in braces.
fn tree<'a>(
    mut path: Module,
    tokens: &mut std::iter::Peekable<impl Iterator<Item = &'a str>>,
    all: &mut Vec<Module>,
) {
    match tokens.next() {
        Some("{") => {
            while tokens.next_if_eq(&"}").is_none() {
                tree(path.clone(), tokens, all);
                while tokens.next_if(|&token| token != "," && token != "}").is_some() {}
                tokens.next_if_eq(&",");
            }
            return;
        }
        Some("super") => drop(path.pop()),
        Some("self" | ";") | None => {}
        Some(name) => path.push(name.to_owned()),
    }
    match tokens.next_if_eq(&"::") {
        Some(_) => tree(path, tokens, all),
        None => all.push(path),
    }
}

/// The modules under a folder, without the crate's root, tests and generated tables.
fn gather(folder: &Path, parent: &Module, sources: &mut BTreeMap<Module, String>) {
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let module = [&parent[..], &[name.to_owned()]].concat();
        match name {
            "lib" | "main" | "tests" | "samples" | "generated" => {}
            _ if path.is_dir() => gather(&path, &module, sources),
            "mod" => drop(sources.insert(parent.clone(), std::fs::read_to_string(path).unwrap())),
            _ => drop(sources.insert(module, std::fs::read_to_string(path).unwrap())),
        }
    }
}
