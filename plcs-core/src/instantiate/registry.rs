//! The calls that have been seen of each template with a constraint, found by their keys.

use super::lists::Lists;
use crate::classes::ReferenceData;
use crate::graph::Graph;
use crate::recognise::{self, Found, Others, Population, Search, Verdicts};
use crate::report::{Code, Finding};
use crate::store::{Cell, Users};
use crate::template::pattern::Pattern;
use crate::template::{Constraint, ParameterId, ParameterSet, Template};
use crate::value::{Fixed, Given};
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
    /// What the next call is to be warned of.
    warnings: Vec<Finding>,
    /// The uses among the instances that were read, once a constraint has needed them.
    base_users: Option<Users>,
}

/// The registries, with what it takes to look for a call among the instances that were read.
pub(super) struct Registries<'a> {
    pub all: &'a mut Vec<Registry>,
    ids: &'a mut HashMap<usize, RegistryId>,
    pub warnings: &'a mut Vec<Finding>,
    base_users: &'a mut Option<Users>,
    classes: &'a ReferenceData,
}

/// The calls of one template.
pub(super) struct Registry {
    pattern: &'static Pattern,
    /// For each entry: its arguments, then the instance of each node.
    cells: Vec<Cell>,
    stride: usize,
    len: usize,
    /// One for each constraint.
    tables: Vec<HashTable<EntryId>>,
    hasher: DefaultHashBuilder,
    /// For each parameter, the value that is the same as leaving it out.
    pub implied: Vec<Cell>,
    pub lists: Lists,
    base: Option<Base>,
}

/// What is known of the occurrences in the file that a data set was read from.
struct Base {
    search: Search,
    /// Their entries come first. These are other readings, which only lead to the occurrence:
    /// first the ties, then those that the evidence speaks against. Nothing conflicts with them.
    others: Range<usize>,
    ties_end: usize,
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
        let Self { registries, ids, warnings, base_users } = self;
        Registries { all: registries, ids, warnings, base_users, classes }
    }
}

impl Registries<'_> {
    /// A new registry starts with the occurrences in the file that the data set was read from.
    pub fn of(&mut self, template: &'static Template, graph: &mut Graph) -> RegistryId {
        *self.ids.entry(template.address()).or_insert_with(|| {
            let mut registry = Registry::new(template, graph);
            if graph.base > 0 {
                let users =
                    self.base_users.get_or_insert_with(|| Users::new(&graph.store, graph.base));
                self.warnings.extend(registry.adopt(graph, users, self.classes));
            }
            self.all.push(registry);
            RegistryId(self.all.len() - 1)
        })
    }

    /// An error if a call with these arguments is new, with a warning if that is in doubt.
    #[inline]
    pub fn earlier(
        &self,
        id: RegistryId,
        arguments: &[Cell],
        graph: &Graph,
    ) -> Result<Earlier<'_>, Option<Finding>> {
        let registry = &self.all[id];
        let clashes = match registry.look_up(arguments) {
            Ok(entry) => {
                return Ok(Earlier {
                    nodes: registry.nodes(entry).into(),
                    entry: Some(entry),
                    conflict: None,
                });
            }
            Err(clashes) if clashes.is_empty() => return Err(None),
            Err(clashes) => clashes,
        };
        let base = self.base_users.as_ref().map(|users| Population {
            graph,
            users,
            classes: self.classes,
        });
        if let Some(nodes) = base.and_then(|base| registry.confirm(&clashes, arguments, base)) {
            return Ok(Earlier { nodes: nodes.into(), entry: None, conflict: None });
        }
        let Some(&clash) = clashes.iter().find(|&&(_, entry)| !registry.is_other_reading(entry))
        else {
            let tie = clashes.iter().find(|(_, entry)| {
                registry.base.as_ref().is_some_and(|base| entry.index() < base.ties_end)
            });
            return Err(tie.map(|&clash| registry.doubt(clash, arguments, graph)));
        };
        let conflict = Some(registry.conflict(clash, arguments, graph));
        Ok(Earlier { nodes: registry.nodes(clash.1).into(), entry: None, conflict })
    }
}

