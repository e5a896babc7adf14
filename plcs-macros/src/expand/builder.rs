//! `Call`, which takes the arguments by name, and `References`, which a call hands back.

use super::{documentation, number, rust_type};
use crate::model::{Parameter, Reference, Source, Template, plain};
use crate::schema::{self, UNKNOWN};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

/// `Call` has a type parameter for each mandatory argument, which says whether that has been given.
pub fn call(template: &Template) -> TokenStream {
    let mandatory: Vec<&Parameter> =
        template.declared().iter().filter(|parameter| parameter.is_mandatory()).collect();
    let states: Vec<Ident> = (0..mandatory.len()).map(|at| format_ident!("A{at}")).collect();
    let names: Vec<Ident> = mandatory.iter().map(|parameter| marker(parameter)).collect();
    let bounds = mandatory
        .iter()
        .zip(&names)
        .map(|(parameter, name)| quote_spanned!(at_its_name(parameter)=> __p::IsGiven<#name>));
    let setters = template.declared().iter().enumerate().map(|(at, parameter)| {
        let after = states.iter().zip(&mandatory).map(|(state, other)| {
            match other.ident == parameter.ident {
                true => quote!(__p::Present),
                false => quote!(#state),
            }
        });
        let returned =
            if parameter.is_mandatory() { quote!(Call<'a, #(#after),*>) } else { quote!(Self) };
        (parameter.ident != "instantiate").then(|| setter(parameter, at, returned))
    });
    quote! {
        /// A call of the template, as its arguments are given.
        #[must_use = "nothing is made until `instantiate` is called"]
        pub struct Call<'a, #(#states = __p::Missing),*>(
            #[doc(hidden)] pub(super) __p::Box<[__p::Given<'a>]>,
            #[doc(hidden)] pub(super) __p::PhantomData<(#(#states,)*)>,
        );

        #(#[doc(hidden)] pub enum #names {})*

        impl<'a, #(#states),*> Call<'a, #(#states),*> {
            #(#setters)*

            /// Adds the template's instances to a data set, or finds those of an earlier call with the same key.
            ///
            /// # Errors
            ///
            /// With every argument that is wrong, or the constraint that the call breaks. The data set is then as it was.
            pub fn instantiate(self, data: &mut __p::DataSet) -> __p::Result<References, __p::Error>
            where
                #(#states: #bounds,)*
            {
                __p::call(&TEMPLATE, &self.0, data).map(References)
            }
        }
    }
}

pub fn references(template: &Template) -> TokenStream {
    let all = &template.body.references;
    let count = number(all.len());
    let accessors = all.iter().enumerate().map(|(at, reference)| {
        let at = number(at);
        let ty = match reference.ty {
            UNKNOWN if reference.source != Source::Broken => quote!(__p::Ref<<__p::Id<{ __p::check::reference_type(&TEMPLATE, #at) }> as __p::Marker>::Type>),
            known => rust_type(known),
        };
        let doc = documentation(&reference.description, format!("The reference `{}`.", reference.name));
        let names = accessor_names(reference, all);
        match reference.guard.is_empty() {
            true => quote!(#(#doc pub fn #names(&self) -> #ty { __p::Ref::from_raw(self.0[#at]) })*),
            false => quote!(#(#doc pub fn #names(&self) -> __p::Option<#ty> { __p::optional(self.0[#at]) })*),
        }
    });
    quote! {
        /// The instances that a call of the template hands back.
        #[derive(::core::clone::Clone, ::core::marker::Copy)]
        pub struct References(#[doc(hidden)] [__p::RawRef; #count]);

        impl References {
            #(#accessors)*

            #[doc(hidden)]
            fn __of(all: &[__p::RawRef]) -> Self {
                Self(__p::references(all))
            }
        }

        impl __p::Debug for References {
            fn fmt(&self, f: &mut __p::Formatter<'_>) -> __p::FmtResult {
                __p::debug_references(&TEMPLATE, &self.0, f)
            }
        }
    }
}

fn setter(parameter: &Parameter, at: usize, returned: TokenStream) -> TokenStream {
    let (ident, at, span) = (&parameter.ident, number(at), at_its_name(parameter));
    let doc = documentation(&parameter.description, format!("The argument `{}`.", parameter.name));
    let Some(known) = schema::get(parameter.ty) else {
        return quote!(#doc pub fn #ident<T>(self, _: T) -> #returned { Call(self.0, __p::PhantomData) });
    };
    let relocate = |mut token: TokenTree| {
        token.set_span(span);
        token
    };
    let ty: TokenStream = rust_type(parameter.ty).into_iter().map(relocate).collect();
    let (value, set) = match (parameter.is_mandatory(), schema::holds_instances(parameter.ty)) {
        _ if parameter.list => (
            quote_spanned!(span=> impl __p::IntoIterator<Item = impl __p::Argument<'a, #ty>>),
            quote!(set_list),
        ),
        // Spelt out, so that a wrong `Ref` gets the message that speaks of the schema.
        (true, true) => {
            let wanted = Ident::new(known.rust_name, span);
            (
                quote_spanned!(span=> __p::Ref<impl __p::AdmittedBy<__p::ap239::#wanted>>),
                quote!(set::<#ty>),
            )
        }
        (true, false) => (quote_spanned!(span=> impl __p::Argument<'a, #ty>), quote!(set)),
        (false, _) => {
            (quote_spanned!(span=> impl __p::OptionalArgument<'a, #ty>), quote!(set_optional))
        }
    };
    quote! {
        #doc
        pub fn #ident(self, value: #value) -> #returned {
            Call(__p::#set(self.0, #at, value), __p::PhantomData)
        }
    }
}

/// A type by which the runtime's message names a missing argument.
///
/// A message of the template's own would need `#[diagnostic]`, which `no_implicit_prelude` takes away.
fn marker(parameter: &Parameter) -> Ident {
    // The module's own types start with a capital.
    let mut marker = match plain(&parameter.ident).starts_with(char::is_uppercase) {
        true => format_ident!("{}_", parameter.ident),
        false => parameter.ident.clone(),
    };
    marker.set_span(at_its_name(parameter));
    marker
}

/// Makes the notes of an error at a call site show the parameter, and not the whole attribute.
fn at_its_name(parameter: &Parameter) -> Span {
    Span::call_site().located_at(parameter.ident.span())
}

/// A reference is reached by its name in lower case and, where that differs, by the name of its `let`.
fn accessor_names(reference: &Reference, all: &[Reference]) -> Vec<Ident> {
    let name = reference.name.to_lowercase();
    let is_identifier = name.is_ascii()
        && name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_alphanumeric() || c == '_')
        && !matches!(&*name, "_" | "self" | "super" | "crate");
    let own = match name == plain(&reference.ident) {
        true => Some(reference.ident.clone()),
        false => is_identifier.then(|| Ident::new_raw(&name, reference.ident.span())),
    };
    let taken = |other: &Reference| {
        other.name.to_lowercase() == plain(&reference.ident)
            || other.ident == reference.ident && !std::ptr::eq(other, reference)
    };
    own.into_iter().chain((!all.iter().any(taken)).then(|| reference.ident.clone())).collect()
}
