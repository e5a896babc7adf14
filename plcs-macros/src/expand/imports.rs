//! Names what the template's source names, since the body is not compiled and its imports would seem unused.

use crate::model::Template;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// Statements for the user's scope.
pub fn written(template: &Template) -> TokenStream {
    let imports = &template.body.imports;
    let mut types: Vec<_> = imports.types.iter().map(|ty| (ty.to_string(), ty)).collect();
    types.sort_by(|a, b| a.0.cmp(&b.0));
    types.dedup_by(|a, b| a.0 == b.0);
    let (types, functions) = (types.into_iter().map(|(_, ty)| ty), &imports.functions);
    quote! {
        #(#[allow(unused_imports)] use #functions as _;)*
        let _: __p::PhantomData<(#(#types,)*)>;
    }
}

/// A module inside the template's. Its two globs lead to the same item, so it compiles with or without an import.
pub fn meant(template: &Template) -> Option<TokenStream> {
    let meant = &template.body.imports.meant;
    let names = meant.iter().map(|name| format_ident!("{name}"));
    (!meant.is_empty()).then(|| {
        quote! {
            #[allow(unused_imports)]
            mod __meant {
                use super::super::*;
                use super::__p::{ap239::*, prelude::*};
                type Meant = (#(#names,)*);
            }
        }
    })
}
