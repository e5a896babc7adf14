//! The built-in classes of `urn:plcs:rdl:std`, each as a constant that holds its name.
//!
//! 724 are an early release of OASIS's library. That release has no units, so those here are **our
//! supplement**, and a partner's library may spell them otherwise. Search by a class's own spelling to find it.
//!
//! # Hierarchy
//!
#![doc = include_str!("generated/tree.md")]

use plcs_base::classes::{self, hierarchy, units};
use plcs_base::wording::paragraph;

include!("generated/constants.rs");

/// The names of the built-in classes and units.
pub fn names() -> impl Iterator<Item = &'static str> {
    classes::names().chain(units::all().map(|(unit, _)| unit))
}

/// A built-in class as plain text, as `plcs show` prints it. The name may be in any letter case.
pub fn page(name: &str) -> Option<String> {
    let class = names().find(|class| class.eq_ignore_ascii_case(name))?;
    let origin = match units::parent(class) {
        Some(_) => "A unit of our supplement. It is not from OASIS's list.".to_owned(),
        None => format!("URN: urn:plcs:rdl:std:{class}"),
    };
    let (mut above, mut next) = (vec![class], 0);
    while let Some(&child) = above.get(next) {
        let parents =
            hierarchy().filter(|&(other, parent)| other == child && !above.contains(&parent));
        let parents: Vec<&str> = parents.map(|(_, parent)| parent).collect();
        above.extend(parents);
        next += 1;
    }
    let below: Vec<&str> =
        hierarchy().filter(|&(_, parent)| parent == class).map(|(child, _)| child).collect();
    Some(format!(
        "Class: {class}\n{origin}\n{}{}",
        paragraph("Superclasses, nearest first", &above[1..]),
        paragraph("Subclasses", &below)
    ))
}
