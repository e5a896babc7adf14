//! A template between its page and its source.

use super::doubts::{Remarks, Span};
use super::page::Paragraph;
use plcs_core::{SchemaType, Sort, Template};
use std::collections::{BTreeSet, HashMap};

/// Some of a draft's parameters, by position.
pub type Positions = BTreeSet<usize>;

/// The most that the macro takes.
pub const MOST_PARAMETERS: usize = 127;

#[derive(Default)]
pub struct Draft {
    /// About the template as a whole.
    pub remarks: Remarks,
    pub parameters: Vec<Parameter>,
    /// In the order of the page.
    pub steps: Vec<Step>,
    /// The positions of the steps, each after those that it needs.
    pub order: Vec<usize>,
    pub nodes: Vec<Node>,
    pub blocks: Vec<Block>,
    /// What each label, in lower case, names at the end of the path.
    pub labels: HashMap<String, Operand>,
    /// The comments after the last statement.
    pub closing: Remarks,
    pub references: Vec<Reference>,
    pub constraints: Vec<Constraint>,
    pub characterizations: Vec<Characterization>,
}

#[derive(Default)]
pub struct Parameter {
    pub name: String,
    /// Its declaration, or else its first use.
    pub span: Span,
    pub is_declared: bool,
    /// The page's spelling, where the schema has no such type.
    pub ty: Option<Result<SchemaType, String>>,
    pub is_optional: bool,
    pub is_list: bool,
    pub default: Option<String>,
    /// One value, or the members of a list. For a reference, a label.
    pub example: Vec<String>,
    pub classes: Vec<String>,
    pub usually: Vec<String>,
    pub description: Vec<Paragraph>,
    pub remarks: Remarks,
}

pub struct Step {
    pub span: Span,
    pub action: Action,
    pub fields: Vec<Field>,
    /// The innermost optional block that the page puts it in.
    pub block: Option<usize>,
    /// The optional parameters that must be given for it to run.
    pub guard: Positions,
    /// The instance that it makes, or those that the path takes from its call.
    pub nodes: Vec<usize>,
    pub remarks: Remarks,
}

/// `Err` holds the page's spelling of what the schema or the catalogue lacks.
pub enum Action {
    Make {
        entity: Result<SchemaType, String>,
        ignore: bool,
    },
    Call(Result<&'static Template, String>),
    /// Adds the value of its one field to that aggregate of this node.
    Push(usize),
    /// A statement that cannot be written, at this line of the page. It stops the compiler.
    Gap(usize),
}

/// An attribute or an argument, with its value or members.
pub struct Field {
    /// As Rust spells it.
    pub name: String,
    pub span: Span,
    pub ty: Option<SchemaType>,
    pub need: Need,
    pub values: Vec<Operand>,
    pub remarks: Remarks,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Need {
    Mandatory,
    /// An optional attribute, a parameter with a default, or something unknown.
    Dispensable,
    /// A parameter that is an `Option`.
    Optional,
}

#[derive(Clone, PartialEq)]
pub enum Operand {
    Parameter(usize),
    /// A parameter that is a date or a time, with the name of one of its parts.
    Part(usize, String),
    Node(usize),
    /// Text, to be read as a value of its field's type.
    Literal(String),
    Unset,
    /// A label that nothing binds, or has bound yet.
    Unbound(String),
}

/// An instance that the path can name.
pub struct Node {
    pub step: usize,
    pub ty: Option<SchemaType>,
    /// The callee's reference, if it comes from a call.
    pub taken: Option<String>,
    /// The first label that is bound to it.
    pub label: Option<String>,
}

/// What follows `-- [optional ...]` or `-- [for each ...]`.
pub struct Block {
    pub span: Span,
    /// What the comment says after `optional`.
    pub subject: String,
    /// Whether `-- [end optional]` closes it.
    pub has_end: bool,
    pub outer: Option<usize>,
}

pub struct Reference {
    pub name: String,
    pub node: usize,
    pub ty: Option<SchemaType>,
    pub description: Vec<Paragraph>,
}

pub struct Constraint {
    pub name: String,
    /// Positions of parameters, or the page's spelling of what is none.
    pub key: Vec<Result<usize, String>>,
    /// The position of a reference, or the page's spelling of what is none.
    pub instance: Result<usize, String>,
    pub is_shared: bool,
    pub remarks: Remarks,
}

pub struct Characterization {
    pub name: String,
    /// The position of a reference.
    pub on: usize,
    pub by: Addition,
    pub about: String,
}

#[derive(Clone, Copy)]
pub enum Addition {
    Template(&'static Template),
    Entity(SchemaType),
}

impl Draft {
    pub fn parameter(&self, name: &str) -> Option<usize> {
        self.parameters.iter().position(|parameter| parameter.name.eq_ignore_ascii_case(name))
    }

    /// The parameters that `test` holds for.
    pub fn chosen(&self, test: impl Fn(&Parameter) -> bool) -> Positions {
        let chosen = self.parameters.iter().enumerate().filter(|(_, parameter)| test(parameter));
        chosen.map(|(at, _)| at).collect()
    }

    /// The names of some parameters, each between backticks.
    pub fn quoted(&self, positions: &Positions) -> Vec<String> {
        positions.iter().map(|&at| format!("`{}`", self.parameters[at].name)).collect()
    }
}

impl Parameter {
    pub fn holds_instances(&self) -> bool {
        matches!(self.ty, Some(Ok(ty)) if ty.sort() == Sort::Instance)
    }
}

impl Step {
    /// The parameters that it is given.
    pub fn parameters(&self) -> Positions {
        self.fields.iter().flat_map(Field::parameters).collect()
    }

    /// The instances that it is given.
    pub fn inputs(&self) -> impl Iterator<Item = usize> {
        self.fields.iter().flat_map(|field| &field.values).filter_map(|value| match value {
            Operand::Node(node) => Some(*node),
            _ => None,
        })
    }
}

impl Field {
    pub fn parameters(&self) -> impl Iterator<Item = usize> {
        self.values.iter().filter_map(|value| match value {
            Operand::Parameter(at) | Operand::Part(at, _) => Some(*at),
            _ => None,
        })
    }
}
