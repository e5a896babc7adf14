//! Writes the hierarchy of `urn:plcs:rdl:std`: a table sorted for binary search, and its pages.

use plcs_base::classes::constant;
use std::collections::BTreeMap;

/// Each class, with its parents.
pub type Classes<'a> = BTreeMap<&'a str, Vec<&'a str>>;

pub fn read(tsv: &str) -> Result<Classes<'_>, String> {
    let mut classes = Classes::new();
    for (index, line) in tsv.lines().enumerate().skip(1) {
        let (class, parent) = line
            .split_once('\t')
            .ok_or(format!("line {} of the class list has no tab", index + 1))?;
        classes.entry(class).or_default().push(parent);
        classes.entry(parent).or_default();
    }
    Ok(classes)
}

pub fn table(classes: &Classes) -> String {
    let names: Vec<&str> = classes.keys().copied().collect();
    let mut out = format!(
        "/// Each class with the positions of its parents.\n\
         pub(crate) static CLASSES: [(&str, &[u16]); {}] = [\n",
        names.len()
    );
    for (class, parents) in classes {
        let parents: Vec<usize> =
            parents.iter().filter_map(|p| names.binary_search(p).ok()).collect();
        out += &format!("    ({class:?}, &{parents:?}),\n");
    }
    out + "];\n"
}

/// A constant for each class and each unit.
pub fn constants(standard: &Classes) -> String {
    let (all, mut out) = (with_units(standard), String::new());
    for (&class, parents) in &all {
        let mut doc = vec![match standard.contains_key(class) {
            true => format!("The class `urn:plcs:rdl:std:{class}`."),
            false => format!("The unit `{class}`, of our supplement. It is not from OASIS's list."),
        }];
        for (title, names) in
            [("Superclasses", parents.clone()), ("Subclasses", children(&all, class).collect())]
        {
            if !names.is_empty() {
                doc.extend([
                    format!("# {title}"),
                    Vec::from_iter(names.into_iter().map(link)).join(", "),
                ]);
            }
        }
        let alias = if constant(class) == class {
            String::new()
        } else {
            format!("#[doc(alias = {class:?})]\n")
        };
        out += &format!(
            "/// {}\n{alias}pub const {}: &str = {class:?};\n",
            doc.join("\n///\n/// "),
            constant(class)
        );
    }
    out
}

/// The hierarchy as nested lists of Markdown. The units under a class share a line.
pub fn tree(standard: &Classes) -> String {
    let (all, mut out) = (with_units(standard), String::new());
    let roots = all.iter().filter(|(_, parents)| parents.is_empty());
    let mut pending: Vec<(&str, usize)> = roots.map(|(&class, _)| (class, 0)).collect();
    while let Some((class, depth)) = pending.pop() {
        let (classes, units): (Vec<&str>, Vec<&str>) =
            children(&all, class).partition(|child| standard.contains_key(child));
        out += &format!("{}- {}", "  ".repeat(depth), link(class));
        if !units.is_empty() {
            out += &format!(
                ", with our units {}",
                Vec::from_iter(units.into_iter().map(link)).join(", ")
            );
        }
        out.push('\n');
        pending.extend(classes.into_iter().rev().map(|child| (child, depth + 1)));
    }
    out
}

fn with_units<'a>(standard: &Classes<'a>) -> Classes<'a> {
    let units = plcs_base::classes::units::all().map(|(unit, parent)| (unit, vec![parent]));
    standard.clone().into_iter().chain(units).collect()
}

fn children<'a>(all: &Classes<'a>, class: &str) -> impl Iterator<Item = &'a str> {
    all.iter().filter(move |(_, parents)| parents.contains(&class)).map(|(&child, _)| child)
}

fn link(class: &str) -> String {
    match constant(class) {
        same if same == class => format!("[`{class}`]"),
        other => format!("[`{class}`]({other})"),
    }
}
