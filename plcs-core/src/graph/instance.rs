//! Read access to one instance and its values.

use super::Graph;
use super::reference::{InstanceType, Ref};
use crate::part21::value_text;
use crate::schema;
use crate::store::{Cell, InstanceId, KindName, View};
use std::fmt;

/// One instance of a data set.
#[derive(Clone, Copy)]
pub struct Instance<'a> {
    graph: &'a Graph,
    index: InstanceId,
}

/// The value of an attribute.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Value<'a> {
    /// `$`: an optional attribute without a value.
    Unset,
    /// `*`: an attribute that a subtype derives.
    Derived,
    /// An INTEGER.
    Integer(i64),
    /// A REAL or a NUMBER.
    Real(f64),
    /// A STRING.
    Text(&'a str),
    /// `.T.` or `.F.`.
    Boolean(bool),
    /// Any other value between points, in upper case: `EXACT`, or `U` for a LOGICAL.
    Enumeration(&'a str),
    /// A BINARY's hexadecimal digits. Only user-defined records have one.
    Binary(&'a str),
    /// A value with the name of its type, such as `LENGTH_MEASURE(2.5)`.
    Typed(TypedValue<'a>),
    /// A set, a list or an array.
    List(List<'a>),
    /// A reference to an instance.
    Instance(Instance<'a>),
}

/// A value with the name of its type.
#[derive(Clone, Copy)]
pub struct TypedValue<'a> {
    graph: &'a Graph,
    name: &'a str,
    inner: Cell,
}

/// The members of a set, a list or an array.
#[derive(Clone, Copy)]
pub struct List<'a> {
    graph: &'a Graph,
    cell: Cell,
}

impl<'a> Instance<'a> {
    pub(crate) fn new(graph: &'a Graph, index: InstanceId) -> Self {
        Self { graph, index }
    }

    /// Its number: 12 for `#12`.
    pub fn number(&self) -> u64 {
        self.graph.store.number(self.index)
    }

    /// The name of its entity. A complex instance has several, and a user-defined record's starts with `!`.
    pub fn entities(&self) -> Vec<&'a str> {
        let leaves: Vec<&str> = self.graph.shape(self.index).leaves().map(schema::name).collect();
        match &self.graph.store.kind_names()[self.graph.store.kind(self.index)] {
            _ if !leaves.is_empty() => leaves,
            KindName::Simple(name) => vec![name],
            KindName::Complex(parts) => parts.iter().map(|(name, _)| &**name).collect(),
        }
    }

    /// Whether it is of the entity `T` or a subtype, or the select `T` admits it.
    pub fn is<T: InstanceType>(&self) -> bool {
        self.graph.shape(self.index).is(T::ID)
    }

    /// A reference to it, if it [`is`](Self::is) a `T`.
    pub fn to_ref<T: InstanceType>(&self) -> Option<Ref<T>> {
        self.is::<T>().then(|| Ref::from_raw(self.graph.reference(self.index)))
    }

    /// The value of the attribute of this name. `None` if the entity has no such attribute.
    pub fn get(&self, attribute: &str) -> Option<Value<'a>> {
        let slot = self.graph.shape(self.index).slot(attribute)?;
        Some(Value::new(self.graph, *self.graph.store.row(self.index).get(slot.index())?))
    }

    /// Its attributes' names and values, in Part 21 order. Those of a user-defined record have empty names.
    pub fn attributes(&self) -> impl Iterator<Item = (&'a str, Value<'a>)> + use<'a> {
        let (graph, slots) = (self.graph, &self.graph.shape(self.index).slots);
        let named = move |(at, &cell): (usize, &Cell)| {
            (slots.get(at).map_or("", |slot| slot.name), Value::new(graph, cell))
        };
        graph.store.row(self.index).iter().enumerate().map(named)
    }

    /// Each instance that refers to this one, with the attribute through which it does.
    ///
    /// The first call after a change to the data set builds an index of all references.
    pub fn referrers(&self) -> impl Iterator<Item = (Instance<'a>, &'a str)> + use<'a> {
        let graph = self.graph;
        graph.users().of(self.index).iter().map(move |found| {
            let slot = graph.shape(found.user()).slots.get(found.slot().index());
            (Instance::new(graph, found.user()), slot.map_or("", |slot| slot.name))
        })
    }
}

impl<'a> Value<'a> {
    fn new(graph: &'a Graph, cell: Cell) -> Self {
        match graph.store.view(cell) {
            // A file with a dangling reference does not open.
            View::Unset | View::Dangling(_) => Self::Unset,
            View::Derived => Self::Derived,
            View::Integer(value) => Self::Integer(value),
            View::Real(value) => Self::Real(value),
            View::Text(text) => Self::Text(text),
            View::Enumeration(name @ ("T" | "F")) => Self::Boolean(name == "T"),
            View::Enumeration(name) => Self::Enumeration(name),
            View::Binary(digits) => Self::Binary(digits),
            View::Typed(name, inner) => Self::Typed(TypedValue { graph, name, inner }),
            View::List(_) => Self::List(List { graph, cell }),
            View::Instance(index) => Self::Instance(Instance::new(graph, index)),
        }
    }

    /// The text, also that of a typed value.
    pub fn as_text(self) -> Option<&'a str> {
        match self {
            Self::Text(text) => Some(text),
            Self::Typed(typed) => typed.value().as_text(),
            _ => None,
        }
    }

    /// The integer.
    pub fn as_integer(self) -> Option<i64> {
        if let Self::Integer(value) = self { Some(value) } else { None }
    }

    /// The real or the integer, also that of a typed value.
    pub fn as_number(self) -> Option<f64> {
        match self {
            Self::Integer(value) => Some(value as f64),
            Self::Real(value) => Some(value),
            Self::Typed(typed) => typed.value().as_number(),
            _ => None,
        }
    }

    /// The instance referred to.
    pub fn as_instance(self) -> Option<Instance<'a>> {
        if let Self::Instance(instance) = self { Some(instance) } else { None }
    }

    /// The members of the aggregate.
    pub fn as_list(self) -> Option<List<'a>> {
        if let Self::List(list) = self { Some(list) } else { None }
    }
}

impl<'a> TypedValue<'a> {
    /// The type's name, in upper case.
    pub fn type_name(&self) -> &'a str {
        self.name
    }

    /// The value between the parentheses.
    pub fn value(&self) -> Value<'a> {
        Value::new(self.graph, self.inner)
    }
}

impl<'a> List<'a> {
    /// The number of members.
    pub fn len(&self) -> usize {
        self.graph.store.members(self.cell).len()
    }

    /// Whether there are no members.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The members, in the file's order.
    pub fn iter(&self) -> impl Iterator<Item = Value<'a>> + use<'a> {
        let (graph, members) = (self.graph, self.graph.store.members(self.cell));
        (0..members.len()).map(move |at| Value::new(graph, members[at]))
    }
}

impl fmt::Debug for Instance<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.graph.describe(self.index))
    }
}

impl fmt::Debug for TypedValue<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}({})", self.name, value_text(&self.graph.store, self.inner))
    }
}

impl fmt::Debug for List<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
