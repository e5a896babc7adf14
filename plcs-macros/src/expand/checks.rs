//! Asks the compiler for the checks that need more than this template's tokens.
//!
//! Each is a `const` of its own, so that one failure does not hide the next, and each has the
//! span of the tokens that it judges.

use super::{description, number};
use crate::model::{Assignment, Extent, Literal, Source, Step, Target, Template};
use crate::schema::{self, Slot};
use proc_macro2::{Delimiter, Group, Ident, TokenStream};
use quote::{quote, quote_spanned};

pub fn checks(template: &Template) -> TokenStream {
    let check = |name: &str, Extent(first, last): Extent, arguments: TokenStream| {
        let (name, ident) = (Ident::new(name, first), &template.ident);
        let mut arguments =
            Group::new(Delimiter::Parenthesis, quote!(&#ident::TEMPLATE, #arguments));
        arguments.set_span(last);
        quote_spanned!(first=> __p::check::#name #arguments)
    };
    let mut checks = Vec::new();
    for (at, parameter) in template.parameters.iter().enumerate() {
        if let Some((default, extent)) = &parameter.default
            && (!parameter.classes.is_empty() || !matches!(default, Literal::Text(_)))
        {
            let at = number(at);
            checks.push(check("default", *extent, quote!(#at)));
        }
    }
    for (at, step) in template.body.steps.iter().enumerate() {
        let at = number(at);
        if let Target::Call(path) = &step.target {
            checks.push(check("call", Extent::of(path), quote!(#at)));
        }
        for (position, given) in step.values.iter().enumerate() {
            let (position, ty) = (number(position), schema::tokens(given.ty));
            if let Target::Call(_) = step.target {
                let parameter = check("name", Extent::of(&given.name), quote!(#at, #position));
                checks.push(check(
                    "argument",
                    given.value.extent,
                    quote!(#at, #position, #parameter),
                ));
            } else if !plainly_fits(template, given) {
                checks.push(check("attribute", given.value.extent, quote!(#at, #position, #ty)));
            }
        }
        if let Some(position) = needed_repeat(step) {
            let (extent, position) = (step.values[position].value.extent, number(position));
            checks.push(check("repeat", extent, quote!(#at, #position)));
        }
        for (position, name) in step.takes.iter().enumerate() {
            let position = number(position);
            checks.push(check("take", Extent::of(name), quote!(#at, #position)));
        }
    }
    for (value, ty) in &template.body.annotations {
        let (source, ty) = (description::source(&value.source), schema::tokens(*ty));
        checks.push(check("annotation", value.extent, quote!(#source, #ty)));
    }
    quote!(#(const _: () = #checks;)*)
}

/// A repeated member of an aggregate that has too few without its repeats.
fn needed_repeat(step: &Step) -> Option<usize> {
    let Target::Entity { id, .. } = step.target else { return None };
    let is_repeat = |&at: &usize| {
        let given = &step.values[at];
        let same = |other: &Assignment| {
            other.name == given.name && other.value.source == given.value.source
        };
        !matches!(given.value.source, Source::Unset | Source::Broken)
            && step.values[..at].iter().any(same)
    };
    Slot::of_entity(id).iter().find_map(|attribute| {
        let members = (0..step.values.len()).filter(|&at| step.values[at].name == attribute.name);
        let (repeats, distinct): (Vec<_>, Vec<_>) = members.partition(is_repeat);
        repeats.first().copied().filter(|_| {
            attribute.domain.bounds.is_some_and(|bounds| distinct.len() < bounds.min as usize)
        })
    })
}

/// Saves the compiler a `const` where the answer is known.
fn plainly_fits(template: &Template, given: &Assignment) -> bool {
    match given.value.source {
        Source::Parameter(at) => {
            template.parameters[at].ty == given.ty
                || given.ty == schema::id::STRING && template.parameters[at].ty <= schema::id::URN
        }
        Source::Made(step) => {
            matches!(template.body.steps[step].target, Target::Entity { id, .. } if id == given.ty)
        }
        Source::Literal(Literal::Text(_)) => schema::is_text(given.ty),
        Source::Unset | Source::Broken => true,
        Source::Taken(..) | Source::Literal(_) => false,
    }
}
