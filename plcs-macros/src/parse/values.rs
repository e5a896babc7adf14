//! The values that a path gives to attributes and arguments.

use super::bare;
use super::body::{Binding, Reader};
use super::literal::{is_constant, literal};
use crate::mistakes::advice;
use crate::model::{Constant, Extent, Literal, Source, Value, plain};
use plcs_base::dates;
use plcs_base::wording::nearest;
use quote::ToTokens;
use syn::{Expr, ExprField, Ident, Member};

impl Reader<'_> {
    pub fn value(&mut self, expression: &Expr) -> Value {
        let source = self.source(expression).unwrap_or_else(|message| {
            self.refuse(expression, message);
            Source::Broken
        });
        if let Source::Parameter(at) = source
            && self.parameters[at].list
            && self.looping.is_some()
        {
            self.refuse(expression, "loops do not nest, so a whole list cannot be used in one; move this out of the loop");
            return Value { source: Source::Broken, extent: Extent::of(expression) };
        }
        Value { source, extent: Extent::of(expression) }
    }

    pub fn look_up(&mut self, ident: &Ident) -> Binding {
        let name = plain(ident);
        if let Some((_, binding)) = self.scope.iter().rev().find(|(known, _)| *known == name) {
            return binding.clone();
        } else if is_constant(&ident.clone().into()) {
            return Binding::Value(Source::Literal(Literal::Constant(
                Constant(ident.to_token_stream()),
                None,
            )));
        }
        let near = nearest(&name, self.scope.iter().map(|(known, _)| &**known)).map(str::to_owned);
        let message = match &near {
            _ if self.ended.contains(&name) => format!(
                "`{name}` is bound only inside a block, so it cannot be used after it; \
                 move this statement into the block"
            ),
            Some(near) => {
                format!("`{name}` is neither a parameter nor a `let` above; did you mean `{near}`?")
            }
            None if name == "IGNORE" => "`IGNORE` goes after `..`, for all the other attributes; \
                                         write `\"/IGNORE\"` for one"
                .to_owned(),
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
                    Binding::Call(step) => {
                        self.body.wholes.push((
                            step,
                            plain(&path.path.segments[0].ident),
                            Extent::of(path),
                        ));
                        Ok(Source::Broken)
                    }
                }
            }
            Expr::Field(field) => self.reference_of(field),
            Expr::MethodCall(method)
                if method.args.is_empty() && self.has_fields(&method.receiver) =>
            {
                let name = plain(&method.method);
                Err(format!("in a path, `{name}` is reached without parentheses; write `.{name}`"))
            }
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

    /// Whether this is a call or a date.
    fn has_fields(&self, expression: &Expr) -> bool {
        let Expr::Path(path) = bare(expression) else {
            return matches!(bare(expression), Expr::Struct(_));
        };
        match self
            .scope
            .iter()
            .rev()
            .find(|(known, _)| path.path.get_ident().is_some_and(|ident| plain(ident) == *known))
        {
            Some((_, Binding::Value(Source::Parameter(at)))) => {
                !self.parameters[*at].parts().is_empty()
            }
            binding => matches!(binding, Some((_, Binding::Call(_)))),
        }
    }

    /// `call.reference`, or `date.part`.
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
            (Binding::Value(Source::Parameter(at)), Member::Named(name))
                if !self.parameters[at].parts().is_empty() =>
            {
                let (date, name) = (&self.parameters[at], plain(name));
                let names: Vec<&str> = dates::parts(date.ty).iter().map(|part| part.name).collect();
                let found = date.parts().zip(&names).find(|(_, part)| **part == name);
                let unknown = || {
                    format!(
                        "`{}` has no part `{name}`; {}",
                        plain(&date.ident),
                        advice(&name, &names, "it has")
                    )
                };
                found.map(|(part, _)| Source::Parameter(part)).ok_or_else(unknown)
            }
            (Binding::Value(Source::Broken), _) => Ok(Source::Broken),
            _ => Err("only a call has references, and a path cannot read an attribute back; give \
                      the value itself"
                .to_owned()),
        }
    }
}