impl Registry {
    /// The nodes of an entry, if there is one and it has these arguments.
    #[inline]
    pub fn nodes_if(&self, entry: EntryId, arguments: &[Cell]) -> Option<&[Cell]> {
        let cells =
            self.cells.get(entry.index() * self.stride..(entry.index() + 1) * self.stride)?;
        let (own, nodes) = cells.split_at(arguments.len());
        (entry.index() < self.len && !self.is_other_reading(entry) && own.iter().eq(arguments))
            .then_some(nodes)
    }

    /// A key that is taken stays with its first entry.
    pub fn push(&mut self, arguments: &[Cell], nodes: &[Cell]) {
        let Self { cells, tables, hasher, stride, .. } = self;
        cells.extend_from_slice(arguments);
        cells.extend_from_slice(nodes);
        for (table, constraint) in tables.iter_mut().zip(self.pattern.template.keys()) {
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
        for (table, constraint) in self.tables.iter_mut().zip(self.pattern.template.keys()) {
            let is_last = |entry: &EntryId| entry.index() == self.len;
            if let Ok(entry) = table.find_entry(hash(&self.hasher, constraint, &last), is_last) {
                entry.remove();
            }
        }
    }

    fn new(template: &'static Template, graph: &mut Graph) -> Self {
        let pattern = Pattern::of(template);
        let implied = ParameterId::each(template.parameters).map(|(at, parameter)| {
            let value = parameter
                .default
                .or_else(|| pattern.implied_default(at))
                .filter(|_| parameter.inner.is_none());
            value.map_or(Cell::UNSET, |value| value.cell(graph, parameter.ty))
        });
        Self {
            stride: template.parameters.len() + pattern.nodes.len(),
            implied: implied.collect(),
            lists: Lists::new(pattern),
            pattern,
            cells: Vec::new(),
            len: 0,
            tables: template.keys().iter().map(|_| HashTable::new()).collect(),
            hasher: DefaultHashBuilder::default(),
            base: None,
        }
    }

    /// Enters every reading of the occurrences in the base file. Gives a warning if the search gave up.
    fn adopt(&mut self, graph: &mut Graph, users: &Users, classes: &ReferenceData) -> Vec<Finding> {
        let template = self.pattern.template;
        let search = Search::new(Pattern::of(template), graph);
        let mut outcome = search.all(Population { graph, users, classes }, Others::All);
        outcome.found.retain(|found| {
            template
                .keys()
                .iter()
                .all(|constraint| found.keyed(search.pattern, graph, constraint).is_some())
        });
        // Of two with one key, the one that a call would have made is the one to reuse.
        outcome.found.sort_by_key(|found| !found.deviations.is_empty());
        for found in &outcome.found {
            self.push_read(found.arguments(), found, graph);
        }
        let keyed: ParameterSet =
            template.keys().iter().flat_map(|constraint| constraint.key).copied().collect();
        let [ties_end, end] = [true, false].map(|is_tie| {
            for found in &outcome.found {
                let others = found.doubt.others.iter().filter(|other| {
                    other.is_tie == is_tie
                        && other.changes.iter().any(|&(at, _)| keyed.contains(at))
                });
                others.for_each(|other| self.push_read(&found.arguments_of(other), found, graph));
            }
            self.len
        });
        let warning = Verdicts { graph, pattern: search.pattern }.gave_up(&outcome.gave_up);
        self.base = Some(Base { search, others: outcome.found.len()..end, ties_end });
        warning
    }

    /// Enters arguments from a file as a call would have stored them.
    fn push_read(&mut self, arguments: &[Cell], found: &Found, graph: &mut Graph) {
        let read = arguments.iter().zip(self.pattern.template.parameters).zip(&self.implied);
        let stored = read.map(|((&cell, parameter), &implied)| match cell.is_set() {
            true => recognise::canonical(graph, cell, parameter.ty),
            false => implied,
        });
        let (mut stored, template): (Vec<Cell>, _) = (stored.collect(), self.pattern.template);
        for (list, _) in template.lists() {
            let (value, ty) =
                (found.argument(template, graph, list).into_owned(), template.parameters[list].ty);
            let members: Vec<Cell> =
                value.members().iter().filter_map(|member| graph.intern(member, ty).ok()).collect();
            template.family(list).iter().for_each(|at| stored[at] = Cell::UNSET);
            if !members.is_empty() {
                stored[list] = graph.store.list(&members);
            }
        }
        self.lists.enter(&mut stored, &graph.store);
        self.push(&stored, found.nodes());
    }

    /// The argument of a declared parameter, from the cells of an entry or a call.
    fn argument<'g>(&self, graph: &'g Graph, at: ParameterId, cells: &[Cell]) -> Given<'g> {
        let template = self.pattern.template;
        match &template.parameters[at] {
            list if list.list => Given::list(
                self.lists
                    .members(cells[at], &graph.store)
                    .iter()
                    .map(|&member| graph.given(member, list.ty)),
            ),
            _ => template.argument(graph, at, cells),
        }
    }

    #[inline]
    fn is_other_reading(&self, entry: EntryId) -> bool {
        self.base.as_ref().is_some_and(|base| base.others.contains(&entry.index()))
    }

    /// The entry with just these arguments, or else the keys that are taken.
    #[inline]
    fn look_up(&self, arguments: &[Cell]) -> Result<EntryId, Vec<Clash>> {
        let mut clashes = Vec::new();
        for (table, constraint) in self.tables.iter().zip(self.pattern.template.keys()) {
            let same_key = |&entry: &EntryId| same_key(constraint, self.entry(entry), arguments);
            if let Some(&entry) = table.find(hash(&self.hasher, constraint, arguments), same_key) {
                let is_same = constraint.key.len() == arguments.len()
                    || self.entry(entry).starts_with(arguments);
                if is_same && !self.is_other_reading(entry) {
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
        let Base { search, others, .. } = self.base.as_ref()?;
        let mut read = clashes.iter().filter(|(_, entry)| entry.index() < others.end);
        let has_the_lists = |found: &Found| {
            self.lists.parameters.iter().all(|&(list, keeps_order)| {
                let [read, given] = [
                    found.argument(self.pattern.template, base.graph, list),
                    self.argument(base.graph, list, arguments),
                ];
                read.spelt_members(keeps_order) == given.spelt_members(keeps_order)
            })
        };
        read.find_map(|&(_, entry)| {
            search.confirm(base, self.nodes(entry), arguments).filter(has_the_lists)
        })
        .map(|found| found.nodes().to_vec())
    }

    #[cold]
    fn doubt(&self, (constraint, entry): Clash, arguments: &[Cell], graph: &Graph) -> Finding {
        let instance =
            self.nodes(entry)[self.pattern.references()[usize::from(constraint.instance)]].target();
        let message = format!(
            "this may break the uniqueness constraint \"{}\" of {}: {} can be read so that it has the key {}",
            constraint.name,
            self.pattern.template.name,
            graph.describe(instance),
            recognise::key_text(graph, constraint, arguments),
        );
        Finding::warning(Code::Uniqueness, message).of_rule(constraint.name)
    }

    #[cold]
    fn conflict(&self, (constraint, entry): Clash, arguments: &[Cell], graph: &Graph) -> Finding {
        let template = self.pattern.template;
        let differences = ParameterId::each(template.parameters()).filter_map(|(at, parameter)| {
            let [was, is] =
                [self.entry(entry), arguments].map(|cells| self.argument(graph, at, cells));
            (was != is).then(|| {
                format!(
                    "`{}` is {} there and {} here",
                    parameter.name,
                    recognise::shown(&was),
                    recognise::shown(&is)
                )
            })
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
