//! Answers whether a class is under another in constant time, after one pass for each root that is asked about.

use super::{Class, Parents, ReferenceData, STANDARD};
use crate::schema;
use hashbrown::HashMap;
use plcs_base::classes::{self as standard, units};
use std::sync::OnceLock;

/// A class's position in the vectors of a hierarchy.
type Node = usize;

#[derive(Debug, Default)]
pub(super) struct Hierarchy {
    names: HashMap<String, Name>,
    children: Vec<Vec<Node>>,
    /// Whether a class has an ancestor in a library that is not held.
    is_open: Vec<bool>,
}

/// The classes of one name.
#[derive(Debug, Default)]
struct Name {
    by_library: HashMap<String, Node>,
    /// Whether each class is one of them, or under one.
    covers: OnceLock<Vec<bool>>,
}

impl Hierarchy {
    pub fn new(data: &ReferenceData) -> Self {
        let loaded = data.libraries.iter().flat_map(|(library, classes)| {
            classes.keys().map(move |class| (library.as_str(), class.as_str()))
        });
        let (mut all, mut unknown) = (Self::default(), Vec::new());
        for class in standard::names().map(|name| (STANDARD, name)).chain(loaded) {
            let node = all.node(class);
            for parent in parents(data, class) {
                let above = all.node(parent);
                all.children[above].push(node);
                // Libraries hang their topmost classes from the schema's entities, in a library of those.
                let is_known =
                    data.lists(parent.0, parent.1) || schema::find_entity(parent.1).is_some();
                unknown.extend((!is_known).then_some(above));
            }
        }
        all.is_open = all.descendants(unknown);
        all
    }

    /// `None` if there is no telling.
    pub fn is_under(&self, (library, class): Class, roots: &[&str]) -> Option<bool> {
        let node = *self.names.get(class)?.by_library.get(library)?;
        let covers = |root: &Name| {
            root.covers
                .get_or_init(|| self.descendants(root.by_library.values().copied().collect()))[node]
        };
        let is_under = roots.iter().filter_map(|root| self.names.get(*root)).any(covers);
        (is_under || !self.is_open[node]).then_some(is_under)
    }

    fn node(&mut self, (library, class): Class) -> Node {
        let name = self.names.entry_ref(class).or_default();
        *name.by_library.entry_ref(library).or_insert_with(|| {
            self.children.push(Vec::new());
            self.children.len() - 1
        })
    }

    fn descendants(&self, mut pending: Vec<Node>) -> Vec<bool> {
        let mut reached = vec![false; self.children.len()];
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut reached[node], true) {
                pending.extend(&self.children[node]);
            }
        }
        reached
    }
}

fn parents<'a>(data: &'a ReferenceData, (library, class): Class<'a>) -> Vec<Class<'a>> {
    let mut parents = Vec::new();
    if library == STANDARD {
        parents.extend(standard::parents(class).map(|parent| (STANDARD, parent)));
    }
    let loaded = data.libraries.get(library).and_then(|classes| classes.get(class));
    // A business library often repeats a standard class under the same name.
    let repeats = |own: &Parents| own.is_empty() || own.iter().any(|(_, name)| name == class);
    if loaded.is_some_and(repeats) && data.lists(STANDARD, class) {
        parents.push((STANDARD, class));
    }
    if loaded.is_some_and(Vec::is_empty) {
        parents.extend(units::parent(class).map(|parent| (STANDARD, parent)));
    }
    for (stated, parent) in loaded.into_iter().flatten() {
        let nearest = stated.as_deref().unwrap_or(library);
        parents.push(data.find(nearest, parent).unwrap_or((nearest, parent)));
    }
    parents
}
