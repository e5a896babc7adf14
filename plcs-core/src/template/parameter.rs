//! The parameters of a template.
//!
//! A list or a date has *inner* parameters, which follow all the declared ones: the member that a loop
//! is at, and the parts of the date. So a path, and all that reads one, sees only single plain values.

use super::{Literal, ParameterId, ParameterSet, Template};
use crate::schema::{self, TypeId, UNKNOWN};
use crate::value::Fixed;
use plcs_base::dates;

/// An input parameter of a template.
#[derive(Debug)]
pub struct Parameter {
    #[doc(hidden)]
    pub name: &'static str,
    #[doc(hidden)]
    pub rust_name: &'static str,
    #[doc(hidden)]
    pub ty: TypeId,
    #[doc(hidden)]
    pub optional: bool,
    #[doc(hidden)]
    pub list: bool,
    /// The member of a list, or the first part of a date.
    #[doc(hidden)]
    pub inner: Option<ParameterId>,
    /// What it is the member or a part of.
    #[doc(hidden)]
    pub outer: Option<ParameterId>,
    /// One, or the members of a list.
    #[doc(hidden)]
    pub example: &'static [Literal],
    #[doc(hidden)]
    pub default: Option<Literal>,
    #[doc(hidden)]
    pub classes: &'static [&'static str],
    #[doc(hidden)]
    pub usually: &'static [&'static str],
    #[doc(hidden)]
    pub description: &'static str,
}

impl Parameter {
    #[doc(hidden)]
    pub const BLANK: Self = Self {
        name: "",
        rust_name: "",
        ty: UNKNOWN,
        optional: false,
        list: false,
        inner: None,
        outer: None,
        example: &[],
        default: None,
        classes: &[],
        usually: &[],
        description: "",
    };

    /// Its name in DEXlib notation.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Its name in Rust.
    pub fn rust_name(&self) -> &'static str {
        self.rust_name
    }

    /// `STRING`, `CLASS`, `URN`, `INTEGER`, `BOOLEAN` and the like, or the name of a type or entity of the schema.
    /// A list has the type of its members.
    pub fn type_name(&self) -> &'static str {
        schema::name(self.ty)
    }

    /// Its type.
    pub fn schema_type(&self) -> schema::SchemaType {
        schema::SchemaType(self.ty)
    }

    /// Whether it is an `Option`: a call may leave it out, and no default stands in.
    pub fn is_optional(&self) -> bool {
        self.optional
    }

    /// Whether it is a `Vec`: a call gives any number of values, and none if it leaves it out.
    pub fn is_list(&self) -> bool {
        self.list
    }

    /// Whether a call must give it: it is not optional or a list, and has no default.
    pub const fn is_mandatory(&self) -> bool {
        !self.optional && !self.list && self.default.is_none()
    }

    /// Its default, spelt as a call would give it.
    pub fn default(&self) -> Option<String> {
        self.default.map(|literal| literal.given().spelt().into_owned())
    }

    /// Its `example`, spelt as a call would give it: one value, or the members of a list. For a reference it is a label. Empty if it has none.
    pub fn example(&self) -> Vec<String> {
        self.example.iter().map(|literal| literal.given().spelt().into_owned()).collect()
    }

    pub(crate) fn member(&self) -> Option<ParameterId> {
        self.inner.filter(|_| self.list)
    }

    /// The positions of its parts, if it is one date or time.
    pub(crate) fn parts(&self) -> std::ops::Range<usize> {
        let first = self.inner.filter(|_| !self.list).map(ParameterId::index);
        first.map_or(0..0, |first| first..first + dates::parts(self.ty).len())
    }

    /// The classes that it admits, with their subclasses. Empty if it admits any.
    pub fn subclass_of(&self) -> &'static [&'static str] {
        self.classes
    }

    /// The classes that it has as a rule, with their subclasses. They are evidence when a file is read, and restrict nothing.
    pub fn usually(&self) -> &'static [&'static str] {
        self.usually
    }

    /// `start_date`, if it is `start_date_year`.
    pub(crate) fn date_name(&self) -> &'static str {
        let (stem, end) = self
            .name
            .split_at_checked(self.name.len().saturating_sub("_year".len()))
            .unwrap_or_default();
        if end.eq_ignore_ascii_case("_year") && !stem.is_empty() { stem } else { self.name }
    }

    /// Its doc comment.
    pub fn description(&self) -> &'static str {
        self.description
    }
}

impl Template {
    /// The declared parameter that this one is, or is inside.
    pub(crate) const fn owner(&self, mut at: ParameterId) -> ParameterId {
        while let Some(outer) = self.parameters[at.index()].outer {
            at = outer;
        }
        at
    }

    pub(crate) fn owners(&self, parameters: ParameterSet) -> ParameterSet {
        parameters.iter().map(|at| self.owner(at)).collect()
    }

    /// A declared parameter with all that are inside it.
    pub(crate) fn family(&self, owner: ParameterId) -> ParameterSet {
        ParameterId::below(self.parameters.len()).filter(|&at| self.owner(at) == owner).collect()
    }

    /// The parameter that has a value just if this one is given: the member of a list, the year of a date, or itself.
    pub(crate) const fn witness(&self, at: ParameterId) -> ParameterId {
        match self.parameters[at.index()].inner {
            Some(inner) => inner,
            None => at,
        }
    }

    /// Each list, with its member.
    pub(crate) fn lists(&self) -> impl Iterator<Item = (ParameterId, ParameterId)> + Clone + use<> {
        let parameters = self.parameters;
        ParameterId::below(self.declared).filter_map(move |at| Some((at, parameters[at].member()?)))
    }

    /// The list that a loop with this guard runs over.
    pub(crate) fn loop_of(&self, guard: ParameterSet) -> Option<ParameterId> {
        self.lists().find(|&(_, member)| guard.contains(member)).map(|(list, _)| list)
    }

    /// Whether this is the part of a time at that position.
    pub(crate) fn is_part(&self, at: ParameterId, position: usize) -> bool {
        self.parameters[at]
            .outer
            .is_some_and(|outer| self.parameters[outer].parts().nth(position) == Some(at.index()))
    }
}
