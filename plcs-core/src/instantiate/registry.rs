//! The calls that have been seen of each template with a constraint, found by their keys.

use crate::classes::ReferenceData;
use crate::graph::Graph;
use crate::recognise::{self, Matcher, Population};
use crate::report::{Code, Finding};
use crate::store::{Cell, Users};
use crate::template::pattern::Pattern;
use crate::template::{Constraint, Template};
use hashbrown::{DefaultHashBuilder, HashMap, HashTable};
use plcs_base::wording::listed;
use std::borrow::Cow;
use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Range;

plcs_base::index_type! {
    pub(super) struct RegistryId(usize);
}

plcs_base::index_type! {
    /// A call in a registry.
    pub(super) struct EntryId(u32);
}

/// What a data set keeps between calls.
#[derive(Default)]
pub(super) struct Seen {
    registries: Vec<Registry>,
    /// By the template's address.
    ids: HashMap<usize, RegistryId>,
    /// The uses among the instances that were read, once a constraint has needed them.
    base_users: Option<Users>,
}

/// The registries, with what it takes to look for a call among the instances that were read.
pub(super) struct Registries<'a> {
    pub all: &'a mut Vec<Registry>,
    ids: &'a mut HashMap<usize, RegistryId>,
    base_users: &'a mut Option<Users>,
    classes: &'a ReferenceData,
}

/// The calls of one template.
pub(super) struct Registry {
    pattern: Pattern,
    /// For each entry: its arguments, then the instance of each node.
    cells: Vec<Cell>,
    stride: usize,
    len: usize,
    /// One for each constraint.
    tables: Vec<HashTable<EntryId>>,
    hasher: DefaultHashBuilder,
    /// The entries that were read from a file come first, and end with these: second readings of an
    /// ambiguous occurrence. They can be reused, but nothing conflicts with them.
    doubtful: Range<usize>,
}

/// A call that has the key of a new one.
pub(super) struct Earlier<'a> {
    pub nodes: Cow<'a, [Cell]>,
    /// If the registry has just the new call's arguments.
    pub entry: Option<EntryId>,
    /// If the other arguments differ.
    pub conflict: Option<Finding>,
}

/// A constraint whose key is taken, with the entry that has it.
type Clash = (&'static Constraint, EntryId);

impl Seen {
    pub fn registries<'a>(&'a mut self, classes: &'a ReferenceData) -> Registries<'a> {
        let Self { registries, ids, base_users } = self;
        Registries { all: registries, ids, base_users, classes }
    }
}

impl Registries<'_> {
    /// A new registry starts with the occurrences in the file that the data set was read from.
    pub fn of(&mut self, template: &'static Template, graph: &mut Graph) -> RegistryId {
        *self.ids.entry(template.address()).or_insert_with(|| {
            let mut registry = Registry::new(template);
            if graph.base > 0 {
                let users =
                    self.base_users.get_or_insert_with(|| Users::new(&graph.store, graph.base));
                registry.adopt(graph, users, self.classes);
            }
            self.all.push(registry);
            RegistryId(self.all.len() - 1)
        })
    }

    /// `None` if a call with these arguments is new.
    #[inline]
    pub fn earlier(
        &self,
        id: RegistryId,
        arguments: &[Cell],
        graph: &Graph,
    ) -> Option<Earlier<'_>> {
        let registry = &self.all[id];
        let clashes = match registry.look_up(arguments) {
            Ok(entry) => {
                let nodes = registry.nodes(entry).into();
                return Some(Earlier { nodes, entry: Some(entry), conflict: None });
            }
            Err(clashes) if clashes.is_empty() => return None,
            Err(clashes) => clashes,
        };
        let base = self.base_users.as_ref().map(|users| Population {
            graph,
            users,
            classes: self.classes,
        });
        if let Some(nodes) = base.and_then(|base| registry.confirm(&clashes, arguments, base)) {
            return Some(Earlier { nodes: nodes.into(), entry: None, conflict: None });
        }
        let &clash =
            clashes.iter().find(|(_, entry)| !registry.doubtful.contains(&entry.index()))?;
        let conflict = Some(registry.conflict(clash, arguments, graph));
        Some(Earlier { nodes: registry.nodes(clash.1).into(), entry: None, conflict })
    }
}

impl Registry {
    /// The nodes of an entry, if there is one and it has these arguments.
    #[inline]
    pub fn nodes_if(&self, entry: EntryId, arguments: &[Cell]) -> Option<&[Cell]> {
        let cells =
            self.cells.get(entry.index() * self.stride..(entry.index() + 1) * self.stride)?;
        let (own, nodes) = cells.split_at(arguments.len());
        (entry.index() < self.len && own.iter().eq(arguments)).then_some(nodes)
    }

