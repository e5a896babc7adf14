//! Instances in flat arrays. The store knows Part 21's data model and nothing of any schema.

mod bulk;
mod cell;
mod numbers;
mod pools;
#[cfg(test)]
mod tests;
mod users;

pub(crate) use cell::{Cell, InstanceId, Tag, append};
pub(crate) use users::Users;

use crate::report::limits;
use hashbrown::HashMap;
use numbers::Numbers;
use pools::{Strings, Wides};

plcs_base::index_type! {
    /// A position in the store's list of entity names and combinations of them.
    pub(crate) struct Kind(u16);
}

/// The kind of an instance that could not be read. It holds the number, so references to it stay quiet.
pub(crate) const BROKEN: Kind = Kind(0);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum KindName {
    Simple(Box<str>),
    /// Each partial record's name and number of values. The values lie one after another in the row.
    Complex(Box<[(Box<str>, usize)]>),
}

pub(crate) struct Store {
    kinds: Vec<Kind>,
    /// Row `i` is `cells[starts[i]..starts[i + 1]]`.
    starts: Vec<u32>,
    cells: Vec<Cell>,
    /// Lists, each after its length, and typed values, each after its name.
    nested: Vec<Cell>,
    strings: Strings,
    wides: Wides,
    kind_names: Vec<KindName>,
    kind_ids: HashMap<KindName, Kind>,
    pub numbers: Numbers,
    /// Set when something did not fit. What was stored in its place is not to be used.
    pub overflowed: bool,
    /// No string is longer than this, in bytes.
    pub longest: usize,
}

/// A state to roll back to. Pooled values stay, since nothing can see them.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    pub instances: usize,
    nested: usize,
}

