//! Reads a template's tokens into the model, and carries on after each mistake.

mod attributes;
mod body;
mod entity;
mod literal;
mod signature;
mod values;

use crate::mistakes::Mistakes;
use crate::model::{Template, plain};
use proc_macro2::TokenStream;
use syn::{Item, parse_quote};

/// `None` if the item is no function.
pub fn template(
    options: TokenStream,
    item: TokenStream,
    mistakes: &mut Mistakes,
) -> Option<Template> {
    let function = match mistakes.take(syn::parse2(item))? {
        Item::Fn(function) => function,
        other => {
            mistakes.add(
                other,
                "`#[plcs_template]` goes on a function, whose body is the instantiation path",
            );
            return None;
        }
    };
    let options = attributes::options(options, mistakes);
    let (unique, attributes): (Vec<_>, _) =
        function.attrs.into_iter().partition(|attribute| attribute.path().is_ident("unique"));
    let constraints =
        unique.iter().filter_map(|attribute| attributes::constraint(attribute, mistakes)).collect();
    let mut types = Vec::new();
    let parameters = signature::parameters(&function.sig, &mut types, mistakes);
    let mut body = body::body(&function.block, &parameters, mistakes);
    body.types.append(&mut types);
    Some(Template {
        name: options.name.map_or_else(
            || plain(&function.sig.ident),
            |name| attributes::notation_name(&name, mistakes),
        ),
        short_name: options.short_name.map(|name| attributes::notation_name(&name, mistakes)),
        context: options.context,
        revision: options.revision,
        status: options.status.unwrap_or_default(),
        runtime: options.runtime.unwrap_or_else(|| parse_quote!(::plcs_core)),
        description: attributes::description(&attributes),
        ident: function.sig.ident,
        visibility: function.vis,
        attributes,
        parameters,
        constraints,
        body,
    })
}
