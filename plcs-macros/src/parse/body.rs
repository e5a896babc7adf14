//! The statements of a path: `let`, instances, calls and optional blocks.

use super::{attributes, signature};
use crate::mistakes::Mistakes;
use crate::model::{
    Assignment, Body, Extent, Item, Parameter, Reference, Source, Step, Target, Value, plain,
};
use crate::schema::UNKNOWN;
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{BinOp, Block, Expr, ExprIf, ExprStruct, Ident, Local, Member, Pat, Stmt};

const DECLARATIVE: &str = "a path holds only instances (`Location { .. }`), calls (`assigning_time { .. }`), `let` and `if let Some(..)`";

pub struct Reader<'a> {
    pub parameters: &'a [Parameter],
    pub mistakes: &'a mut Mistakes,
    pub body: Body,
    /// The names in scope, innermost last.
    pub scope: Vec<(String, Binding)>,
    /// The names of the optional blocks that have ended.
    pub ended: Vec<String>,
    pub guard: u128,
    items: Vec<Item>,
}

#[derive(Clone)]
pub enum Binding {
    Value(Source),
    Call(usize),
}

pub fn body(block: &Block, parameters: &[Parameter], mistakes: &mut Mistakes) -> Body {
    let scope = parameters
        .iter()
        .enumerate()
        .map(|(at, p)| (plain(&p.ident), Binding::Value(Source::Parameter(at))))
        .collect();
    let mut reader = Reader {
        parameters,
        mistakes,
        body: Body::default(),
        scope,
        ended: Vec::new(),
        guard: 0,
        items: Vec::new(),
    };
    block.stmts.iter().for_each(|statement| reader.statement(statement));
    Body { layout: reader.items, ..reader.body }
}

