//! The calls of one template that have been seen, found by the keys of its constraints.

use crate::data::Graph;
use crate::recognise::{self, Matcher};
use crate::store::{Cell, Users};
use crate::template::pattern::Pattern;
use crate::{Code, Constraint, Finding, ReferenceData, Template};
use hashbrown::{DefaultHashBuilder, HashTable};
use plcs_base::wording::listed;
use std::hash::{BuildHasher, Hash, Hasher};

pub(super) struct Registry {
    template: &'static Template,
    /// For each entry: its arguments, its references, then the instance of each node.
    cells: Vec<Cell>,
    stride: usize,
    len: usize,
    /// One for each constraint.
    tables: Vec<HashTable<u32>>,
    hasher: DefaultHashBuilder,
    /// The entries that were read from a file come first. Of those, the ones from `doubtful` on
    /// are second readings of an ambiguous occurrence: they can be reused, but nothing conflicts with them.
    read: usize,
    doubtful: usize,
    pattern: Option<Pattern>,
}

pub(super) enum Lookup {
    New,
    Same(usize),
    /// The constraints whose keys are taken, each with the entry that has it.
    Different(Vec<(usize, usize)>),
}

impl Registry {
    pub fn new(template: &'static Template, nodes: usize) -> Self {
        Self {
            template,
            cells: Vec::new(),
            stride: template.parameters.len() + template.references.len() + nodes,
            len: 0,
            tables: template.constraints.iter().map(|_| HashTable::new()).collect(),
            hasher: DefaultHashBuilder::default(),
            read: 0,
            doubtful: 0,
            pattern: None,
        }
    }

    /// Enters the occurrences in the file that the data set was read from.
    pub fn adopt(
        &mut self,
        graph: &mut Graph,
        users: &Users,
        classes: &ReferenceData,
        defaults: &[Cell],
    ) {
        let pattern = Pattern::new(self.template);
        let [first, others] = Matcher::new(&pattern, graph, users, classes).all_readings();
        for (found, doubtful) in [(first, false), (others, true)] {
            for occurrence in found {
                let mut cells = Vec::with_capacity(self.stride);
                for ((&cell, parameter), &default) in
                    occurrence.arguments.iter().zip(self.template.parameters).zip(defaults)
                {
                    cells.push(if cell.is_set() {
                        recognise::canonical(graph, cell, parameter.ty)
                    } else {
                        default
                    });
                }
                cells
                    .extend(pattern.calls[0].references.iter().map(|&node| occurrence.nodes[node]));
                self.push(&cells, &occurrence.nodes);
            }
            if !doubtful {
                self.doubtful = self.len;
            }
        }
        (self.read, self.pattern) = (self.len, Some(pattern));
    }

    #[inline]
    pub fn look_up(&self, arguments: &[Cell]) -> Lookup {
        let mut clashes = Vec::new();
        for (at, (table, constraint)) in
            self.tables.iter().zip(self.template.constraints).enumerate()
        {
            let same_key =
                |&entry: &u32| same_key(constraint, self.entry(entry as usize), arguments);
            if let Some(&entry) = table.find(hash(&self.hasher, constraint, arguments), same_key) {
                if constraint.key.len() == arguments.len()
                    || self.entry(entry as usize).starts_with(arguments)
                {
                    return Lookup::Same(entry as usize);
                }
                clashes.push((at, entry as usize));
            }
        }
        if clashes.is_empty() { Lookup::New } else { Lookup::Different(clashes) }
    }

    /// The references and the nodes of an entry.
    #[inline]
    pub fn results(&self, entry: usize) -> (&[Cell], &[Cell]) {
        self.entry(entry)[self.template.parameters.len()..].split_at(self.template.references.len())
    }

    /// `call` holds the arguments, then the references. A key that is taken stays with its first entry.
    pub fn push(&mut self, call: &[Cell], nodes: &[Cell]) {
        let Self { cells, tables, hasher, stride, .. } = self;
        cells.extend_from_slice(call);
        cells.extend_from_slice(nodes);
        for (table, constraint) in tables.iter_mut().zip(self.template.constraints) {
            let of = |&entry: &u32| &cells[entry as usize * *stride..];
            let same = |entry: &u32| same_key(constraint, of(entry), call);
            table
                .entry(hash(hasher, constraint, call), same, |entry| {
                    hash(hasher, constraint, of(entry))
                })
                .or_insert(self.len as u32);
        }
        self.len += 1;
    }

    pub fn pop(&mut self) {
        self.len -= 1;
        let last = self.cells.split_off(self.len * self.stride);
        for (table, constraint) in self.tables.iter_mut().zip(self.template.constraints) {
            if let Ok(entry) = table.find_entry(hash(&self.hasher, constraint, &last), |&entry| {
                entry as usize == self.len
            }) {
                entry.remove();
            }
        }
    }

    /// A file can often be read in more than one way. If one of them is just this call, gives its references and nodes.
    #[cold]
    pub fn confirm(
        &self,
        clashes: &[(usize, usize)],
        arguments: &[Cell],
        graph: &Graph,
        users: &Users,
        classes: &ReferenceData,
    ) -> Option<(Vec<Cell>, Vec<Cell>)> {
        let pattern = self.pattern.as_ref()?;
        let mut read = clashes.iter().filter(|&&(_, entry)| entry < self.read);
        let nodes = read.find_map(|&(_, entry)| {
            Matcher::new(pattern, graph, users, classes).confirm(self.results(entry).1, arguments)
        })?;
        Some((pattern.calls[0].references.iter().map(|&node| nodes[node]).collect(), nodes))
    }

    /// The entry that a call conflicts with, and why.
    #[cold]
    pub fn conflict(
        &self,
        clashes: &[(usize, usize)],
        arguments: &[Cell],
        graph: &Graph,
    ) -> Option<(usize, Finding)> {
        let &(at, entry) =
            clashes.iter().find(|(_, entry)| !(self.doubtful..self.read).contains(entry))?;
        let (template, earlier) = (self.template, self.entry(entry));
        let constraint = &template.constraints[at];
        let differences =
            (0..arguments.len()).filter(|&at| earlier[at] != arguments[at]).map(|at| {
                let parameter = &template.parameters[at];
                let [was, is] = [earlier[at], arguments[at]]
                    .map(|cell| recognise::shown(graph, cell, parameter.ty));
                format!("`{}` is {was} there and {is} here", parameter.name)
            });
        let instance = self.results(entry).0[usize::from(constraint.instance)].payload();
        let message = format!(
            "this breaks the uniqueness constraint \"{}\" of {}: {} already has the key {}, but {}",
            constraint.name,
            template.name,
            graph.describe(instance),
            recognise::key_text(graph, constraint, arguments),
            listed(differences, "and"),
        );
        let finding = Finding::error(Code::Uniqueness, message).of_rule(constraint.name);
        Some((entry, finding.on_instance(graph.store.number(instance))))
    }

    #[inline]
    fn entry(&self, entry: usize) -> &[Cell] {
        &self.cells[entry * self.stride..][..self.stride]
    }
}

#[inline]
fn same_key(constraint: &Constraint, a: &[Cell], b: &[Cell]) -> bool {
    constraint.key.iter().all(|&at| a[usize::from(at)] == b[usize::from(at)])
}

#[inline]
fn hash(hasher: &DefaultHashBuilder, constraint: &Constraint, arguments: &[Cell]) -> u64 {
    let mut state = hasher.build_hasher();
    constraint.key.iter().for_each(|&at| arguments[usize::from(at)].hash(&mut state));
    state.finish()
}
