//! Asks the compiler for the checks that need more than this template's tokens.
//!
//! Each is a `const` of its own, so that one failure does not hide the next, and each has the
//! span of the tokens that it judges.

use super::{description, number};
use crate::lint::Lint;
use crate::model::{Extent, Target, Template};
use crate::schema;
use crate::verify::is_decided;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

/// With `whole_in_a_type`, the check of [`first_whole`] is made elsewhere.
pub fn checks(template: &Template, whole_in_a_type: bool) -> TokenStream {
    let ident = &template.ident;
    let check = |name, extent, arguments| check(quote!(#ident::TEMPLATE), name, extent, arguments);
    let mut checks = Vec::new();
    for (at, parameter) in template.parameters.iter().enumerate() {
        let examples = parameter
            .example
            .iter()
            .enumerate()
            .map(|(position, example)| (example, quote!(__p::Some(#position))));
        for ((literal, extent), which) in
            parameter.default.iter().map(|default| (default, quote!(__p::None))).chain(examples)
        {
            checks.extend(
                literal.known().is_none().then(|| check("constant", *extent, quote!(#at, #which))),
            );
        }
    }
    for (at, step) in template.body.steps.iter().enumerate() {
        let at = number(at);
        if let Target::Call(path) = &step.target {
            checks.push(check("call", Extent::of(path), quote!(#at)));
        }
        let named = step.spread.unwrap_or(step.values.len());
        if let Some(first) = step.values.get(named) {
            checks.push(check("spread", first.value.extent, quote!(#at, #named)));
        }
        for (position, given) in step.values[..named].iter().enumerate() {
            let (position, ty) = (number(position), schema::tokens(given.ty));
            if let Target::Call(_) = step.target {
                let parameter = check("name", Extent::of(&given.name), quote!(#at, #position));
                checks.push(check(
                    "argument",
                    given.value.extent,
                    quote!(#at, #position, #parameter),
                ));
            } else if !is_decided(template, &given.value.source) {
                checks.push(check("attribute", given.value.extent, quote!(#at, #position, #ty)));
            }
        }
        for (position, name) in step.takes.iter().enumerate() {
            let position = number(position);
            checks.push(check("take", Extent::of(name), quote!(#at, #position)));
        }
    }
    for (value, ty) in
        template.body.annotations.iter().filter(|(value, _)| !is_decided(template, &value.source))
    {
        let (source, ty) = (description::source(&value.source), schema::tokens(*ty));
        checks.push(check("annotation", value.extent, quote!(#source, #ty)));
    }
    for (step, label, extent) in template.body.wholes.iter().skip(usize::from(whole_in_a_type)) {
        checks.push(check("whole", *extent, quote!(#step, #label)));
    }
    let added = template
        .characterizations
        .iter()
        .filter(|added| template.reference_position(&added.on).is_some());
    for (at, added) in added.enumerate() {
        checks.push(check("characterization", Extent::of(&added.path), quote!(#at)));
    }
    quote!(#(const _: () = #checks;)*)
}

/// The check that fails for the first call that is used as a value, for the template's own module.
pub fn first_whole(template: &Template) -> Option<TokenStream> {
    let (step, label, extent) = template.body.wholes.first()?;
    let check = check(quote!(TEMPLATE), "whole", *extent, quote!(#step, #label));
    Some(quote!(#check; 0))
}

fn check(
    template: TokenStream,
    name: &str,
    Extent(first, last): Extent,
    arguments: TokenStream,
) -> TokenStream {
    let (name, mut arguments) = (
        Ident::new(name, first),
        Group::new(Delimiter::Parenthesis, quote!(&#template, #arguments)),
    );
    arguments.set_span(last);
    quote_spanned!(first=> __p::check::#name #arguments)
}

/// A warning for each lint that the author does not allow. A macro can give one only as the use of something deprecated.
pub fn warnings(template: &Template, lints: &[Lint]) -> TokenStream {
    let warning = |lint: &Lint| {
        let (ident, Extent(first, last)) = (&template.ident, lint.extent);
        let holds = lint.if_class.map_or(
            quote!(true),
            |(step, value)| quote!(__p::check::is_class(&#ident::TEMPLATE, #step, #value)),
        );
        let note = format!("{}; {}", lint.message, plcs_base::lints::allowance(lint.name))
            .replace("?; if", "? If");
        let (declared, used, owner) = (
            Ident::new(lint.name, Span::call_site()),
            Ident::new(lint.name, last),
            Ident::new("Lint", first),
        );
        quote! {
            #[allow(non_upper_case_globals, dead_code)]
            const _: () = {
                struct #owner<const HOLDS: __p::bool>;
                impl #owner<true> {
                    #[deprecated(note = #note)]
                    const #declared: () = ();
                }
                impl #owner<false> {
                    const #declared: () = ();
                }
                #owner::<{ #holds }>::#used
            };
        }
    };
    lints
        .iter()
        .filter(|lint| template.allowed.iter().all(|name| name != lint.name))
        .map(warning)
        .collect()
}

/// The compiler has reported a body that is not Rust. If ever it takes one that the macro cannot read, this does: such a lint waits until all else is right.
pub fn syntax_error(template: &Template) -> Option<TokenStream> {
    let message = format!(
        "`#[plcs_template]` cannot read this function: {}",
        template.body.syntax_error.as_ref()?
    );
    Some(quote_spanned! {template.ident.span()=>
        #[deny(unused_must_use)]
        const _: () = {
            #[must_use = #message]
            struct Unread;
            Unread;
        };
    })
}
