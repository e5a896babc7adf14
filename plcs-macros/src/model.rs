//! A template as it has been parsed. After a mistake it is still whole, with `Broken` or `UNKNOWN` at the spot.

use crate::schema::{TypeId, UNKNOWN, id};
use plcs_base::parameters::ParameterSet;
use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Attribute, Ident, Path, Visibility};

pub struct Template {
    pub ident: Ident,
    pub visibility: Visibility,
    /// The function's attributes other than `#[unique]` and `#[ordered]`, its doc comments included.
    pub attributes: Vec<Attribute>,
    /// The path of `plcs-core`.
    pub runtime: Path,
    pub name: String,
    pub short_name: Option<String>,
    pub context: Option<String>,
    pub revision: Option<String>,
    pub status: Status,
    pub description: String,
    pub parameters: Vec<Parameter>,
    pub constraints: Vec<Constraint>,
    /// Pairs of dates, the earlier first.
    pub ordered: Vec<[Ident; 2]>,
    pub body: Body,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, darling::FromMeta)]
pub enum Status {
    #[default]
    Authored,
    Published,
    Reconstructed,
    Helper,
}

pub struct Parameter {
    pub ident: Ident,
    pub name: String,
    pub ty: TypeId,
    pub optional: bool,
    pub default: Option<(Literal, Extent)>,
    pub classes: Vec<String>,
    pub usually: Vec<String>,
    pub description: String,
    /// Whether its attributes had a mistake, so that nothing more is asked of it.
    pub excused: bool,
}

pub struct Constraint {
    pub name: String,
    pub key: Vec<Ident>,
    pub instance: Ident,
}

#[derive(Default)]
pub struct Body {
    pub steps: Vec<Step>,
    /// The steps as they nest in optional blocks.
    pub layout: Vec<Item>,
    pub references: Vec<Reference>,
    /// Values whose `let` states a type.
    pub annotations: Vec<(Value, TypeId)>,
    /// The names in statements that were refused, and those that a misspelling probably meant.
    pub mentioned: Vec<String>,
    pub imports: Imports,
}

/// What the code must name, so that the user's imports count as used.
#[derive(Default)]
pub struct Imports {
    /// The user's paths to types.
    pub types: Vec<TokenStream>,
    /// The functions that refused statements call.
    pub functions: Vec<Ident>,
    /// The types that misspellings probably meant, which the user may not have imported.
    pub meant: Vec<&'static str>,
}

pub enum Item {
    Step(usize),
    /// The positions of the parameters that the block asks for, and what is in it.
    Block(Vec<usize>, Vec<Item>),
}

pub struct Step {
    /// The optional parameters that must be given for the step to run.
    pub guard: ParameterSet,
    pub label: Option<Ident>,
    pub target: Target,
    pub values: Vec<Assignment>,
    /// The references of a call that the path uses.
    pub takes: Vec<Ident>,
}

pub enum Target {
    Entity { id: TypeId, ignore: bool },
    Call(Path),
    Broken,
}

/// A value for an attribute or a parameter. An aggregate has one for each member.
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
}

pub struct Reference {
    /// The name of its `let`.
    pub ident: Ident,
    pub name: String,
    pub source: Source,
    /// Its entity, if the path makes it or the `let` states it. Otherwise `UNKNOWN`.
    pub ty: TypeId,
    pub description: String,
}

/// The first and the last token of something, so that an error can underline all of it.
#[derive(Clone, Copy)]
pub struct Extent(pub Span, pub Span);

impl Extent {
    pub fn of(tokens: &impl ToTokens) -> Self {
        let mut spans = tokens.to_token_stream().into_iter().map(|token| token.span());
        let first = spans.next().unwrap_or_else(Span::call_site);
        Self(first, spans.last().unwrap_or(first))
    }
}

impl Template {
    pub fn parameter_position(&self, ident: &Ident) -> Option<usize> {
        self.parameters.iter().position(|parameter| plain(&parameter.ident) == plain(ident))
    }

    /// The position of the year of a date in parts: `date` is what their names start with, or else the year's own name.
    pub fn year_position(&self, date: &Ident) -> Option<usize> {
        let named = |name: &str| {
            self.parameters.iter().position(|parameter| plain(&parameter.ident) == name)
        };
        let year = named(&format!("{}_year", plain(date))).or_else(|| named(&plain(date)))?;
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
        !self.optional && self.default.is_none() && !self.excused
    }
}

/// A name without its `r#`.
pub fn plain(ident: &Ident) -> String {
    ident.unraw().to_string()
}
