//! The static description: `TEMPLATE`, and the steps that it points to.

use super::number;
use crate::lint::Lint;
use crate::model::{
    Constraint, Literal, Parameter, Reference, Source, Step, Target, Template, plain,
};
use crate::schema;
use plcs_base::lints::{KEY_IN_BLOCK, TWIN_BLOCKS};
use plcs_base::parameters::ParameterSet;
use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};

/// What is left out of a description has the value of its type's `BLANK`, which keeps the expansion small.
pub fn template(template: &Template, lints: &[Lint]) -> TokenStream {
    let Template { name, description, allowed, .. } = template;
    let (rust_name, declared) = (plain(&template.ident), number(template.declared().len()));
    let names = [
        ("short_name", &template.short_name),
        ("context", &template.context),
        ("revision", &template.revision),
    ];
    let names = names
        .into_iter()
        .filter_map(|(field, text)| Some((format_ident!("{field}"), text.as_ref()?)))
        .map(|(field, text)| quote!(#field: __p::Some(#text),));
    let status = format_ident!("{}", format!("{:?}", template.status));
    let parameters =
        if has_constants(template) { quote!(Args::__parameters()) } else { parameters(template) };
    let references = template.body.references.iter().map(reference);
    let constraints =
        template.constraints.iter().filter_map(|own| constraint(template, own, false));
    let ordered = template.ordered.iter().filter_map(|[earlier, later]| {
        let (earlier, later) =
            (number(template.year_position(earlier)?), number(template.year_position(later)?));
        Some(quote!([__p::ParameterId(#earlier), __p::ParameterId(#later)]))
    });
    // A catalogue finds the others for itself.
    let lints = lints
        .iter()
        .filter(|lint| [KEY_IN_BLOCK, TWIN_BLOCKS].contains(&lint.name))
        .map(|Lint { name, message, .. }| quote!((#name, #message)));
    let characterizations = (!template.characterizations.is_empty())
        .then(|| quote!(characterizations: Args::__characterizations(),));
    let cores = template.constraints.iter().filter_map(|own| core(template, own));
    quote! {
        /// The template's description, for a catalogue.
        pub static TEMPLATE: __p::Template = __p::Template {
            name: #name,
            rust_name: #rust_name,
            module: ::core::module_path!(),
            line: ::core::line!(),
            #(#names)*
            status: __p::Status::#status,
            description: #description,
            parameters: #parameters,
            declared: #declared,
            references: &[#(#references),*],
            constraints: &[#(#constraints),*],
            ordered: &[#(#ordered),*],
            steps: Args::__steps(),
            #characterizations
            lints: &[#(#lints),*],
            allowed: &[#(#allowed),*],
            ..__p::Template::BLANK
        };
        #(#cores)*
    }
}

/// What names other templates or constants by the user's paths, and so stands outside the module.
pub fn outside(template: &Template) -> TokenStream {
    let (ident, count) = (&template.ident, number(template.body.steps.len()));
    let steps = template.body.steps.iter().map(step);
    let parameters = has_constants(template).then(|| {
        let all = parameters(template);
        quote!(const fn __parameters() -> &'static [__p::Parameter] { static __ALL: &[__p::Parameter] = #all; __ALL })
    });
    let added: Vec<TokenStream> = template.characterizations.iter().filter_map(|added| {
        let (name, about, path, on) = (&added.name, &added.about, &added.path, number(template.reference_position(&added.on)?));
        let (by, entity) = (option(added.entity.is_none().then(|| quote!(&#path::TEMPLATE))), option(added.entity.map(schema::tokens)));
        Some(quote!(__p::Characterization { of: &#ident::TEMPLATE, name: #name, on: #on, template: #by, entity: #entity, about: #about }))
    }).collect();
    let characterizations = (!template.characterizations.is_empty()).then(|| {
        let count = number(added.len());
        quote!(const fn __characterizations() -> &'static [__p::Characterization] { static __ALL: [__p::Characterization; #count] = [#(#added),*]; &__ALL })
    });
    quote! {
        #[doc(hidden)]
        impl #ident::Args {
            const fn __steps() -> &'static [__p::Step] {
                static __STEPS: [__p::Step; #count] = [#(#steps),*];
                &__STEPS
            }
            #parameters
            #characterizations
        }
    }
}

fn has_constants(template: &Template) -> bool {
    let mut literals = template
        .parameters
        .iter()
        .flat_map(|parameter| parameter.default.iter().chain(&parameter.example));
    literals.any(|(literal, _)| literal.known().is_none())
}

fn parameters(template: &Template) -> TokenStream {
    let all = template.parameters.iter().map(|parameter| {
        let Parameter { name, classes, usually, description, .. } = parameter;
        let (rust_name, ty) = (parameter.rust_name(), schema::tokens(parameter.ty));
        let typed = |value: &Literal| {
            let tokens = literal(value);
            if value.known().is_some() || schema::get(parameter.ty).is_none() { tokens } else { quote!(#tokens.converted(#ty)) }
        };
        // After a mistake in its attributes, a default keeps callers from being asked for it.
        let stand_in = (parameter.excused && !parameter.optional && !parameter.list).then(|| Literal::Text(String::new()));
        let default = parameter.default.as_ref().map(|(default, _)| default).or(stand_in.as_ref()).map(typed);
        let example = parameter.example.iter().map(|(example, _)| typed(example));
        let [inner, outer] = [parameter.inner, parameter.outer].map(|at| at.map(number));
        let fields = [
            parameter.optional.then(|| quote!(optional: true)),
            parameter.list.then(|| quote!(list: true)),
            inner.map(|at| quote!(inner: __p::Some(__p::ParameterId(#at)))),
            outer.map(|at| quote!(outer: __p::Some(__p::ParameterId(#at)))),
            default.map(|default| quote!(default: __p::Some(#default))),
            (!parameter.example.is_empty()).then(|| quote!(example: &[#(#example),*])),
            (!classes.is_empty()).then(|| quote!(classes: &[#(#classes),*])),
            (!usually.is_empty()).then(|| quote!(usually: &[#(#usually),*])),
        ];
        let fields = fields.into_iter().flatten();
        quote!(__p::Parameter { name: #name, rust_name: #rust_name, ty: #ty, description: #description, #(#fields,)* ..__p::Parameter::BLANK })
    });
    quote!(&[#(#all),*])
}

fn reference(reference: &Reference) -> TokenStream {
    let Reference { name, description, .. } = reference;
    let (rust_name, source, ty, guard) = (
        plain(&reference.ident),
        source(&reference.source),
        schema::tokens(reference.ty),
        set(reference.guard),
    );
    quote!(__p::Reference { template: &TEMPLATE, name: #name, rust_name: #rust_name, declared: #ty, source: #source, guard: #guard, description: #description })
}

/// `in_its_core` it stands for the whole call, and is about the only reference.
fn constraint(
    template: &Template,
    constraint: &Constraint,
    in_its_core: bool,
) -> Option<TokenStream> {
    let (name, instance) = (&constraint.name, template.reference_position(&constraint.instance)?);
    let declared = constraint.key.iter().filter_map(|ident| template.parameter_position(ident));
    let key = declared
        .flat_map(|at| {
            Some(template.parameters[at].parts())
                .filter(|parts| !parts.is_empty())
                .unwrap_or(at..at + 1)
        })
        .map(number);
    let (instance, core) = match constraint.shared.map(|bit| format_ident!("CORE_{bit}")) {
        Some(core) if !in_its_core => (number(instance), quote!(__p::Some(&#core))),
        _ => (number(if in_its_core { 0 } else { instance }), quote!(__p::None)),
    };
    Some(
        quote!(__p::Constraint { template: &TEMPLATE, name: #name, key: &[#(__p::ParameterId(#key)),*], instance: #instance, core: #core }),
    )
}

/// The template of just the steps that a shared constraint reuses.
fn core(template: &Template, own: &Constraint) -> Option<TokenStream> {
    let (bit, steps) = (own.shared?, &template.body.steps);
    let reference =
        reference(&template.body.references[template.reference_position(&own.instance)?]);
    let is_inside = |other: &&Constraint| {
        other.shared.is_some_and(|inner| {
            inner != bit
                && steps.iter().all(|step| step.shared & inner == 0 || step.shared & bit != 0)
        })
    };
    let inner = template
        .constraints
        .iter()
        .filter(is_inside)
        .filter_map(|other| constraint(template, other, false));
    let (name, own) = (format_ident!("CORE_{bit}"), constraint(template, own, true));
    Some(quote! {
        #[doc(hidden)]
        static #name: __p::Template =
            __p::Template { references: &[#reference], constraints: &[#own, #(#inner),*], ordered: &[], characterizations: &[], core: __p::Some(#bit), ..TEMPLATE };
    })
}

fn set(parameters: ParameterSet) -> TokenStream {
    let all = parameters.iter().map(|at| number(at.index()));
    quote!(__p::ParameterSet::EMPTY #(.with(__p::ParameterId(#all)))*)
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
    let (guard, shared, comment) = (set(step.guard), step.shared, &step.comment);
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
    quote!(__p::Step { guard: #guard, shared: #shared, label: #label, comment: #comment, target: #target, values: &[#(__p::Assignment(#names, #sources)),*], takes: &[#(#takes),*] })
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
        Literal::Constant(path, ty) => {
            let (span, path) = (crate::model::Extent::of(&path.0).1, &path.0);
            let (value, ty) =
                (quote_spanned!(span=> __p::Constant(#path).literal()), ty.map(schema::tokens));
            ty.map_or(value.clone(), |ty| quote!(#value.wrapped(__p::Some(#ty))))
        }
    }
}

fn option(value: Option<TokenStream>) -> TokenStream {
    value.map_or(quote!(__p::None), |value| quote!(__p::Some(#value)))
}