/// A cell, looked up.
#[derive(Clone, Copy)]
pub(crate) enum View<'a> {
    Unset,
    Derived,
    Integer(i64),
    Real(f64),
    Text(&'a str),
    Enumeration(&'a str),
    Binary(&'a str),
    Typed(&'a str, Cell),
    List(Members<'a>),
    Instance(InstanceId),
    Dangling(u64),
}

#[derive(Clone, Copy)]
pub(crate) enum Members<'a> {
    One([Cell; 1]),
    Many(&'a [Cell]),
}

impl std::ops::Deref for Members<'_> {
    type Target = [Cell];

    #[inline]
    fn deref(&self) -> &[Cell] {
        match self {
            Self::One(one) => one,
            Self::Many(many) => many,
        }
    }
}

impl Store {
    pub fn new() -> Self {
        Self {
            kinds: Vec::new(),
            starts: vec![0],
            cells: Vec::new(),
            nested: Vec::new(),
            strings: Strings::new(),
            wides: Wides::default(),
            kind_names: vec![KindName::Simple("".into())],
            kind_ids: HashMap::new(),
            numbers: Numbers::default(),
            overflowed: false,
            longest: 0,
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.kinds.len()
    }

    #[inline]
    pub fn kind(&self, index: InstanceId) -> Kind {
        self.kinds[index]
    }

    pub fn instances(&self) -> impl DoubleEndedIterator<Item = InstanceId> + Clone + use<> {
        InstanceId::below(self.len())
    }

    pub fn kinds(&self) -> &[Kind] {
        &self.kinds
    }

    pub fn kind_names(&self) -> &[KindName] {
        &self.kind_names
    }

    #[inline]
    pub fn row(&self, index: InstanceId) -> &[Cell] {
        &self.cells[self.starts[index] as usize..self.starts[index.index() + 1] as usize]
    }

    pub fn row_mut(&mut self, index: InstanceId) -> &mut [Cell] {
        let (start, end) = (self.starts[index], self.starts[index.index() + 1]);
        &mut self.cells[start as usize..end as usize]
    }

    #[inline]
    pub fn number(&self, index: InstanceId) -> u64 {
        self.numbers.number(index)
    }

    pub fn index(&self, number: u64) -> Option<InstanceId> {
        self.numbers.index(number, self.len())
    }

    #[inline]
    pub fn view(&self, cell: Cell) -> View<'_> {
        let at = cell.payload();
        match cell.tag() {
            Tag::Unset => View::Unset,
            Tag::Derived => View::Derived,
            Tag::Integer => View::Integer(cell.signed_payload()),
            Tag::WideInteger => View::Integer(self.wides.get(at) as i64),
            Tag::Real => View::Real(f64::from_bits(self.wides.get(at))),
            Tag::Text => View::Text(self.strings.get(at)),
            Tag::Enumeration => View::Enumeration(self.strings.get(at)),
            Tag::Binary => View::Binary(self.strings.get(at)),
            Tag::Typed => {
                let both = self.wides.get(at);
                View::Typed(self.strings.get((both >> 32) as u32), Cell::from_bits(both as u32))
            }
            Tag::TypedNested => {
                let name = self.nested[at as usize].payload();
                View::Typed(self.strings.get(name), self.nested[at as usize + 1])
            }
            Tag::EmptyList | Tag::List | Tag::OneInstance => View::List(self.members(cell)),
            Tag::Dangling => View::Dangling(self.wides.get(at)),
            Tag::Instance => View::Instance(cell.target()),
        }
    }

    /// The members of a list. Any other value has none.
    #[inline]
    pub fn members(&self, cell: Cell) -> Members<'_> {
        match cell.tag() {
            Tag::OneInstance => Members::One([Cell::instance(cell.target())]),
            Tag::List => {
                let at = cell.payload() as usize;
                Members::Many(&self.nested[at + 1..][..self.nested[at].payload() as usize])
            }
            _ => Members::Many(&[]),
        }
    }

    /// The number that a cell holds, also inside a typed value.
    pub fn as_number(&self, cell: Cell) -> Option<f64> {
        match self.view(cell) {
            View::Integer(value) => Some(value as f64),
            View::Real(value) => Some(value),
            View::Typed(_, inner) => self.as_number(inner),
            _ => None,
        }
    }

    pub fn as_integer(&self, cell: Cell) -> Option<i64> {
        if let View::Integer(value) = self.view(cell) { Some(value) } else { None }
    }

    pub fn as_text(&self, cell: Cell) -> Option<&str> {
        (cell.tag() == Tag::Text).then(|| self.strings.get(cell.payload()))
    }

    #[inline(always)]
    pub fn each_reference(&self, cell: Cell, visit: &mut impl FnMut(InstanceId)) {
        match cell.tag() {
            Tag::Instance | Tag::OneInstance => visit(cell.target()),
            Tag::List | Tag::TypedNested => self.each_nested_reference(cell, visit),
            _ => {}
        }
    }

    /// Recurses no deeper than the limit on nesting.
    #[inline(never)]
    fn each_nested_reference(&self, cell: Cell, visit: &mut impl FnMut(InstanceId)) {
        match self.view(cell) {
            View::Typed(_, inner) => self.each_reference(inner, visit),
            _ => self.members(cell).iter().for_each(|&member| self.each_reference(member, visit)),
        }
    }

    pub fn find_kind(&self, name: &KindName) -> Option<Kind> {
        self.kind_ids.get(name).copied()
    }

    #[inline]
    pub fn find_string(&self, tag: Tag, bytes: &[u8]) -> Option<Cell> {
        self.strings.find(bytes).map(|id| Cell::new(tag, id))
    }

    pub fn add_kind(&mut self, name: KindName) -> Kind {
        if let Some(kind) = self.find_kind(&name) {
            return kind;
        }
        if self.kind_names.len() > limits::ENTITY_NAMES {
            self.overflowed = true;
            return BROKEN;
        }
        let kind = Kind::new(self.kind_names.len());
        self.kind_names.push(name.clone());
        self.kind_ids.insert(name, kind);
        kind
    }

    /// A text, an enumeration value or a binary.
    #[inline]
    pub fn string(&mut self, tag: Tag, string: &str) -> Cell {
        self.longest = self.longest.max(string.len());
        let id = self.strings.intern(string);
        self.pooled(tag, id)
    }

    #[inline]
    pub fn integer(&mut self, value: i64) -> Cell {
        Cell::small_integer(value).unwrap_or_else(|| self.wide(Tag::WideInteger, value as u64))
    }

    pub fn real(&mut self, value: f64) -> Cell {
        self.wide(Tag::Real, value.to_bits())
    }

    pub fn typed(&mut self, name: &str, inner: Cell) -> Cell {
        let name = self.string(Tag::Enumeration, name);
        match inner.tag() {
            Tag::Instance | Tag::OneInstance | Tag::Dangling | Tag::List | Tag::TypedNested => {
                self.nest(Tag::TypedNested, name, &[inner])
            }
            _ => self.wide(Tag::Typed, u64::from(name.payload()) << 32 | u64::from(inner.bits())),
        }
    }

    #[inline]
    pub fn list(&mut self, members: &[Cell]) -> Cell {
        match members {
            [] => Cell::EMPTY_LIST,
            [one] if one.tag() == Tag::Instance => one.as_only_member(),
            _ => self.nest(Tag::List, Cell::new(Tag::Integer, members.len() as u32), members),
        }
    }

    /// A reference by number, which means nothing until `resolve` has run.
    #[inline]
    pub fn unresolved(&mut self, number: u64) -> Cell {
        match u32::try_from(number) {
            Ok(small) if small <= Cell::MAX_PAYLOAD => Cell::new(Tag::Instance, small),
            _ => self.wide(Tag::Dangling, number),
        }
    }

    /// Turns the numbers in all references into positions. Returns each instance that repeats
    /// a number, with the first that has it.
    pub fn resolve(&mut self) -> Vec<(InstanceId, InstanceId)> {
        let repeats = self.numbers.seal();
        let mut nested = std::mem::take(&mut self.nested);
        let mut cells = std::mem::take(&mut self.cells);
        // A list of one dangling reference moves to the arena, after what is there now.
        let (arena, mut moved) = (nested.len(), Vec::new());
        for cell in cells.iter_mut().chain(&mut nested) {
            let (tag, number) = match cell.tag() {
                tag @ (Tag::Instance | Tag::OneInstance) => (tag, u64::from(cell.payload())),
                Tag::Dangling => (Tag::Instance, self.wides.get(cell.payload())),
                _ => continue,
            };
            *cell = match self.index(number) {
                Some(index) => Cell::new(tag, index.0),
                None if tag == Tag::Instance => self.wide(Tag::Dangling, number),
                None => {
                    moved.extend([Cell::new(Tag::Integer, 1), self.wide(Tag::Dangling, number)]);
                    let at = u32::try_from(arena + moved.len() - 2).ok();
                    self.pooled(Tag::List, at.filter(|&at| at < Cell::MAX_PAYLOAD))
                }
            };
        }
        nested.append(&mut moved);
        (self.cells, self.nested) = (cells, nested);
        repeats
    }

    #[inline]
    pub fn push(&mut self, kind: Kind, row: &[Cell]) -> InstanceId {
        let index = self.kinds.len();
        let end = self.cells.len() + row.len();
        if index >= limits::INSTANCES || end > limits::VALUES {
            self.overflowed = true;
            return InstanceId(0);
        }
        self.kinds.push(kind);
        append(&mut self.cells, row);
        self.starts.push(end as u32);
        InstanceId::new(index)
    }

    pub fn mark(&self) -> Mark {
        Mark { instances: self.len(), nested: self.nested.len() }
    }

    pub fn roll_back(&mut self, mark: Mark) {
        self.kinds.truncate(mark.instances);
        self.starts.truncate(mark.instances + 1);
        self.cells.truncate(self.starts[mark.instances] as usize);
        self.nested.truncate(mark.nested);
    }

    fn wide(&mut self, tag: Tag, value: u64) -> Cell {
        let id = self.wides.intern(value);
        self.pooled(tag, id)
    }

    fn nest(&mut self, tag: Tag, head: Cell, rest: &[Cell]) -> Cell {
        let at = self.nested.len();
        if at + rest.len() >= Cell::MAX_PAYLOAD as usize {
            return self.pooled(tag, None);
        }
        self.nested.push(head);
        self.nested.extend_from_slice(rest);
        Cell::new(tag, at as u32)
    }

    #[inline]
    fn pooled(&mut self, tag: Tag, id: Option<u32>) -> Cell {
        self.overflowed |= id.is_none();
        id.map_or(Cell::UNSET, |id| Cell::new(tag, id))
    }
}
