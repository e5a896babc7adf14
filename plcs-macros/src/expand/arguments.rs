//! `Args`: the arguments of a call as a struct. The runtime does serde's work for it.

use super::{documentation, number, rust_type};
use crate::model::Template;
use proc_macro2::TokenStream;
use quote::quote;

pub fn arguments(template: &Template) -> TokenStream {
    let names: Vec<_> = template.declared().iter().map(|parameter| &parameter.ident).collect();
    let (count, positions) = (number(names.len()), (0..names.len()).map(number));
    let fields = template.declared().iter().map(|parameter| {
        let (ident, ty) = (&parameter.ident, rust_type(parameter.ty));
        let doc =
            documentation(&parameter.description, format!("The argument `{}`.", parameter.name));
        if parameter.list {
            quote!(#doc pub #ident: __p::Vec<#ty>)
        } else if parameter.optional {
            quote!(#doc pub #ident: __p::Option<#ty>)
        } else {
            quote!(#doc pub #ident: #ty)
        }
    });
    quote! {
        /// The arguments of one call, with the defaults filled in.
        ///
        /// With serde it is a map from the parameters' DEXlib names to their values.
        #[derive(::core::clone::Clone)]
        #[non_exhaustive]
        pub struct Args {
            #(#fields,)*
        }

        impl Args {
            /// Calls the template with these arguments.
            ///
            /// # Errors
            ///
            /// As [`Call::instantiate`].
            pub fn instantiate(&self, data: &mut __p::DataSet) -> __p::Result<References, __p::Error> {
                __p::call(&TEMPLATE, &self.to_values(), data).map(References)
            }

            #[doc(hidden)]
            fn to_values(&self) -> [__p::Given<'_>; #count] {
                [#(__p::Field::to_given(&self.#names)),*]
            }

            #[doc(hidden)]
            fn from_values(__values: &mut [__p::Given<'_>]) -> Self {
                Self { #(#names: __p::field(__values, #positions)),* }
            }
        }

        impl __p::PartialEq for Args {
            fn eq(&self, other: &Self) -> __p::bool {
                self.to_values() == other.to_values()
            }
        }

        impl __p::Debug for Args {
            fn fmt(&self, f: &mut __p::Formatter<'_>) -> __p::FmtResult {
                __p::debug_arguments(&TEMPLATE, &self.to_values(), f)
            }
        }

        impl __p::Serialize for Args {
            fn serialize<S: __p::Serializer>(&self, serializer: S) -> __p::Result<S::Ok, S::Error> {
                __p::serialize(&TEMPLATE, &self.to_values(), serializer)
            }
        }

        impl<'de> __p::Deserialize<'de> for Args {
            fn deserialize<D: __p::Deserializer<'de>>(deserializer: D) -> __p::Result<Self, D::Error> {
                __p::Ok(Self::from_values(&mut __p::deserialize(&TEMPLATE, deserializer)?))
            }
        }
    }
}
