//! Makes one instance outside any template.

use super::DataSet;
use crate::graph::{Graph, InstanceType, Ref};
use crate::report::{Code, Error, Finding};
use crate::schema::TypeId;
use crate::store::InstanceId;
use crate::validate;
use crate::value::{AttributeValue, Given};
use std::fmt;
use std::marker::PhantomData;

/// An instance of `T` in the making, from [`DataSet::insert`].
#[must_use = "nothing is added until `finish` is called"]
pub struct Insert<'a, T> {
    data: &'a mut DataSet,
    values: Vec<(String, Given<'a>)>,
    ty: PhantomData<fn() -> T>,
}

impl<'a, T: InstanceType> Insert<'a, T> {
    pub(super) fn new(data: &'a mut DataSet) -> Self {
        Self { data, values: Vec::new(), ty: PhantomData }
    }

    /// Gives an attribute its value, or an aggregate one more member.
    pub fn set(mut self, attribute: &str, value: impl AttributeValue<'a>) -> Self {
        self.values.push((attribute.to_owned(), value.into_given()));
        self
    }

    /// Adds the instance.
    ///
    /// # Errors
    ///
    /// If an attribute is unknown, missing or of the wrong type, or the instance on its own breaks
    /// a rule of its entity. The data set is then as it was.
    pub fn finish(self) -> Result<Ref<T>, Error> {
        let graph = &mut self.data.graph;
        let mark = graph.store.mark();
        match graph.insert(T::ID, &self.values) {
            Ok(index) => Ok(Ref::from_raw(graph.reference(index))),
            Err(findings) => {
                graph.store.roll_back(mark);
                Err(Error::invalid(findings))
            }
        }
    }
}

impl<T> fmt::Debug for Insert<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Insert").field("values", &self.values).finish_non_exhaustive()
    }
}

impl Graph {
    fn insert(
        &mut self,
        entity: TypeId,
        values: &[(String, Given)],
    ) -> Result<InstanceId, Vec<Finding>> {
        let index = self.insert_blank(&[entity]).map_err(|fault| vec![fault])?;
        let slots = self.shape(index).slots.clone();
        let (mut given, mut faults) = (vec![Vec::new(); slots.len()], Vec::new());
        for (attribute, value) in values {
            let added = self.settable_slot(index, attribute).and_then(|at| {
                let slot = &slots[at];
                let cell = self.intern(value, slot.domain.base).map_err(|f| f.about(slot.name))?;
                if slot.domain.bounds.is_none() && !given[at].is_empty() {
                    return Err(Finding::error(
                        Code::Repeated,
                        format!("`{}` is set twice", slot.name),
                    ));
                }
                given[at].extend(cell.is_set().then_some(cell));
                Ok(())
            });
            faults.extend(added.err());
        }
        for (at, members) in given.iter().enumerate().filter(|(_, members)| !members.is_empty()) {
            let aggregate = slots[at].domain.bounds.is_some();
            self.store.row_mut(index)[at] =
                if aggregate { self.store.list(members) } else { members[0] };
        }
        if faults.is_empty() {
            faults = validate::on_its_own(self, index);
        }
        if faults.is_empty() { Ok(index) } else { Err(faults) }
    }
}
