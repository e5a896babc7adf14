//! What keeps a refused piece of a path from causing further errors and warnings.
//!
//! The parameters and the imports that it names count as used, and the names that it binds exist.

use super::bare;
use super::body::{Binding, Reader};
use crate::model::{Source, plain};
use crate::schema::{self, Form};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Expr, Ident};

impl Reader<'_> {
    /// Reports a mistake in `tokens`.
    pub fn refuse(&mut self, tokens: impl ToTokens, message: impl std::fmt::Display) {
        self.mention(tokens.to_token_stream());
        self.mistakes.add(tokens, message);
    }

    pub fn mention(&mut self, tokens: TokenStream) {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        for (at, token) in tokens.iter().enumerate() {
            match token {
                TokenTree::Group(group) => self.mention(group.stream()),
                TokenTree::Ident(ident) => {
                    self.mention_name(ident, &tokens[..at], tokens.get(at + 1))
                }
                // `format!("{id}")` names `id`.
                TokenTree::Literal(text) => {
                    let text = text.to_string();
                    let names =
                        text.split('{').skip(1).filter_map(|rest| rest.split(['}', ':']).next());
                    self.body.mentioned.extend(names.map(str::to_owned));
                }
                TokenTree::Punct(_) => {}
            }
        }
    }

    pub fn bind_as_broken(&mut self, pattern: TokenStream) {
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

    /// What to say if this is a template called as from ordinary code: `name(..)` or `name().argument(..)`.
    pub fn call_in_parentheses(&mut self, expression: &Expr) -> Option<String> {
        let function = match bare(expression) {
            Expr::MethodCall(call) => return self.call_in_parentheses(&call.receiver),
            Expr::Try(attempt) => return self.call_in_parentheses(&attempt.expr),
            Expr::Call(call) => bare(&call.func),
            _ => return None,
        };
        let Expr::Path(path) = function else { return None };
        let name =
            path.path.get_ident().filter(|name| plain(name).starts_with(char::is_lowercase))?;
        self.body.imports.functions.push(name.clone());
        Some(format!(
            "a path cannot run a function; if `{name}` is a template, call it with braces: \
             `{name} {{ parameter: value }}`"
        ))
    }

    fn mention_name(&mut self, ident: &Ident, before: &[TokenTree], after: Option<&TokenTree>) {
        let name = plain(ident);
        let binding = self.scope.iter().rev().find(|(known, _)| *known == name);
        let is_import = binding.is_none() && syn::parse2::<Ident>(quote!(#ident)).is_ok();
        self.body.mentioned.push(match binding {
            Some((_, Binding::Value(Source::Parameter(at)))) => plain(&self.parameters[*at].ident),
            _ => name.clone(),
        });
        let before = before.iter().rev().take(2).map(ToString::to_string).collect::<Vec<_>>();
        let before: Vec<&str> = before.iter().map(String::as_str).collect();
        match (&before[..], after) {
            _ if !is_import => {}
            ([":", ":"] | [".", ..], _) => {}
            _ if is_in_ap239(&name) => self.body.imports.types.push(quote!(#ident)),
            ([] | [";" | "=" | ":", ..], Some(TokenTree::Group(group)))
                if group.delimiter() == Delimiter::Brace
                    && name.starts_with(char::is_lowercase) =>
            {
                self.body.imports.types.push(quote!(#ident::Args));
            }
            _ => {}
        }
    }
}

fn is_in_ap239(name: &str) -> bool {
    schema::by_rust_name(name).is_some_and(|(_, ty)| !matches!(ty.form, Form::Simple))
}