    /// A key that is taken stays with its first entry.
    pub fn push(&mut self, arguments: &[Cell], nodes: &[Cell]) {
        let Self { cells, tables, hasher, stride, .. } = self;
        cells.extend_from_slice(arguments);
        cells.extend_from_slice(nodes);
        for (table, constraint) in tables.iter_mut().zip(self.pattern.template.constraints) {
            let of = |entry: &EntryId| &cells[entry.index() * *stride..];
            let same = |entry: &EntryId| same_key(constraint, of(entry), arguments);
            let rehash = |entry: &EntryId| hash(hasher, constraint, of(entry));
            table
                .entry(hash(hasher, constraint, arguments), same, rehash)
                .or_insert(EntryId::new(self.len));
        }
        self.len += 1;
    }

    pub fn pop(&mut self) {
        self.len -= 1;
        let last = self.cells.split_off(self.len * self.stride);
        for (table, constraint) in self.tables.iter_mut().zip(self.pattern.template.constraints) {
            let is_last = |entry: &EntryId| entry.index() == self.len;
            if let Ok(entry) = table.find_entry(hash(&self.hasher, constraint, &last), is_last) {
                entry.remove();
            }
        }
    }

    fn new(template: &'static Template) -> Self {
        let pattern = Pattern::new(template);
        Self {
            stride: template.parameters.len() + pattern.nodes.len(),
            pattern,
            cells: Vec::new(),
            len: 0,
            tables: template.constraints.iter().map(|_| HashTable::new()).collect(),
            hasher: DefaultHashBuilder::default(),
            doubtful: 0..0,
        }
    }

    fn adopt(&mut self, graph: &mut Graph, users: &Users, classes: &ReferenceData) {
        let template = self.pattern.template;
        let defaults = template.default_cells(graph);
        let [first, others] =
            Matcher::new(&self.pattern, Population { graph, users, classes }).all_readings();
        self.doubtful = first.len()..first.len() + others.len();
        for found in first.into_iter().chain(others) {
            let read = found.arguments.iter().zip(template.parameters).zip(&defaults);
            let arguments = read.map(|((&cell, parameter), &default)| match cell.is_set() {
                true => recognise::canonical(graph, cell, parameter.ty),
                false => default,
            });
            self.push(&arguments.collect::<Vec<_>>(), &found.nodes);
        }
    }

    /// The entry with just these arguments, or else the keys that are taken.
    #[inline]
    fn look_up(&self, arguments: &[Cell]) -> Result<EntryId, Vec<Clash>> {
        let mut clashes = Vec::new();
        for (table, constraint) in self.tables.iter().zip(self.pattern.template.constraints) {
            let same_key = |&entry: &EntryId| same_key(constraint, self.entry(entry), arguments);
            if let Some(&entry) = table.find(hash(&self.hasher, constraint, arguments), same_key) {
                if constraint.key.len() == arguments.len()
                    || self.entry(entry).starts_with(arguments)
                {
                    return Ok(entry);
                }
                clashes.push((constraint, entry));
            }
        }
        Err(clashes)
    }

    /// A file can often be read in more than one way. If one of them is just this call, gives its nodes.
    #[cold]
    fn confirm(
        &self,
        clashes: &[Clash],
        arguments: &[Cell],
        base: Population,
    ) -> Option<Vec<Cell>> {
        let mut read = clashes.iter().filter(|(_, entry)| entry.index() < self.doubtful.end);
        read.find_map(|&(_, entry)| {
            Matcher::new(&self.pattern, base).confirm(self.nodes(entry), arguments)
        })
    }

    #[cold]
    fn conflict(&self, (constraint, entry): Clash, arguments: &[Cell], graph: &Graph) -> Finding {
        let template = self.pattern.template;
        let pairs = template.parameters.iter().zip(self.entry(entry).iter().zip(arguments));
        let differences =
            pairs.filter(|(_, (was, is))| was != is).map(|(parameter, (&was, &is))| {
                let [was, is] = [was, is].map(|cell| recognise::shown(graph, cell, parameter.ty));
                format!("`{}` is {was} there and {is} here", parameter.name)
            });
        let node = self.pattern.references()[usize::from(constraint.instance)];
        let instance = self.nodes(entry)[node].target();
        let message = format!(
            "this breaks the uniqueness constraint \"{}\" of {}: {} already has the key {}, but {}",
            constraint.name,
            template.name,
            graph.describe(instance),
            recognise::key_text(graph, constraint, arguments),
            listed(differences, "and"),
        );
        let finding = Finding::error(Code::Uniqueness, message).of_rule(constraint.name);
        finding.on_instance(graph.store.number(instance))
    }

    #[inline]
    fn entry(&self, entry: EntryId) -> &[Cell] {
        &self.cells[entry.index() * self.stride..][..self.stride]
    }

    #[inline]
    fn nodes(&self, entry: EntryId) -> &[Cell] {
        &self.entry(entry)[self.pattern.template.parameters.len()..]
    }
}

#[inline]
fn same_key(constraint: &Constraint, a: &[Cell], b: &[Cell]) -> bool {
    constraint.key.iter().all(|&at| a[at] == b[at])
}

#[inline]
fn hash(hasher: &DefaultHashBuilder, constraint: &Constraint, arguments: &[Cell]) -> u64 {
    let mut state = hasher.build_hasher();
    constraint.key.iter().for_each(|&at| arguments[at].hash(&mut state));
    state.finish()
}
