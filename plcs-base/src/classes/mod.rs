//! The built-in classes of `urn:plcs:rdl:std`. Templates are checked against them at compile time too.

#[rustfmt::skip]
#[path = "generated/table.rs"]
mod table;
pub mod units;

use table::CLASSES;

pub const fn find(name: &str) -> Option<usize> {
    let (mut low, mut high) = (0, CLASSES.len());
    while low < high {
        let middle = (low + high) / 2;
        match compare(CLASSES[middle].0.as_bytes(), name.as_bytes()) {
            0 => return Some(middle),
            ..0 => low = middle + 1,
            _ => high = middle,
        }
    }
    None
}

/// Whether the class and all of `roots` are standard, and the class is under none of them.
pub const fn is_outside(class: &str, roots: &[&str]) -> bool {
    let Some(class) = find(class) else { return false };
    let mut i = 0;
    while i < roots.len() {
        match find(roots[i]) {
            Some(root) if !is_under(class, root) => i += 1,
            _ => return false,
        }
    }
    !roots.is_empty()
}

/// The standard class that this one is a slip of the finger from, unless it is standard itself.
pub fn meant_by<'a>(class: &str) -> Option<&'a str> {
    if find(class).is_some() {
        None
    } else {
        names().find(|name| crate::wording::is_slip(class, name))
    }
}

pub fn names<'a>() -> impl Iterator<Item = &'a str> {
    CLASSES.iter().map(|&(name, _)| name)
}

pub fn parents<'a>(class: &str) -> impl Iterator<Item = &'a str> {
    find(class).into_iter().flat_map(|at| CLASSES[at].1).map(|&parent| CLASSES[parent as usize].0)
}

/// Whether it is a standard class, or one of our units.
pub fn is_built_in(class: &str) -> bool {
    find(class).is_some() || units::parent(class).is_some()
}

/// The name of a built-in class's constant in `plcs_core::standard_classes`.
pub fn constant(class: &str) -> String {
    class.to_uppercase().replace('-', "_")
}

/// Each standard class and each unit, with each of its parents.
pub fn hierarchy<'a>() -> impl Iterator<Item = (&'a str, &'a str)> {
    names().flat_map(|class| parents(class).map(move |parent| (class, parent))).chain(units::all())
}

const fn is_under(class: usize, root: usize) -> bool {
    let (parents, mut i) = (CLASSES[class].1, 0);
    while i < parents.len() && !is_under(parents[i] as usize, root) {
        i += 1;
    }
    class == root || i < parents.len()
}

const fn compare(a: &[u8], b: &[u8]) -> isize {
    let mut i = 0;
    while i < a.len() && i < b.len() {
        if a[i] != b[i] {
            return a[i] as isize - b[i] as isize;
        }
        i += 1;
    }
    a.len() as isize - b.len() as isize
}
