//! The values that a path gives to attributes and arguments.

use super::bare;
use super::body::{Binding, Reader};
use super::literal::literal;
use crate::model::{Extent, Source, Value, plain};
use plcs_base::wording::nearest;
use syn::{Expr, ExprField, Ident, Member};

impl Reader<'_> {
    pub fn value(&mut self, expression: &Expr) -> Value {
        let source = self.source(expression).unwrap_or_else(|message| {
            self.refuse(expression, message);
            Source::Broken
        });
        Value { source, extent: Extent::of(expression) }
    }

    pub fn look_up(&mut self, ident: &Ident) -> Binding {
        let name = plain(ident);
        if let Some((_, binding)) = self.scope.iter().rev().find(|(known, _)| *known == name) {
            return binding.clone();
        }
        let near = nearest(&name, self.scope.iter().map(|(known, _)| &**known)).map(str::to_owned);
        let message = match &near {
            _ if self.ended.contains(&name) => format!(
                "`{name}` is bound only inside an optional block, so it cannot be used after it; \
                 move this statement into the block"
            ),
            Some(near) => {
                format!("`{name}` is neither a parameter nor a `let` above; did you mean `{near}`?")
            }
            None if name == "IGNORE" => "`IGNORE` goes after `..`, for all the other attributes; \
                                         write `\"/IGNORE\"` for one"
                .to_owned(),
            None if name.chars().all(|c| !c.is_lowercase()) => {
                format!("a path cannot see the constant `{name}`; write its value")
            }
            None => format!(
                "`{name}` is neither a parameter nor a `let` above; declare it, or put text \
                 between quotes"
            ),
        };
        self.body.mentioned.extend(near);
        self.mistakes.add(ident, message);
        Binding::Value(Source::Broken)
    }

    fn source(&mut self, expression: &Expr) -> Result<Source, String> {
        let is = |expression: &Expr, name| matches!(expression, Expr::Path(path) if path.path.segments.last().is_some_and(|last| last.ident == name));
        let expression = bare(expression);
        match expression {
            _ if is(expression, "None") => Ok(Source::Unset),
            Expr::Call(call) if is(&call.func, "Some") && call.args.len() == 1 => {
                self.source(&call.args[0])
            }
            Expr::Path(path) if path.path.get_ident().is_some() => {
                match self.look_up(&path.path.segments[0].ident) {
                    Binding::Value(source) => Ok(source),
                    Binding::Call(_) => {
                        let name = &path.path.segments[0].ident;
                        Err(format!(
                            "`{name}` is a whole call; add `.` and the name of one of its references"
                        ))
                    }
                }
            }
            Expr::Field(field) => self.reference_of(field),
            Expr::Struct(_) => Err("instances and calls do not nest; give this one a name with \
                                    `let`, and use the name here"
                .to_owned()),
            Expr::Array(_) => Err("only an attribute that is an aggregate takes `[a, b]`; give \
                                   one value"
                .to_owned()),
            _ => match literal(expression, &mut self.body.imports.types) {
                Some(literal) => literal.map(Source::Literal),
                None => Err(self.call_in_parentheses(expression).unwrap_or(
                    "this value is not declarative; give a parameter, a literal, a name from \
                     `let` or a call's reference"
                        .to_owned(),
                )),
            },
        }
    }

    /// `call.reference`
    fn reference_of(&mut self, field: &ExprField) -> Result<Source, String> {
        let call = match bare(&field.base) {
            Expr::Struct(call) => self.step(call),
            Expr::Path(path) if path.path.get_ident().is_some() => {
                self.look_up(&path.path.segments[0].ident)
            }
            _ => Binding::Value(Source::Unset),
        };
        match (call, &field.member) {
            (Binding::Call(step), Member::Named(name)) => {
                let takes = &mut self.body.steps[step].takes;
                let at = takes.iter().position(|taken| plain(taken) == plain(name)).unwrap_or_else(
                    || {
                        takes.push(name.clone());
                        takes.len() - 1
                    },
                );
                Ok(Source::Taken(step, at))
            }
            (Binding::Value(Source::Broken), _) => Ok(Source::Broken),
            _ => Err("only a call has references, and a path cannot read an attribute back; give \
                      the value itself"
                .to_owned()),
        }
    }
}