impl Reader<'_> {
    /// Reports a mistake in `tokens`. The parameters that they name count as used.
    pub fn refuse(&mut self, tokens: impl ToTokens, message: impl std::fmt::Display) {
        self.mention(tokens.to_token_stream());
        self.mistakes.add(tokens, message);
    }

    pub fn mention(&mut self, tokens: TokenStream) {
        for token in tokens {
            match token {
                TokenTree::Group(group) => self.mention(group.stream()),
                TokenTree::Ident(ident) => {
                    let parameter =
                        self.scope.iter().rev().find(|(name, _)| *name == plain(&ident)).and_then(
                            |(_, binding)| match binding {
                                Binding::Value(Source::Parameter(at)) => {
                                    Some(plain(&self.parameters[*at].ident))
                                }
                                _ => None,
                            },
                        );
                    self.body.mentioned.push(parameter.unwrap_or(plain(&ident)));
                }
                _ => {}
            }
        }
    }

    /// An instance or a call.
    pub fn step(&mut self, expression: &ExprStruct) -> Binding {
        attributes::refuse_others(&expression.attrs, "", self.mistakes);
        let mut fields = Vec::new();
        for field in &expression.fields {
            attributes::refuse_others(&field.attrs, "", self.mistakes);
            match &field.member {
                Member::Named(name)
                    if fields.iter().all(|&(other, _)| plain(other) != plain(name)) =>
                {
                    fields.push((name, &field.expr))
                }
                Member::Named(name) => {
                    self.mention(field.expr.to_token_stream());
                    self.mistakes
                        .add(name, format!("`{}` is given twice; remove one", plain(name)));
                }
                Member::Unnamed(_) => {
                    self.refuse(field, "attributes and arguments are given by name")
                }
            }
        }
        let name = expression
            .path
            .segments
            .last()
            .map(|segment| plain(&segment.ident))
            .unwrap_or_default();
        let is_entity = name.starts_with(char::is_uppercase);
        let (target, values) = if is_entity {
            self.entity(expression, &fields)
        } else {
            self.call(expression, &fields)
        };
        let at = self.body.steps.len();
        let binding = match target {
            Target::Entity { .. } => Binding::Value(Source::Made(at)),
            Target::Call(_) => Binding::Call(at),
            Target::Broken => Binding::Value(Source::Broken),
        };
        self.body.steps.push(Step {
            guard: self.guard,
            label: None,
            target,
            values,
            takes: Vec::new(),
        });
        self.items.push(Item::Step(at));
        binding
    }

    fn call(
        &mut self,
        expression: &ExprStruct,
        fields: &[(&Ident, &Expr)],
    ) -> (Target, Vec<Assignment>) {
        if let Some(dots) = &expression.dot2_token {
            let rest = &expression.rest;
            self.mistakes.add(
                quote::quote!(#dots #rest),
                "`..IGNORE` is for entities; a call leaves out what it does not give",
            );
        }
        let values = fields
            .iter()
            .map(|&(name, value)| Assignment {
                name: name.clone(),
                value: self.value(value),
                ty: UNKNOWN,
            })
            .collect();
        (Target::Call(expression.path.clone()), values)
    }

    fn statement(&mut self, statement: &Stmt) {
        match statement {
            Stmt::Local(local) => self.binding(local),
            Stmt::Expr(Expr::Struct(expression), _) => drop(self.step(expression)),
            Stmt::Expr(Expr::If(block), _) => self.optional_block(block),
            Stmt::Expr(Expr::Path(path), _)
                if path
                    .path
                    .get_ident()
                    .is_some_and(|name| name.to_string().starts_with(char::is_uppercase)) =>
            {
                self.refuse(
                    path,
                    format!(
                        "an instance has its attributes in braces: `{} {{ ..IGNORE }}`",
                        path.to_token_stream()
                    ),
                );
            }
            _ => {
                self.refuse(statement, format!("this statement is not declarative; {DECLARATIVE}"))
            }
        }
    }

    fn binding(&mut self, local: &Local) {
        attributes::refuse_others(&local.attrs, "reference", self.mistakes);
        let (pattern, stated) = match &local.pat {
            Pat::Type(typed) => {
                (&*typed.pat, signature::value_type(&typed.ty, &mut self.body.types, self.mistakes))
            }
            pattern => (pattern, UNKNOWN),
        };
        let ident = match pattern {
            Pat::Ident(name) if name.mutability.is_none() && name.by_ref.is_none() => {
                Some(&name.ident)
            }
            Pat::Wild(_) => None,
            _ => {
                return self.broken_binding(
                    local,
                    pattern,
                    "a `let` in a path binds one name, which never changes",
                );
            }
        };
        let Some(init) = local.init.as_ref().filter(|init| init.diverge.is_none()) else {
            return self.broken_binding(local, pattern, "a `let` in a path is `let name = ...;`");
        };
        let binding = match &*init.expr {
            Expr::Struct(expression) => {
                let binding = self.step(expression);
                self.body.steps.last_mut().into_iter().for_each(|step| step.label = ident.cloned());
                binding
            }
            Expr::Path(path) if path.path.get_ident().is_some_and(|name| name != "None") => {
                self.look_up(&path.path.segments[0].ident)
            }
            expression => Binding::Value(self.value(expression).source),
        };
        if let (Binding::Value(source), true) = (&binding, stated != UNKNOWN) {
            self.body
                .annotations
                .push((Value { source: source.clone(), extent: Extent::of(&init.expr) }, stated));
        }
        match (local.attrs.iter().find(|attribute| attribute.path().is_ident("reference")), ident) {
            (Some(_), Some(ident)) => self.reference(local, ident, &binding, stated),
            (Some(attribute), None) => {
                self.mistakes.add(attribute, "a reference needs a name; replace the `_`")
            }
            (None, _) => {}
        }
        self.scope.extend(ident.map(|ident| (plain(ident), binding)));
    }

    /// Whatever names the pattern has are bound, so that their uses stay quiet.
    fn broken_binding(&mut self, local: &Local, pattern: &Pat, message: &str) {
        self.bind_as_broken(pattern.to_token_stream());
        self.mention(local.to_token_stream());
        self.mistakes.add(pattern, message);
    }

    fn bind_as_broken(&mut self, pattern: TokenStream) {
        for token in pattern {
            match token {
                TokenTree::Group(group) => self.bind_as_broken(group.stream()),
                TokenTree::Ident(ident) => {
                    self.body.mentioned.push(plain(&ident));
                    self.scope.push((plain(&ident), Binding::Value(Source::Broken)));
                }
                _ => {}
            }
        }
    }

    fn reference(&mut self, local: &Local, ident: &Ident, binding: &Binding, stated: u16) {
        let keys: attributes::Reference =
            attributes::keys(&local.attrs, "reference", self.mistakes).unwrap_or_default();
        let name = keys
            .name
            .map_or_else(|| plain(ident), |name| attributes::notation_name(&name, self.mistakes));
        if self.body.references.iter().any(|other| other.name.eq_ignore_ascii_case(&name)) {
            return self
                .mistakes
                .add(ident, format!("there is a reference `{name}` already; rename one"));
        }
        let source = match binding {
            Binding::Value(source @ (Source::Made(_) | Source::Taken(..) | Source::Broken)) => Ok(source.clone()),
            Binding::Call(_) => Err(format!("a reference is one instance, and this is a whole call; name one of its references, as in `let {ident} = call.{ident};`")),
            Binding::Value(_) => Err("a reference hands back an instance that the path makes, not a parameter or a literal".to_owned()),
        };
        let source = source.and_then(|source| match self.guard {
            0 => Ok(source),
            _ => Err(format!("the reference `{name}` is bound only inside an optional block, so a call might not have it; bind it outside the `if let`")),
        });
        let source =
            source.map_err(|message| self.mistakes.add(ident, message)).unwrap_or(Source::Broken);
        let ty = match source {
            Source::Made(step) if stated == UNKNOWN => match self.body.steps[step].target {
                Target::Entity { id, .. } => id,
                _ => UNKNOWN,
            },
            _ => stated,
        };
        self.body.references.push(Reference {
            ident: ident.clone(),
            name,
            source,
            ty,
            description: attributes::description(&local.attrs),
        });
    }

    fn optional_block(&mut self, block: &ExprIf) {
        attributes::refuse_others(&block.attrs, "", self.mistakes);
        let (names, guard, outer) = (self.scope.len(), self.guard, std::mem::take(&mut self.items));
        let mut asked = Vec::new();
        self.condition(&block.cond, &mut asked);
        asked.iter().for_each(|at| self.guard |= 1 << at);
        let inner = self.scope.len();
        block.then_branch.stmts.iter().for_each(|statement| self.statement(statement));
        self.ended.extend(self.scope.drain(inner..).map(|(name, _)| name));
        self.scope.truncate(names);
        self.guard = guard;
        let inside = std::mem::replace(&mut self.items, outer);
        self.items.push(Item::Block(asked, inside));
        if let Some((keyword, otherwise)) = &block.else_branch {
            self.mention(otherwise.to_token_stream());
            self.mistakes.add(
                keyword,
                "an optional block has no `else`; give the parameter a default instead",
            );
        }
    }

    fn condition(&mut self, condition: &Expr, asked: &mut Vec<usize>) {
        match condition {
            Expr::Binary(both) if matches!(both.op, BinOp::And(_)) => {
                self.condition(&both.left, asked);
                self.condition(&both.right, asked);
            }
            Expr::Let(test) => match (&*test.pat, &*test.expr) {
                (Pat::Tuple(patterns), Expr::Tuple(values))
                    if patterns.elems.len() == values.elems.len() =>
                {
                    patterns
                        .elems
                        .iter()
                        .zip(&values.elems)
                        .for_each(|(pattern, value)| self.presence(pattern, value, asked));
                }
                (pattern, value) => self.presence(pattern, value, asked),
            },
            _ => {
                // The block is read as if it had asked for every optional parameter.
                asked.extend((0..self.parameters.len()).filter(|&at| self.parameters[at].optional));
                self.refuse(condition, "this condition is not declarative; a block can ask only whether optional parameters are given: `if let Some(a) = a`");
            }
        }
    }

    /// `Some(name) = parameter`
    fn presence(&mut self, pattern: &Pat, value: &Expr, asked: &mut Vec<usize>) {
        let name = match pattern {
            Pat::TupleStruct(some)
                if some.elems.len() == 1
                    && some.path.segments.last().is_some_and(|last| last.ident == "Some") =>
            {
                match &some.elems[0] {
                    Pat::Ident(name) => Some(Some(&name.ident)),
                    Pat::Wild(_) => Some(None),
                    _ => None,
                }
            }
            _ => None,
        };
        let Some(name) = name else {
            self.mention(value.to_token_stream());
            self.bind_as_broken(pattern.to_token_stream());
            return self.mistakes.add(pattern, "an optional block starts `if let Some(a) = a`, or `if let (Some(a), Some(b)) = (a, b)`");
        };
        let source = match self.value(value).source {
            Source::Parameter(at) if self.parameters[at].optional => {
                asked.push(at);
                Source::Parameter(at)
            }
            Source::Broken => Source::Broken,
            source => {
                self.mistakes.add(
                    value,
                    "this always has a value; `if let` is for parameters of type `Option`",
                );
                source
            }
        };
        self.scope.extend(name.map(|name| (plain(name), Binding::Value(source))));
    }
}
