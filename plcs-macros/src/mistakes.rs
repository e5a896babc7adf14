//! Gathers every mistake in a template, so that all are reported together.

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

    /// As `take`, for what darling finds in an attribute, which should read like `usage`.
    pub fn take_keys<T>(&mut self, result: darling::Result<T>, usage: &str) -> Option<T> {
        let reword = |error: syn::Error| {
            let text = error.to_string();
            let name = text.split('`').nth(1).unwrap_or_default();
            let advice = match text.split_once("Did you mean") {
                Some((_, near)) => format!("did you mean{near}"),
                None => format!("the attribute is written like `{usage}`"),
            };
            let fault = match text.split([':', '`']).next().unwrap_or_default().trim_end() {
                "Unknown field" => format!("this attribute has no key `{name}`"),
                "Missing field" => format!("this attribute lacks the key `{name}`"),
                "Duplicate field" => {
                    return (error, format!("`{name}` is given twice; remove one"));
                }
                "Unknown value" | "Unknown literal value" => {
                    let known = ["authored", "published", "reconstructed", "helper"];
                    return (
                        error,
                        format!(
                            "`{name}` is not a status; {}",
                            self::advice(name, &known, "there are")
                        ),
                    );
                }
                _ => "this has the wrong form".to_owned(),
            };
            (error, format!("{fault}; {advice}"))
        };
        let errors = match result {
            Ok(value) => return Some(value),
            Err(errors) => syn::Error::from(errors),
        };
        self.0.extend(
            errors.into_iter().map(reword).map(|(at, text)| syn::Error::new(at.span(), text)),
        );
        None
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

/// The candidate nearest to `name`, if one is near. Letter case and underscores do not count.
pub fn nearest<T: AsRef<str>>(name: &str, candidates: impl IntoIterator<Item = T>) -> Option<T> {
    let plain = |name: &str| name.to_lowercase().replace('_', "");
    let name = plain(name);
    let scored = candidates
        .into_iter()
        .map(|candidate| (strsim::osa_distance(&name, &plain(candidate.as_ref())), candidate));
    scored
        .filter(|(distance, _)| *distance <= (name.len() / 3).max(1))
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, near)| near)
}

/// "did you mean `x`?", or else `introduction` and all the names.
pub fn advice<T: AsRef<str>>(name: &str, known: &[T], introduction: &str) -> String {
    match nearest(name, known) {
        Some(near) => format!("did you mean `{}`?", near.as_ref()),
        None if known.is_empty() => "there are none".to_owned(),
        None => format!("{introduction} {}", listed(known, "and")),
    }
}

/// "`a`, `b` and `c`", with `last` in the place of "and".
pub fn listed<T: AsRef<str>>(names: &[T], last: &str) -> String {
    let mut names: Vec<String> = names.iter().map(|name| format!("`{}`", name.as_ref())).collect();
    match (names.pop(), names.is_empty()) {
        (Some(end), false) => format!("{} {last} {end}", names.join(", ")),
        (only, _) => only.unwrap_or_default(),
    }
}
