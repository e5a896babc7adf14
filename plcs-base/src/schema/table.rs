//! The shape of the generated tables.

/// A position in the table of entities and types.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TypeId(pub u16);

/// Stands for a type that the macro could not name. It fits everything, so one mistake gives one error.
pub const UNKNOWN: TypeId = TypeId(u16::MAX);

pub struct Type {
    pub name: &'static str,
    /// As a template's signature spells it.
    pub rust_name: &'static str,
    pub amendment: bool,
    pub rules: &'static [&'static str],
    pub form: Form,
}

pub enum Form {
    Simple,
    Defined(TypeId),
    Enumeration(&'static [&'static str]),
    Entity(Entity),
    Select(Select),
}

pub struct Entity {
    pub is_abstract: bool,
    /// The supertypes in Part 21 order, then the entity itself.
    pub lineage: &'static [TypeId],
    /// Subtypes that exclude each other.
    pub one_of: &'static [TypeId],
    pub attributes: &'static [Attribute],
    pub narrowed: &'static [Attribute],
    pub derived: &'static [&'static str],
    pub unique: &'static [(&'static str, &'static [&'static str])],
    pub inverse: &'static [Inverse],
}

pub struct Select {
    /// Sorted.
    pub entities: &'static [TypeId],
    /// Nested selects, and types of values.
    pub types: &'static [TypeId],
    /// Members that only the `dexlib` schema has.
    pub added: &'static [TypeId],
    pub excluded: &'static [(&'static str, TypeId)],
}

pub struct Attribute {
    pub name: &'static str,
    pub domain: Domain,
    pub optional: bool,
}

pub struct Inverse {
    pub name: &'static str,
    pub domain: Domain,
    pub via: &'static str,
}

#[derive(Clone, Copy)]
pub struct Domain {
    pub base: TypeId,
    pub bounds: Option<Bounds>,
}

#[derive(Clone, Copy)]
pub struct Bounds {
    pub collection: Collection,
    pub min: u32,
    pub max: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Collection {
    Set,
    List,
    Array,
}

/// What the values of a type are made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sort {
    /// `STRING`, or a type that stands on it.
    Text,
    /// `INTEGER`, or a type that stands on it.
    Integer,
    /// `REAL` or `NUMBER`, or a type that stands on one.
    Real,
    /// True or false.
    Boolean,
    /// True, false or unknown.
    Logical,
    /// One of a few names.
    Enumeration,
    /// A select of value types, written with the type's name around the value.
    Typed,
    /// A reference to an instance.
    Instance,
}

impl TypeId {
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// `==`, which a `const fn` cannot call.
    pub const fn is(self, other: Self) -> bool {
        self.0 == other.0
    }
}

impl Attribute {
    pub const fn new(name: &'static str, domain: Domain, optional: bool) -> Self {
        Self { name, domain, optional }
    }
}

impl Domain {
    pub const fn one(base: TypeId) -> Self {
        Self { base, bounds: None }
    }

    pub const fn many(collection: Collection, min: u32, max: Option<u32>, base: TypeId) -> Self {
        Self { base, bounds: Some(Bounds { collection, min, max }) }
    }
}

impl Bounds {
    pub fn hold(self, count: usize) -> bool {
        count >= self.min as usize && self.max.is_none_or(|max| count <= max as usize)
    }

    /// The bounds that hold where both do.
    pub fn within(self, other: Self) -> Self {
        let max = self.max.into_iter().chain(other.max).min();
        Self { min: self.min.max(other.min), max, ..self }
    }

    pub fn describe(self) -> String {
        match self.max {
            Some(max) if max == self.min => format!("exactly {max}"),
            Some(max) if self.min == 0 => format!("at most {max}"),
            Some(max) => format!("{} to {max}", self.min),
            None => format!("at least {}", self.min),
        }
    }
}
