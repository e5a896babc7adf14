//! Reads a template's tokens into the model, and carries on after each mistake.

mod attributes;
mod block;
mod body;
mod entity;
mod keys;
mod literal;
mod push;
mod recovery;
mod refusal;
mod sharing;
mod signature;
mod values;

use crate::mistakes::Mistakes;
use crate::model::{Body, Imports, Template, plain};
use proc_macro2::TokenStream;
use syn::{Attribute, Expr, Item, parse_quote};

/// `None` if the item is no function.
pub fn template(
    options: TokenStream,
    item: TokenStream,
    mistakes: &mut Mistakes,
) -> Option<Template> {
    let (function, unparsed, syntax_error) = match syn::parse2(item.clone()) {
        Ok(Item::Fn(function)) => (function, None, None),
        Err(error) => {
            let (function, unparsed) =
                mistakes.take(recovery::function(item).ok_or(error.clone()))?;
            (function, unparsed, Some(error.to_string()))
        }
        Ok(other) => {
            mistakes.add(
                other,
                "`#[plcs_template]` goes on a function, whose body is the instantiation path",
            );
            return None;
        }
    };
    let options = attributes::options(options, mistakes);
    let is = |attribute: &Attribute, name| attribute.path().is_ident(name);
    let (unique, attributes): (Vec<_>, Vec<_>) =
        function.attrs.into_iter().partition(|attribute| is(attribute, "unique"));
    let (ordered, attributes): (Vec<_>, Vec<_>) =
        attributes.into_iter().partition(|attribute| is(attribute, "ordered"));
    let (added, attributes): (Vec<_>, Vec<_>) =
        attributes.into_iter().partition(|attribute| is(attribute, "characterization"));
    let (misplaced, attributes): (Vec<_>, _) = attributes
        .into_iter()
        .partition(|attribute| is(attribute, "param") || is(attribute, "reference"));
    attributes::refuse_others(&misplaced, "", mistakes);
    let constraints =
        unique.iter().filter_map(|attribute| attributes::constraint(attribute, mistakes)).collect();
    let ordered =
        ordered.iter().filter_map(|attribute| attributes::order(attribute, mistakes)).collect();
    let mut imports = Imports::default();
    let parameters = signature::parameters(&function.sig, &mut imports, mistakes);
    let characterizations = added
        .iter()
        .filter_map(|attribute| attributes::characterization(attribute, &mut imports, mistakes))
        .collect();
    let body = body::body(&function.sig, &function.block, unparsed, &parameters, imports, mistakes);
    let mut template = Template {
        name: options.name.map_or_else(
            || plain(&function.sig.ident),
            |name| attributes::notation_name(&name, mistakes),
        ),
        short_name: options.short_name.map(|name| attributes::notation_name(&name, mistakes)),
        context: options.context,
        revision: options.revision,
        status: options.status,
        runtime: options.runtime.unwrap_or_else(|| parse_quote!(::plcs_core)),
        description: attributes::description(&attributes),
        ident: function.sig.ident,
        visibility: function.vis,
        attributes,
        parameters,
        constraints,
        ordered,
        characterizations,
        allowed: attributes::allowed(options.allow, mistakes),
        body: Body { syntax_error, ..body },
    };
    sharing::mark(&mut template, mistakes);
    Some(template)
}

/// An expression without its parentheses, or the invisible ones that `macro_rules!` puts around an `$expr`.
fn bare(expression: &Expr) -> &Expr {
    match expression {
        Expr::Group(group) => bare(&group.expr),
        Expr::Paren(paren) => bare(&paren.expr),
        _ => expression,
    }
}
