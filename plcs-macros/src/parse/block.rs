//! Optional blocks, `if let Some(a) = a { ... }`, and loops, `for a in list { ... }`.

use super::body::{Binding, Reader};
use super::{attributes, bare};
use crate::model::{Item, Source, plain, witnesses};
use quote::ToTokens;
use syn::{BinOp, Block, Expr, ExprForLoop, ExprIf, Pat};

impl Reader<'_> {
    pub fn optional_block(&mut self, block: &ExprIf) {
        attributes::refuse_others(&block.attrs, "", self.mistakes);
        self.comment(&block.attrs);
        let (names, mut asked) = (self.scope.len(), Vec::new());
        self.condition(&block.cond, &mut asked);
        let inside = self.inside(&block.then_branch, &asked, names);
        self.items.push(Item::Block(asked, inside));
        if let Some((keyword, otherwise)) = &block.else_branch {
            self.mention(otherwise.to_token_stream());
            self.mistakes.add(
                keyword,
                "an optional block has no `else`; give the parameter a default instead",
            );
        }
    }

    pub fn for_loop(&mut self, each: &ExprForLoop) {
        attributes::refuse_others(&each.attrs, "", self.mistakes);
        self.comment(&each.attrs);
        let (names, outer) = (self.scope.len(), self.looping.take());
        let list = match bare(&each.expr) {
            Expr::Reference(borrowed) => &*borrowed.expr,
            Expr::MethodCall(call) if call.method == "iter" || call.method == "into_iter" => {
                &*call.receiver
            }
            list => list,
        };
        let found = match self.value(list).source {
            Source::Parameter(at) if self.parameters[at].list && outer.is_none() => Some(at),
            Source::Broken => None,
            _ => {
                let message = match outer {
                    Some(_) => {
                        "loops do not nest; give the inner steps a template of their own, and call that from your code"
                    }
                    None => {
                        "a loop runs over a parameter of type `Vec`; declare one, and name it here"
                    }
                };
                self.refuse(list, message);
                None
            }
        };
        let member = found.and_then(|list| self.parameters[list].inner);
        match (&*each.pat, member) {
            (Pat::Ident(name), Some(member)) => {
                self.scope.push((plain(&name.ident), Binding::Value(Source::Parameter(member))))
            }
            (Pat::Wild(_), _) => {}
            (pattern, member) => {
                self.bind_as_broken(pattern.to_token_stream());
                if member.is_some() {
                    self.mention(list.to_token_stream());
                    self.mistakes.add(pattern, "a loop binds one name, as in `for note in notes`");
                }
            }
        }
        self.looping = found.or(outer);
        let inside = self.inside(&each.body, member.as_slice(), names);
        self.looping = outer;
        self.items.push(match found {
            Some(list) => Item::Loop(list, inside),
            None => Item::Block(Vec::new(), inside),
        });
    }

    /// Reads statements that wait for the parameters `asked`. Afterwards only the first `names` are in scope.
    fn inside(&mut self, block: &Block, asked: &[usize], names: usize) -> Vec<Item> {
        let (guard, outer, inner) = (self.guard, std::mem::take(&mut self.items), self.scope.len());
        asked.iter().for_each(|&at| self.guard |= witnesses(self.parameters, at));
        block.stmts.iter().for_each(|statement| self.statement(statement));
        self.ended.extend(self.scope.drain(inner..).map(|(name, _)| name));
        self.scope.truncate(names);
        self.guard = guard;
        std::mem::replace(&mut self.items, outer)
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
        (0..self.parameters.len())
            .filter(|&at| self.parameters[at].optional && self.parameters[at].outer.is_none())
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
            Source::Parameter(at)
                if self.parameters[at].optional
                    && !(self.parameters[at].outer.is_some()
                        && self.parameters[at].part.is_empty()) =>
            {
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
