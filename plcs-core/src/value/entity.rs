//! Typed reading: an instance whose entity the compiler knows.

use crate::graph::{AdmittedBy, Graph, Instance, InstanceType, Ref};
use crate::schema::TypeId;
use crate::store::{self, Cell, InstanceId};
use std::fmt;
use std::marker::PhantomData;

/// An instance of the entity `T`, or of one that the select `T` admits. [`DataSet::entity`](crate::DataSet::entity) gives it.
///
/// It has a method for each attribute of the entity, inherited ones too. A reference comes back
/// as another `Entity`, an aggregate as [`Members`], and an optional value as an `Option`.
///
/// ```
/// use plcs_core::{DataSet, ap239::{Part, PartVersion}};
///
/// let mut data = DataSet::new();
/// let part = data.insert::<Part>().set("id", "GB-340").finish()?;
/// let version = data.insert::<PartVersion>().set("id", "C").set("of_product", part).finish()?;
///
/// let version = data.entity(version)?;
/// assert_eq!((version.of_product().id(), version.description()), ("GB-340", None));
/// # Ok::<(), plcs_core::Error>(())
/// ```
pub struct Entity<'a, T> {
    graph: &'a Graph,
    index: InstanceId,
    ty: PhantomData<fn() -> T>,
}

/// The members of an aggregate, in the file's order. An aggregate that is unset has none.
pub struct Members<'a, T> {
    graph: &'a Graph,
    members: store::Members<'a>,
    next: usize,
    ty: TypeId,
    read: fn(&'a Graph, Cell, TypeId) -> T,
}

/// What an attribute of type `ty` is read as. A data set holds no value of another type.
pub(crate) trait Attribute<'a> {
    fn read(graph: &'a Graph, cell: Cell, ty: TypeId) -> Self;
}

/// Reads attributes as the fields of `Args` are read.
macro_rules! attribute {
    ($($ty:ty),*) => {$(
        impl $crate::value::Attribute<'_> for $ty {
            fn read(graph: &$crate::graph::Graph, cell: $crate::store::Cell, ty: $crate::schema::TypeId) -> Self {
                $crate::value::Field::from_given(graph.given(cell, ty))
            }
        }
    )*};
}

pub(crate) use attribute;

attribute!(i64, f64, bool);

impl<'a, T: InstanceType> Entity<'a, T> {
    pub(crate) fn new(graph: &'a Graph, index: InstanceId) -> Option<Self> {
        graph.shape(index).is(T::ID).then_some(Self { graph, index, ty: PhantomData })
    }

    /// A reference to it, for a template's argument or its `of`.
    pub fn to_ref(&self) -> Ref<T> {
        Ref::from_raw(self.graph.reference(self.index))
    }

    /// The same instance, with its attributes by name.
    pub fn untyped(&self) -> Instance<'a> {
        Instance::new(self.graph, self.index)
    }

    /// The same instance as a `U`, if it is one. This is how to read what a select holds.
    pub fn downcast<U: InstanceType>(&self) -> Option<Entity<'a, U>> {
        Entity::new(self.graph, self.index)
    }

    /// The same instance, as one of a supertype or a select.
    pub fn upcast<U>(&self) -> Entity<'a, U>
    where
        T: AdmittedBy<U>,
    {
        Entity { graph: self.graph, index: self.index, ty: PhantomData }
    }

    /// Each `U` that refers to it, once.
    pub fn referrers<U: InstanceType>(
        &self,
    ) -> impl Iterator<Item = Entity<'a, U>> + use<'a, T, U> {
        let graph = self.graph;
        let all = graph.users().of(self.index).iter().map(|found| found.user());
        let mut users: Vec<InstanceId> = all.filter(|&user| graph.shape(user).is(U::ID)).collect();
        users.sort_unstable();
        users.dedup();
        users.into_iter().filter_map(move |user| Entity::new(graph, user))
    }

    #[inline]
    pub(crate) fn read<A: Attribute<'a>>(&self, name: &str) -> A {
        let (cell, ty) = look_up(self.graph, self.index, T::ID, name);
        A::read(self.graph, cell, ty)
    }
}

fn look_up(graph: &Graph, index: InstanceId, entity: TypeId, name: &str) -> (Cell, TypeId) {
    let shape = graph.shape(index);
    let found = shape.slot_of(entity, name).and_then(|slot| {
        Some((*graph.store.row(index).get(slot.index())?, shape.slots[slot].domain.base))
    });
    found.unwrap_or((Cell::UNSET, entity))
}

impl<'a> Attribute<'a> for &'a str {
    /// A file that was read leniently may have `$` for `'/IGNORE'`.
    fn read(graph: &'a Graph, cell: Cell, _: TypeId) -> Self {
        graph.store.as_text(cell).unwrap_or(plcs_base::notation::IGNORE)
    }
}

impl<'a, T> Attribute<'a> for Entity<'a, T> {
    fn read(graph: &'a Graph, cell: Cell, _: TypeId) -> Self {
        Self { graph, index: cell.target(), ty: PhantomData }
    }
}

impl<'a, T: Attribute<'a>> Attribute<'a> for Option<T> {
    fn read(graph: &'a Graph, cell: Cell, ty: TypeId) -> Self {
        (cell.is_set() && cell != Cell::DERIVED).then(|| T::read(graph, cell, ty))
    }
}

impl<'a, T: Attribute<'a>> Attribute<'a> for Members<'a, T> {
    fn read(graph: &'a Graph, cell: Cell, ty: TypeId) -> Self {
        Self { graph, members: graph.store.members(cell), next: 0, ty, read: T::read }
    }
}

impl<T> Iterator for Members<'_, T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        let member = *self.members.get(self.next)?;
        self.next += 1;
        Some((self.read)(self.graph, member, self.ty))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = self.members.len() - self.next;
        (left, Some(left))
    }
}

impl<T> ExactSizeIterator for Members<'_, T> {}

impl<T> Clone for Members<'_, T> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<T: fmt::Debug> fmt::Debug for Members<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

impl<T> Clone for Entity<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Entity<'_, T> {}

impl<T> fmt::Debug for Entity<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.graph.describe(self.index))
    }
}
