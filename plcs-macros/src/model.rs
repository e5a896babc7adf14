//! A template as it has been parsed. After a mistake it is still whole, with `Broken` or `UNKNOWN` at the spot.

use crate::schema::{TypeId, UNKNOWN, id};
use plcs_base::dates;
use plcs_base::parameters::{ParameterId, ParameterSet};
use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use std::ops::Range;
use syn::ext::IdentExt;
use syn::{Attribute, Ident, Path, Visibility};

#[derive(Clone)]
pub struct Template {
    pub ident: Ident,
    pub visibility: Visibility,
    /// The function's attributes other than those of the template language, its doc comments included.
    pub attributes: Vec<Attribute>,
    /// The path of `plcs-core`.
    pub runtime: Path,
    pub name: String,
    pub short_name: Option<String>,
    pub context: Option<String>,
    pub revision: Option<String>,
    pub status: Status,
    pub description: String,
    /// The declared ones, then the members of lists and the parts of dates.
    pub parameters: Vec<Parameter>,
    pub constraints: Vec<Constraint>,
    /// Pairs of dates, the earlier first.
    pub ordered: Vec<[Ident; 2]>,
    pub characterizations: Vec<Characterization>,
    /// The lints that the author allows.
    pub allowed: Vec<String>,
    pub body: Body,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Status {
    #[default]
    Authored,
    Published,
    Reconstructed,
    Helper,
}

#[derive(Clone)]
pub struct Parameter {
    /// An inner one has these two of its owner.
    pub ident: Ident,
    pub name: String,
    /// What its name ends in if it is a part of a date: `.year`.
    pub part: String,
    pub list: bool,
    /// The member of a list, or the first part of a date.
    pub inner: Option<usize>,
    /// What it is the member or a part of.
    pub outer: Option<usize>,
    /// For a reference, the label that stands for it.
    pub example: Vec<(Literal, Extent)>,
    /// What the example call gives it if it is mandatory and has no example.
    pub stand_in: Option<Literal>,
    /// The classes of `subclass_of` and `usually`, where they are written.
    pub named_classes: Vec<(String, Extent)>,
    pub ty: TypeId,
    pub optional: bool,
    pub default: Option<(Literal, Extent)>,
    pub classes: Vec<String>,
    pub usually: Vec<String>,
    pub description: String,
    /// Whether its attributes had a mistake, so that nothing more is asked of it.
    pub excused: bool,
}

#[derive(Clone)]
pub struct Constraint {
    pub name: String,
    pub key: Vec<Ident>,
    pub instance: Ident,
    /// If it is `shared`, the bit that the steps have that it reuses.
    pub shared: Option<u32>,
}

#[derive(Clone)]
pub struct Characterization {
    pub name: String,
    pub on: Ident,
    /// A template, or an entity with `id`.
    pub path: Path,
    pub entity: Option<TypeId>,
    pub about: String,
}

#[derive(Clone, Default)]
pub struct Body {
    pub steps: Vec<Step>,
    /// The steps as they nest in optional blocks.
    pub layout: Vec<Item>,
    pub references: Vec<Reference>,
    /// Values whose `let` states a type.
    pub annotations: Vec<(Value, TypeId)>,
    /// Calls that are used as values, each with the name that it goes by. Only the compiler can list their references.
    pub wholes: Vec<(usize, String, Extent)>,
    /// Why the body is not Rust, if it is not.
    pub syntax_error: Option<String>,
    /// The names in statements that were refused, and those that a misspelling probably meant.
    pub mentioned: Vec<String>,
    pub imports: Imports,
}

/// What the code must name, so that the user's imports count as used.
#[derive(Clone, Default)]
pub struct Imports {
    /// The user's paths to types.
    pub types: Vec<TokenStream>,
    /// The functions that refused statements call.
    pub functions: Vec<Ident>,
    /// The types that misspellings probably meant, which the user may not have imported.
    pub meant: Vec<&'static str>,
}

#[derive(Clone)]
pub enum Item {
    Step(usize),
    /// The positions of the parameters that the block asks for, and what is in it.
    Block(Vec<usize>, Vec<Item>),
    /// The position of a list, and what runs for each member.
    Loop(usize, Vec<Item>),
}

#[derive(Clone)]
pub struct Step {
    /// The optional parameters that must be given for the step to run.
    pub guard: ParameterSet,
    pub label: Option<Ident>,
    /// Its doc comment, after that of a block that it starts. That of a reference is not here.
    pub comment: String,
    pub target: Target,
    pub values: Vec<Assignment>,
    /// The references of a call that the path uses.
    pub takes: Vec<Ident>,
    /// Where the values start that `..date` gives.
    pub spread: Option<usize>,
    /// A bit for each shared constraint that reuses it.
    pub shared: u32,
    /// That of the entity's or the callee's name.
    pub extent: Extent,
}

#[derive(Clone)]
pub enum Target {
    Entity { id: TypeId, ignore: bool },
    Call(Path),
    Broken,
}

/// A value for an attribute or a parameter. An aggregate has one for each member.
#[derive(Clone)]
pub struct Assignment {
    pub name: Ident,
    pub value: Value,
    /// The attribute's type. `UNKNOWN` in a call, where only the compiler can see it.
    pub ty: TypeId,
}

#[derive(Clone)]
pub struct Value {
    pub source: Source,
    pub extent: Extent,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    Parameter(usize),
    Made(usize),
    /// A step, and a position among its `takes`.
    Taken(usize, usize),
    Literal(Literal),
    Unset,
    Broken,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Text(String),
    Integer(i64),
    Real(f64),
    /// In upper case: `EXACT`, or `T`, `F` and `U`.
    Enumeration(TypeId, String),
    TypedReal(TypeId, f64),
    TypedText(TypeId, String),
    /// The user's constant, perhaps inside the name of a type.
    Constant(Constant, Option<TypeId>),
}

/// The path of a constant. Only the compiler knows its value.
#[derive(Clone, Debug)]
pub struct Constant(pub TokenStream);

#[derive(Clone)]
pub struct Reference {
    /// The name of its `let`.
    pub ident: Ident,
    pub name: String,
    pub source: Source,
    /// Its entity, if the path makes it or the `let` states it. Otherwise `UNKNOWN`.
    pub ty: TypeId,
    /// The optional parameters without which it is not bound.
    pub guard: ParameterSet,
    pub description: String,
}

/// The first and the last token of something, so that an error can underline all of it.
#[derive(Clone, Copy)]
pub struct Extent(pub Span, pub Span);

impl ToTokens for Extent {
    /// Two tokens that an error can be spanned by.
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(
            [self.0, self.1].map(|span| proc_macro2::TokenTree::from(Ident::new("_", span))),
        );
    }
}

