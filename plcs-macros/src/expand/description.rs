//! The static description: `TEMPLATE`, and the steps that it points to.

use super::number;
use crate::model::{Literal, Source, Step, Target, Template, plain};
use crate::schema;
use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};

pub fn template(template: &Template) -> TokenStream {
    let Template { name, description, .. } = template;
    let rust_name = plain(&template.ident);
    let [short_name, context, revision] =
        [&template.short_name, &template.context, &template.revision]
            .map(|text| option(text.as_ref().map(|text| quote!(#text))));
    let status = format_ident!("{}", format!("{:?}", template.status));
    let parameters = template.parameters.iter().map(|parameter| {
        let crate::model::Parameter { name, ty, optional, classes, usually, description, .. } = parameter;
        let (rust_name, ty) = (plain(&parameter.ident), schema::tokens(*ty));
        // After a mistake in its attributes, a default keeps callers from being asked for it.
        let stand_in = (parameter.excused && !optional).then(|| Literal::Text(String::new()));
        let default = option(parameter.default.as_ref().map(|(default, _)| default).or(stand_in.as_ref()).map(literal));
        quote!(__p::Parameter { name: #name, rust_name: #rust_name, ty: #ty, optional: #optional, default: #default, classes: &[#(#classes),*], usually: &[#(#usually),*], description: #description })
    });
    let references = template.body.references.iter().map(|reference| {
        let crate::model::Reference { name, ty, description, .. } = reference;
        let (rust_name, source, ty) = (plain(&reference.ident), source(&reference.source), schema::tokens(*ty));
        quote!(__p::Reference { template: &TEMPLATE, name: #name, rust_name: #rust_name, declared: #ty, source: #source, description: #description })
    });
    let constraints = template.constraints.iter().filter_map(|constraint| {
        let (name, instance) = (&constraint.name, number(template.reference_position(&constraint.instance)?));
        let key = constraint.key.iter().filter_map(|ident| template.parameter_position(ident)).map(number);
        Some(quote!(__p::Constraint { template: &TEMPLATE, name: #name, key: &[#(__p::ParameterId(#key)),*], instance: #instance }))
    });
    let ordered = template.ordered.iter().filter_map(|[earlier, later]| {
        let (earlier, later) =
            (number(template.year_position(earlier)?), number(template.year_position(later)?));
        Some(quote!([__p::ParameterId(#earlier), __p::ParameterId(#later)]))
    });
    quote! {
        /// The template's description, for a catalogue.
        pub static TEMPLATE: __p::Template = __p::Template {
            name: #name,
            rust_name: #rust_name,
            module: ::core::module_path!(),
            line: ::core::line!(),
            short_name: #short_name,
            context: #context,
            revision: #revision,
            status: __p::Status::#status,
            description: #description,
            parameters: &[#(#parameters),*],
            references: &[#(#references),*],
            constraints: &[#(#constraints),*],
            ordered: &[#(#ordered),*],
            steps: Args::__steps(),
        };
    }
}

/// The steps name other templates by the user's paths, so they stand outside the module.
pub fn steps(template: &Template) -> TokenStream {
    let (ident, count) = (&template.ident, number(template.body.steps.len()));
    let steps = template.body.steps.iter().map(step);
    quote! {
        impl #ident::Args {
            const fn __steps() -> &'static [__p::Step] {
                static __STEPS: [__p::Step; #count] = [#(#steps),*];
                &__STEPS
            }
        }
    }
}

pub fn source(source: &Source) -> TokenStream {
    match source {
        Source::Parameter(at) => {
            let at = number(*at);
            quote!(__p::Source::Parameter(__p::ParameterId(#at)))
        }
        Source::Made(step) => {
            let step = number(*step);
            quote!(__p::Source::Made(__p::StepId(#step)))
        }
        Source::Taken(step, take) => {
            let (step, take) = (number(*step), number(*take));
            quote!(__p::Source::Taken(__p::StepId(#step), #take))
        }
        Source::Literal(value) => {
            let value = literal(value);
            quote!(__p::Source::Literal(#value))
        }
        Source::Unset => quote!(__p::Source::Unset),
        Source::Broken => quote!(__p::Source::Broken),
    }
}

fn step(step: &Step) -> TokenStream {
    let label = step.label.as_ref().map(plain).unwrap_or_default();
    let guard = step.guard.iter().map(|at| number(at.index()));
    let target = match &step.target {
        Target::Entity { id, ignore } => {
            let id = schema::tokens(*id);
            quote!(__p::Target::Entity(#id, #ignore))
        }
        Target::Call(path) => {
            let callee = quote_spanned!(crate::model::Extent::of(path).1=> #path::TEMPLATE);
            quote!(__p::Target::Call(&#callee))
        }
        Target::Broken => quote!(__p::Target::Broken),
    };
    let names = step.values.iter().map(|given| plain(&given.name));
    let sources = step.values.iter().map(|given| source(&given.value.source));
    let takes = step.takes.iter().map(plain);
    quote!(__p::Step { guard: __p::ParameterSet::EMPTY #(.with(__p::ParameterId(#guard)))*, label: #label, target: #target, values: &[#(__p::Assignment(#names, #sources)),*], takes: &[#(#takes),*] })
}

fn literal(literal: &Literal) -> TokenStream {
    let typed = |variant: TokenStream, ty, value: TokenStream| {
        let ty = schema::tokens(ty);
        quote!(__p::Literal::#variant(#ty, #value))
    };
    match literal {
        Literal::Text(text) => quote!(__p::Literal::Text(#text)),
        Literal::Integer(value) => quote!(__p::Literal::Integer(#value)),
        Literal::Real(value) => quote!(__p::Literal::Real(#value)),
        Literal::Enumeration(ty, name) => typed(quote!(Enumeration), *ty, quote!(#name)),
        Literal::TypedReal(ty, value) => typed(quote!(TypedReal), *ty, quote!(#value)),
        Literal::TypedText(ty, text) => typed(quote!(TypedText), *ty, quote!(#text)),
    }
}

fn option(value: Option<TokenStream>) -> TokenStream {
    value.map_or(quote!(__p::None), |value| quote!(__p::Some(#value)))
}
