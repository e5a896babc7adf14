//! `Call`, which takes the arguments by name, and `References`, which a call hands back.

use super::{documentation, number, rust_type};
use crate::model::{Parameter, Reference, Template, plain};
use crate::schema::UNKNOWN;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

/// `Call` has a type parameter for each mandatory argument, which says whether that has been given.
pub fn call(template: &Template) -> TokenStream {
    let name = plain(&template.ident);
    let mandatory: Vec<&Parameter> =
        template.parameters.iter().filter(|parameter| parameter.is_mandatory()).collect();
    let states: Vec<Ident> = (0..mandatory.len()).map(|at| format_ident!("A{at}")).collect();
    let bounds: Vec<Ident> = mandatory
        .iter()
        .map(|parameter| format_ident!("has_{}", plain(&parameter.ident), span = Span::call_site()))
        .collect();
    let messages = mandatory.iter().map(|p| {
        format!("this call of `{name}` lacks the mandatory argument `{}`", plain(&p.ident))
    });
    let labels = mandatory.iter().map(|p| format!("add `.{}(...)` before this", p.ident));
    let setters = template.parameters.iter().enumerate().filter(|(_, parameter)| parameter.ident != "instantiate").map(|(at, parameter)| {
        let (ident, ty, at) = (&parameter.ident, rust_type(parameter.ty), number(at));
        let doc = documentation(&parameter.description, format!("The argument `{}`.", parameter.name));
        let after = states.iter().zip(&mandatory).map(|(state, other)| if other.ident == *ident { quote!(__p::Present) } else { quote!(#state) });
        let (returned, bound, set) = match parameter.is_mandatory() {
            true => (quote!(Call<'a, #(#after),*>), quote!(Argument), quote!(set)),
            false => (quote!(Self), quote!(OptionalArgument), quote!(set_optional)),
        };
        if parameter.ty == UNKNOWN {
            return quote!(#doc pub fn #ident<T>(self, _: T) -> #returned { Call(self.0, __p::PhantomData) });
        }
        quote! {
            #doc
            pub fn #ident(self, value: impl __p::#bound<'a, #ty>) -> #returned {
                Call(__p::#set(self.0, #at, value), __p::PhantomData)
            }
        }
    });
    quote! {
        /// A call of the template, as its arguments are given.
        #[must_use = "nothing is made until `instantiate` is called"]
        pub struct Call<'a, #(#states = __p::Missing),*>(
            pub(super) __p::Box<[__p::Given<'a>]>,
            pub(super) __p::PhantomData<(#(#states,)*)>,
        );

        #(
            #[doc(hidden)]
            #[diagnostic::on_unimplemented(message = #messages, label = #labels)]
            pub trait #bounds {}
            #[diagnostic::do_not_recommend]
            impl #bounds for __p::Present {}
        )*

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
            UNKNOWN => quote!(__p::Ref<<__p::Id<{ __p::check::reference_type(&TEMPLATE, #at) }> as __p::Marker>::Type>),
            known => rust_type(known),
        };
        let doc = documentation(&reference.description, format!("The reference `{}`.", reference.name));
        let names = accessor_names(reference, all);
        quote!(#(#doc pub fn #names(&self) -> #ty { __p::Ref::from_raw(self.0[#at]) })*)
    });
    quote! {
        /// The instances that a call of the template hands back.
        #[derive(__p::Clone, __p::Copy)]
        pub struct References([__p::RawRef; #count]);

        impl References {
            #(#accessors)*
        }

        impl __p::Debug for References {
            fn fmt(&self, f: &mut __p::Formatter<'_>) -> __p::FmtResult {
                __p::debug_references(&TEMPLATE, &self.0, f)
            }
        }
    }
}

/// A reference is reached by its name in lower case and, where that differs, by the name of its `let`.
fn accessor_names(reference: &Reference, all: &[Reference]) -> Vec<Ident> {
    let name = reference.name.to_lowercase();
    let own = syn::parse_str::<Ident>(&name).or_else(|_| syn::parse_str(&format!("r#{name}"))).ok();
    let taken = |other: &Reference| {
        other.name.to_lowercase() == plain(&reference.ident)
            || other.ident == reference.ident && !std::ptr::eq(other, reference)
    };
    own.into_iter().chain((!all.iter().any(taken)).then(|| reference.ident.clone())).collect()
}
