//! The little of EXPRESS's expressions that the schema's rules need.
//!
//! A value that is unset, or that a faulty file has made meaningless, is indeterminate, and so
//! is what is computed from it. A rule is broken only when it comes out `Some(false)`.

use crate::schema::{TypeId, id};

/// EXPRESS's LOGICAL. `None` is UNKNOWN.
pub type Logical = Option<bool>;

/// The entities through which rules and INVERSE attributes look backwards.
pub const LOOKED_BACK_THROUGH: [TypeId; 6] = [
    id::BREAKDOWN_OF,
    id::ITEM_DESIGN_ASSOCIATION,
    id::PRODUCT_CATEGORY_ASSIGNMENT,
    id::PROPERTY_REPRESENTATION,
    id::REPRESENTATION,
    id::VIEW_DEFINITION_RELATIONSHIP,
];

/// A value, in terms that only its population understands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Handle(pub u32);

/// What rules are evaluated over. `Operand` says what each question means.
pub trait Population {
    fn unset(&self) -> Handle;
    fn get(&self, value: Handle, of: TypeId, attribute: &str) -> Handle;
    fn exists(&self, value: Handle) -> bool;
    fn is(&self, value: Handle, ty: TypeId) -> Logical;
    fn same(&self, value: Handle, other: Handle) -> Logical;
    fn text(&self, value: Handle) -> Option<&str>;
    fn number(&self, value: Handle) -> Option<f64>;
    fn enumeration(&self, value: Handle) -> Option<&str>;
    /// `None` for what is no aggregate.
    fn members(&self, value: Handle) -> Option<Vec<Handle>>;
    fn used_in(&self, value: Handle, entity: TypeId, attribute: &str) -> Vec<Handle>;
    fn links(&self, relating: Handle, related: Handle) -> usize;
}

#[derive(Clone, Copy)]
pub struct Operand<'a> {
    pub population: &'a dyn Population,
    pub value: Handle,
}

impl<'a> Operand<'a> {
    /// `self\of.attribute`
    #[must_use]
    pub fn get(self, of: TypeId, attribute: &str) -> Self {
        self.with(self.population.get(self.value, of, attribute))
    }

    pub fn exists(self) -> bool {
        self.population.exists(self.value)
    }

    /// `ty IN TYPEOF(self)`
    pub fn is(self, ty: TypeId) -> Logical {
        self.population.is(self.value, ty)
    }

    /// `self :=: other`
    pub fn same(self, other: Self) -> Logical {
        self.population.same(self.value, other.value)
    }

    /// `self :<>: other`
    pub fn differs(self, other: Self) -> Logical {
        self.same(other).map(|same| !same)
    }

    pub fn text(self) -> Option<&'a str> {
        self.population.text(self.value)
    }

    pub fn number(self) -> Option<f64> {
        self.population.number(self.value)
    }

    pub fn enumeration(self) -> Option<&'a str> {
        self.population.enumeration(self.value)
    }

    /// `SIZEOF(self)`
    pub fn size(self) -> Option<usize> {
        self.population.members(self.value).map(|members| members.len())
    }

    pub fn members(self) -> impl Iterator<Item = Self> {
        self.population
            .members(self.value)
            .into_iter()
            .flatten()
            .map(move |member| self.with(member))
    }

    /// `self[position]`, counted from 1.
    #[must_use]
    pub fn member(self, position: usize) -> Self {
        self.members().nth(position - 1).unwrap_or(self.with(self.population.unset()))
    }

    /// `USEDIN(self, 'entity.attribute')`, with each user once.
    pub fn used_in(self, entity: TypeId, attribute: &str) -> impl Iterator<Item = Self> + use<'a> {
        debug_assert!(
            crate::schema::lineage(entity).iter().any(|id| LOOKED_BACK_THROUGH.contains(id))
        );
        self.population
            .used_in(self.value, entity, attribute)
            .into_iter()
            .map(move |user| self.with(user))
    }

    /// How many `View_definition_relationship`s lead from the view `self` to `related`.
    pub fn links_to(self, related: Self) -> usize {
        self.population.links(self.value, related.value)
    }

    fn with(self, value: Handle) -> Self {
        Self { value, ..self }
    }
}
