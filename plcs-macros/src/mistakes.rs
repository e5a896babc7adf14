//! Gathers every mistake in a template, so that all are reported together.

use plcs_base::wording::{did_you_mean, listed_as_code};
use proc_macro2::TokenStream;
use quote::ToTokens;
use std::fmt::Display;

#[derive(Default)]
pub struct Mistakes(Vec<syn::Error>);

impl Mistakes {
    pub fn add(&mut self, tokens: impl ToTokens, message: impl Display) {
        self.0.push(syn::Error::new_spanned(tokens, message));
    }

    /// The value, or `None` with its errors gathered.
    pub fn take<T>(&mut self, result: Result<T, impl Into<syn::Error>>) -> Option<T> {
        result.map_err(|error| self.0.extend(error.into())).ok()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn into_tokens(self) -> Vec<TokenStream> {
        self.0.into_iter().map(syn::Error::into_compile_error).collect()
    }

    #[cfg(test)]
    pub fn messages(&self) -> Vec<String> {
        self.0.iter().map(ToString::to_string).collect()
    }
}

/// "did you mean `x`?", or else `introduction` and all the names.
pub fn advice<T: AsRef<str>>(name: &str, known: &[T], introduction: &str) -> String {
    did_you_mean(name, known.iter().map(AsRef::as_ref)).unwrap_or_else(|| match known {
        [] => "there are none".to_owned(),
        _ => format!("{introduction} {}", listed_as_code(known, "and")),
    })
}
