//! Optional blocks: `if let Some(a) = a { ... }`.

use super::body::{Binding, Reader};
use super::{attributes, bare};
use crate::model::{Item, Source, plain};
use plcs_base::parameters::ParameterId;
use quote::ToTokens;
use syn::{BinOp, Expr, ExprIf, Pat};

impl Reader<'_> {
    pub fn optional_block(&mut self, block: &ExprIf) {
        attributes::refuse_others(&block.attrs, "", self.mistakes);
        let (names, guard, outer) = (self.scope.len(), self.guard, std::mem::take(&mut self.items));
        let mut asked = Vec::new();
        self.condition(&block.cond, &mut asked);
        asked.iter().for_each(|&at| self.guard.insert(ParameterId::new(at)));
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
        match bare(condition) {
            Expr::Binary(both) if matches!(both.op, BinOp::And(_)) => {
                self.condition(&both.left, asked);
                self.condition(&both.right, asked);
            }
            Expr::Let(test) => match (&*test.pat, bare(&test.expr)) {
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
                asked.extend(self.optional_parameters());
                self.refuse(
                    condition,
                    "this condition is not declarative; a block can ask only whether optional \
                     parameters are given: `if let Some(a) = a`",
                );
            }
        }
    }

    /// A block with a refused condition is read as if it had asked for all of these.
    fn optional_parameters(&self) -> impl Iterator<Item = usize> {
        (0..self.parameters.len()).filter(|&at| self.parameters[at].optional)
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
            asked.extend(self.optional_parameters());
            self.bind_as_broken(pattern.to_token_stream());
            return self.mistakes.add(
                pattern,
                "an optional block starts `if let Some(a) = a`, or `if let (Some(a), Some(b)) = \
                 (a, b)`",
            );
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
                    "this always has a value; remove the `if let`, or make it a parameter of type \
                     `Option`",
                );
                source
            }
        };
        self.scope.extend(name.map(|name| (plain(name), Binding::Value(source))));
    }
}
