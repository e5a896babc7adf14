//! The path as straight-line code. The literals are in the description, so only what varies is passed.

use super::number;
use crate::model::{Item, Source, Target, Template};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

pub fn run(template: &Template, sound: bool) -> TokenStream {
    let path = local("path".to_owned());
    if !sound {
        return quote!(
            fn run(_: &mut __p::Path<'_>) {}
        );
    }
    let arguments =
        (0..template.parameters.len()).filter_map(|at| variable(&Source::Parameter(at)));
    let references =
        template.body.references.iter().filter_map(|reference| variable(&reference.source));
    let statements = items(template, &template.body.layout, &path);
    quote! {
        fn run(#path: &mut __p::Path<'_>) {
            let [#(#arguments),*] = #path.arguments();
            #statements
            #path.hand_back(&[#(#references),*]);
        }
    }
}

fn items(template: &Template, layout: &[Item], path: &Ident) -> TokenStream {
    let item = |item: &Item| match *item {
        Item::Block(ref asked, ref inside) => {
            let (asked, inside) = (
                asked.iter().filter_map(|&at| variable(&Source::Parameter(at))),
                items(template, inside, path),
            );
            quote!(if #path.all_given(&[#(#asked),*]) { #inside })
        }
        Item::Step(at) => {
            let (step, position) = (&template.body.steps[at], number(at));
            let values = step.values.iter().filter_map(|given| variable(&given.value.source));
            if let Target::Call(_) = step.target {
                let taken =
                    (0..step.takes.len()).filter_map(|take| variable(&Source::Taken(at, take)));
                return quote!(let [#(#taken),*] = #path.call(#position, &[#(#values),*]););
            }
            let made = variable(&Source::Made(at));
            quote!(let #made = #path.make(#position, &[#(#values),*]);)
        }
    };
    layout.iter().map(item).collect()
}

fn variable(source: &Source) -> Option<Ident> {
    Some(local(match source {
        Source::Parameter(at) => format!("argument_{at}"),
        Source::Made(step) => format!("made_{step}"),
        Source::Taken(step, take) => format!("taken_{step}_{take}"),
        Source::Literal(_) | Source::Unset | Source::Broken => return None,
    }))
}

fn local(name: String) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}
