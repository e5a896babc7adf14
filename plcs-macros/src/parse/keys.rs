//! Reads the keys of an attribute: `name = value`, `name(a, b)` or `name`.

use super::bare;
use crate::mistakes::Mistakes;
use plcs_base::wording::did_you_mean;
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::parse::{Parse, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, ExprLit, Lit, LitStr, Meta, Token};

/// The keys that have not been taken yet. Whatever is left at the end is unknown.
pub struct Keys<'m> {
    left: Vec<Meta>,
    asked: Vec<&'static str>,
    /// The attribute as it should be written.
    usage: &'static str,
    is_sound: bool,
    mistakes: &'m mut Mistakes,
}

/// Reads the value of a key. `None` if it has the wrong form.
pub type Form<T> = fn(&Meta) -> Option<T>;

impl<'m> Keys<'m> {
    pub fn new(tokens: TokenStream, usage: &'static str, mistakes: &'m mut Mistakes) -> Self {
        let mut keys =
            Self { left: Vec::new(), asked: Vec::new(), usage, is_sound: true, mistakes };
        keys.add(tokens);
        keys
    }

    /// The keys of several attributes, taken together.
    pub fn of<'a>(
        attributes: impl IntoIterator<Item = &'a Attribute>,
        usage: &'static str,
        mistakes: &'m mut Mistakes,
    ) -> Self {
        let mut keys = Self::new(TokenStream::new(), usage, mistakes);
        for attribute in attributes {
            match &attribute.meta {
                Meta::List(list) => keys.add(list.tokens.clone()),
                Meta::NameValue(pair) => keys.refuse(pair, "this has the wrong form"),
                Meta::Path(_) => {}
            }
        }
        keys
    }

    pub fn repeated<T>(&mut self, name: &'static str, form: Form<T>) -> Vec<T> {
        let mut values = Vec::new();
        for key in self.remove(name) {
            values.extend(self.value(&key, form));
        }
        values
    }

    pub fn optional<T>(&mut self, name: &'static str, form: Form<T>) -> Option<T> {
        let all = self.remove(name);
        if let Some(second) = all.get(1) {
            self.is_sound = false;
            self.mistakes.add(second.path(), format!("`{name}` is given twice; remove one"));
        }
        self.value(all.first()?, form)
    }

    pub fn required<T>(
        &mut self,
        attribute: &Attribute,
        name: &'static str,
        form: Form<T>,
    ) -> Option<T> {
        if self.is_sound && !self.left.iter().any(|key| key.path().is_ident(name)) {
            self.refuse(attribute.path(), &format!("this attribute lacks the key `{name}`"));
        }
        self.optional(name, form)
    }

    /// `value`, unless there was a mistake.
    pub fn finish<T>(mut self, value: T) -> Option<T> {
        for key in std::mem::take(&mut self.left) {
            let name = key.path().to_token_stream().to_string();
            let fault = format!("this attribute has no key `{name}`");
            self.is_sound = false;
            match did_you_mean(&name, self.asked.iter().copied()) {
                Some(near) => self.mistakes.add(key.path(), format!("{fault}; {near}")),
                None => self.refuse(key.path(), &fault),
            }
        }
        self.is_sound.then_some(value)
    }

    fn add(&mut self, tokens: TokenStream) {
        match Punctuated::<Meta, Token![,]>::parse_terminated.parse2(tokens.clone()) {
            Ok(keys) => self.left.extend(keys),
            Err(_) => self.refuse(&tokens, "this has the wrong form"),
        }
    }

    fn remove(&mut self, name: &'static str) -> Vec<Meta> {
        self.asked.push(name);
        self.left.extract_if(.., |key| key.path().is_ident(name)).collect()
    }

    fn value<T>(&mut self, key: &Meta, form: Form<T>) -> Option<T> {
        let value = form(key);
        if value.is_none() {
            self.refuse(key, "this has the wrong form");
        }
        value
    }

    fn refuse(&mut self, tokens: &dyn ToTokens, fault: &str) {
        self.is_sound = false;
        self.mistakes
            .add(tokens, format!("{fault}; the attribute is written like `{}`", self.usage));
    }
}

pub fn expression(key: &Meta) -> Option<Expr> {
    Some(key.require_name_value().ok()?.value.clone())
}

pub fn string(key: &Meta) -> Option<LitStr> {
    match bare(&expression(key)?) {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text.clone()),
        _ => None,
    }
}

pub fn text(key: &Meta) -> Option<String> {
    string(key).map(|text| text.value())
}

/// A name or a path, which may stand between quotes.
pub fn parsed<T: Parse>(key: &Meta) -> Option<T> {
    match string(key) {
        Some(text) => text.parse().ok(),
        None => syn::parse2(bare(&expression(key)?).to_token_stream()).ok(),
    }
}

/// `name`, or `name = true`.
pub fn flag(key: &Meta) -> Option<bool> {
    if let Meta::Path(_) = key {
        Some(true)
    } else {
        parsed(key).map(|value: syn::LitBool| value.value)
    }
}

/// `name(a, b)`.
pub fn list(key: &Meta) -> Option<Vec<Meta>> {
    let items =
        key.require_list().ok()?.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated);
    Some(items.ok()?.into_iter().collect())
}