impl Extent {
    pub fn of(tokens: &impl ToTokens) -> Self {
        let mut spans = tokens.to_token_stream().into_iter().map(|token| token.span());
        let first = spans.next().unwrap_or_else(Span::call_site);
        Self(first, spans.last().unwrap_or(first))
    }
}

impl Template {
    pub fn declared(&self) -> &[Parameter] {
        &self.parameters[..self.parameters.partition_point(|parameter| parameter.outer.is_none())]
    }

    pub fn parameter_position(&self, ident: &Ident) -> Option<usize> {
        self.parameters.iter().position(|parameter| plain(&parameter.ident) == plain(ident))
    }

    /// The position of the year of a date. `date` is a `Date` or a `Timestamp`; or, for one in parts, what their names start with, or else the year's own name.
    pub fn year_position(&self, date: &Ident) -> Option<usize> {
        let named = |name: &str| {
            self.parameters.iter().position(|parameter| plain(&parameter.ident) == name)
        };
        let year = named(&format!("{}_year", plain(date))).or_else(|| named(&plain(date)))?;
        if let Parameter { list: false, inner: Some(first), .. } = self.parameters[year] {
            return Some(first);
        }
        matches!(self.parameters[year].ty, id::YEAR_NUMBER | id::INTEGER | UNKNOWN).then_some(year)
    }

