//! Makes a function of tokens that are not Rust, so that the template's items exist all the same.
//!
//! The compiler has parsed them before the macro sees them, and has said what is wrong.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::quote;
use syn::ItemFn;

/// What each reference of a body that is not Rust is bound to.
pub const STAND_IN: &str = "unparsed_body";

/// The function; and the tokens of its body, unless those could be mended.
pub fn function(item: TokenStream) -> Option<(ItemFn, Option<TokenStream>)> {
    let mended = raw(item);
    if let Ok(function) = syn::parse2(mended.clone()) {
        return Some((function, None));
    }
    let mut tokens: Vec<TokenTree> = mended.into_iter().collect();
    let Some(TokenTree::Group(body)) = tokens.pop() else { return None };
    let references = references(body.stream());
    Some((syn::parse2(quote!(#(#tokens)* { #references })).ok()?, Some(body.stream())))
}

/// `type` is a common name for a parameter.
fn raw(tokens: TokenStream) -> TokenStream {
    let mend = |token| match token {
        TokenTree::Ident(ident) if ident == "type" => Ident::new_raw("type", ident.span()).into(),
        TokenTree::Group(group) => {
            let mut inner = Group::new(group.delimiter(), raw(group.stream()));
            inner.set_span(group.span());
            inner.into()
        }
        other => other,
    };
    tokens.into_iter().map(mend).collect()
}

/// A statement for each `#[reference] let name`.
fn references(body: TokenStream) -> TokenStream {
    let (mut all, mut mark, mut tokens) = (TokenStream::new(), None, body.into_iter());
    while let Some(token) = tokens.next() {
        match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                all.extend(references(group.stream()))
            }
            TokenTree::Group(group) if group.stream().to_string().starts_with("reference") => {
                mark = Some(group)
            }
            TokenTree::Ident(keyword) if keyword == "let" => {
                if let (Some(mark), Some(TokenTree::Ident(name))) = (mark.take(), tokens.next()) {
                    let stand_in = Ident::new(STAND_IN, name.span());
                    all.extend(quote!(# #mark let #name = #stand_in;));
                }
            }
            _ => {}
        }
    }
    all
}
