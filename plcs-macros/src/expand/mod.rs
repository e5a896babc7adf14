//! Writes a template's code. It cannot fail: a template with mistakes gets the same items, so its users get no errors.
//!
//! Everything that names the user's own items stands outside the generated module, where the
//! user's scope holds even inside a function. Everything else comes from the runtime's one hidden module, as `__p`.

mod arguments;
mod builder;
mod checks;
mod description;
mod imports;

use crate::lint::Lint;
use crate::model::{Source, Template};
use crate::page;
use crate::schema::{self, Form, TypeId};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

pub fn expand(template: &Template, lints: &[Lint], mut errors: Vec<TokenStream>) -> TokenStream {
    let lacks_a_type =
        template.body.references.iter().any(|reference| reference.source == Source::Broken);
    let whole = checks::first_whole(template).filter(|_| lacks_a_type && errors.is_empty());
    let checks = checks::checks(template, whole.is_some());
    // The compiler keeps quiet about all that has a type with an error in it.
    let broken = errors
        .pop()
        .or(whole)
        .map(|error| quote!(pub type Broken = <__p::Id<{ #error }> as __p::Marker>::Type;));
    let broken = broken.or(lacks_a_type.then(|| {
        quote!(
            #[doc(hidden)]
            pub type Broken = __p::Ref<__p::Unknown>;
        )
    }));
    let Template { ident, visibility, attributes, runtime, .. } = template;
    let (page, module_doc) = (page::function_attributes(template), page::module_page(template));
    let everywhere: Vec<_> = attributes
        .iter()
        .filter(|attribute| attribute.path().is_ident("cfg") || attribute.path().is_ident("allow"))
        .collect();
    let hidden = attributes.iter().filter(|attribute| {
        let list = attribute.meta.require_list();
        list.is_ok_and(|list| list.path.is_ident("doc") && list.tokens.to_string() == "hidden")
    });
    let import = import_from_module(runtime);
    let (description, steps) =
        (description::template(template, lints), description::outside(template));
    let (warnings, syntax_error) =
        (checks::warnings(template, lints), checks::syntax_error(template));
    let (builder, arguments, references) =
        (builder::call(template), arguments::arguments(template), builder::references(template));
    let (imports, meant) = (imports::written(template), imports::meant(template));
    quote! {
        #(#errors)*

        #page
        #[allow(dead_code)]
        #visibility fn #ident<'a>() -> #ident::Call<'a> {
            #ident::Call(#runtime::__private::blank(&#ident::TEMPLATE), #runtime::__private::PhantomData)
        }

        #(#everywhere)*
        #(#hidden)*
        #[doc = #module_doc]
        #[allow(dead_code, non_camel_case_types, non_snake_case, rustdoc::broken_intra_doc_links)]
        #[allow(clippy::wrong_self_convention, clippy::should_implement_trait, clippy::new_ret_no_self, clippy::module_inception, clippy::trailing_empty_array)]
        #visibility mod #ident {
            #import
            #broken
            #meant
            #description
            #builder
            #arguments
            #references

            /// Each occurrence of the template in a data set, with its arguments and references.
            pub fn find(data: &__p::DataSet) -> __p::Vec<__p::Occurrence<Args, References>> {
                __p::find(&TEMPLATE, data, Args::from_values, References::__of)
            }

            /// The occurrences that hand back this instance. Unlike `find`, it looks only around the instance.
            pub fn of<T>(data: &__p::DataSet, reference: __p::Ref<T>) -> __p::Vec<__p::Occurrence<Args, References>> {
                __p::of(&TEMPLATE, data, reference, Args::from_values, References::__of)
            }

            /// Each pair of distinct instances in a data set that share the key of one of the template's constraints.
            pub fn validate_uniqueness(data: &__p::DataSet) -> __p::Vec<__p::Duplicate> {
                __p::validate_uniqueness(&TEMPLATE, data)
            }
        }

        #(#everywhere)*
        const _: () = {
            use #runtime::__private as __p;
            #steps
            #checks
            #warnings
            #syntax_error
            #imports
        };
    }
}

/// A path that was written for the template's own scope, made to work one module further in.
fn import_from_module(runtime: &syn::Path) -> TokenStream {
    let mut segments = runtime.segments.iter();
    match segments.next().map(|first| first.ident.to_string()).as_deref() {
        _ if runtime.leading_colon.is_some() => quote!(use #runtime::__private as __p;),
        Some("crate" | "$crate") => quote!(use #runtime::__private as __p;),
        Some("self") => quote!(use super #(::#segments)* ::__private as __p;),
        Some("super") => quote!(use super::#runtime::__private as __p;),
        // It may be a crate or an import. The glob has a module to itself, so that no other name comes in.
        _ => quote! {
            #[doc(hidden)]
            mod __runtime {
                #[allow(unused_imports)]
                use super::super::*;
                pub use #runtime::__private;
            }
            use self::__runtime::__private as __p;
        },
    }
}

/// The Rust type of the values of a schema type, or of references to its instances.
fn rust_type(id: TypeId) -> TokenStream {
    let Some(ty) = schema::get(id) else { return quote!(Broken) };
    let name = format_ident!("{}", ty.rust_name);
    match ty.form {
        Form::Simple => quote!(__p::#name),
        _ if schema::holds_instances(id) => quote!(__p::Ref<__p::ap239::#name>),
        _ => quote!(__p::ap239::#name),
    }
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// The author's doc comment, or else `otherwise`, since every public item needs one.
fn documentation(description: &str, otherwise: String) -> TokenStream {
    let text = if description.is_empty() { otherwise } else { page::item_page(description) };
    quote!(#[doc = #text])
}