    /// By its name, or else by that of its `let`.
    pub fn reference_position(&self, ident: &Ident) -> Option<usize> {
        let (name, references) = (plain(ident), &self.body.references);
        let named =
            references.iter().position(|reference| reference.name.eq_ignore_ascii_case(&name));
        named.or_else(|| references.iter().position(|reference| plain(&reference.ident) == name))
    }

    /// The first paragraph of the description.
    pub fn summary(&self) -> &str {
        self.description.split("\n\n").next().unwrap_or_default()
    }
}

impl Parameter {
    pub fn is_mandatory(&self) -> bool {
        !self.optional && !self.list && self.default.is_none() && !self.excused
    }

    /// The positions of its parts, if it is one date or time.
    pub fn parts(&self) -> Range<usize> {
        self.inner
            .filter(|_| !self.list)
            .map_or(0..0, |first| first..first + dates::parts(self.ty).len())
    }

    /// As messages and the description spell it.
    pub fn rust_name(&self) -> String {
        let is_member = self.outer.is_some() && self.part.is_empty();
        format!("{}{}", plain(&self.ident), if is_member { "[..]" } else { &self.part })
    }
}

/// The declared parameter that the one at `at` is, or is inside.
pub fn owner(parameters: &[Parameter], at: usize) -> usize {
    parameters[at].outer.map_or(at, |outer| owner(parameters, outer))
}

/// The parameters that have a value just if the one at `at` has.
pub fn witnesses(parameters: &[Parameter], at: usize) -> ParameterSet {
    let parameter = &parameters[at];
    let mandatory =
        parameter.parts().zip(dates::parts(parameter.ty)).filter(|(_, part)| !part.optional);
    let own = parameter.parts().is_empty() || parameter.outer.is_some();
    mandatory.map(|(at, _)| at).chain(own.then_some(at)).map(ParameterId::new).collect()
}

impl Source {
    /// The step that makes the instance, or that it is taken from.
    pub fn step(&self) -> Option<usize> {
        if let Self::Made(step) | Self::Taken(step, _) = *self { Some(step) } else { None }
    }
}

impl Step {
    /// The parameters that it is given, or that it waits for.
    pub fn parameters(&self) -> impl Iterator<Item = usize> {
        let given = self.values.iter().filter_map(|given| {
            if let Source::Parameter(at) = given.value.source { Some(at) } else { None }
        });
        given.chain(self.guard.iter().map(ParameterId::index))
    }

    /// The steps whose instances it is given.
    pub fn inputs(&self) -> impl Iterator<Item = usize> {
        self.values.iter().filter_map(|given| given.value.source.step())
    }
}

impl Literal {
    /// As the checks take it. `None` for a constant.
    pub fn known(&self) -> Option<plcs_base::literal::Literal<'_>> {
        use plcs_base::literal::Literal as Known;
        Some(match self {
            Self::Text(text) => Known::Text(text),
            Self::Integer(value) => Known::Integer(*value),
            Self::Real(value) => Known::Real(*value),
            Self::Enumeration(ty, name) => Known::Enumeration(*ty, name),
            Self::TypedReal(ty, value) => Known::TypedReal(*ty, *value),
            Self::TypedText(ty, text) => Known::TypedText(*ty, text),
            Self::Constant(..) => return None,
        })
    }
}

impl PartialEq for Constant {
    fn eq(&self, other: &Self) -> bool {
        self.0.to_string() == other.0.to_string()
    }
}

/// A name without its `r#`.
pub fn plain(ident: &Ident) -> String {
    ident.unraw().to_string()
}
