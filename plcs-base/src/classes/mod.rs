//! The built-in classes of `urn:plcs:rdl:std`. Templates are checked against them at compile time too.

#[rustfmt::skip]
#[path = "generated/table.rs"]
mod table;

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
