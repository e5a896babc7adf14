//! Writes a template's rustdoc page: its origin, its tables, the diagram and the path.
//!
//! The macro sees only its own tokens, so a callee and its arguments go by their Rust names.

mod diagram;
mod example;
mod links;
mod markdown;
mod notation;
#[cfg(test)]
mod samples;
mod tables;
#[cfg(test)]
mod tests;

use crate::model::{Status, Target, Template, plain};
use links::Links;
use markdown::{Fences, code, text};
use notation::Labels;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use std::collections::BTreeSet;
use syn::spanned::Spanned;
use syn::{Attribute, Expr, ExprLit, Lit};

/// The attributes of the template's function: the author's own, with the page worked in.
pub fn function_attributes(template: &Template) -> TokenStream {
    let attributes = &template.attributes;
    let last_doc = attributes.iter().rfind(|attribute| {
        attribute.path().is_ident("doc") && attribute.meta.require_name_value().is_ok()
    });
    let doc = |text: String| quote!(#[doc = #text]);
    // A code block that the author left open would swallow the page and run it as a doctest.
    let mut fences = Fences::default();
    template.description.lines().for_each(|line| _ = fences.is_code(line));
    let start = if last_doc.is_some() { fences.closing() } else { summary(template) };
    let (origin, sections) = (origin(template), sections(template));
    let all = match gap_before_first_heading(attributes) {
        Some(gap) => {
            let (before, after) = (&attributes[..gap], &attributes[gap + 1..]);
            let (origin, sections) = (doc(origin), doc(format!("{start}\n\n{sections}")));
            quote!(#(#before)* #origin #(#after)* #sections)
        }
        None => {
            let page = doc(format!("{start}\n\n{origin}\n\n{sections}"));
            quote!(#(#attributes)* #page)
        }
    };
    // Doctests get the author's line numbers only if the docs also end on the author's span.
    let end = last_doc.map(|last| quote_spanned!(last.span()=> #[doc = ""]));
    // A public template may call a private one, whose name is then shown without a link.
    quote!(#all #end #[allow(rustdoc::private_intra_doc_links)])
}

/// The page of the template's module, which leads to that of its function.
pub fn module_page(template: &Template) -> String {
    let function = format!("fn@self::{}", plain(&template.ident));
    format!(
        "{} See [its page]({function}).\n\nThe inputs, references, diagram and path are on the \
         page of the function [{}]({function}). This module holds the items that go with it.",
        summary(template),
        code(&plain(&template.ident)),
    )
}

/// The description of a parameter or a reference, as the doc comment of a generated item.
pub fn item_page(description: &str) -> String {
    markdown::paragraphs(description).join("\n\n")
}

fn summary(template: &Template) -> String {
    let first = markdown::paragraphs(template.summary()).into_iter().next();
    first.unwrap_or_else(|| format!("The template {}.", code(&template.name)))
}

/// The position of the blank doc line between the author's introduction and first heading.
fn gap_before_first_heading(attributes: &[Attribute]) -> Option<usize> {
    let (mut fences, mut last_text, mut gap) = (Fences::default(), String::new(), None);
    for (at, attribute) in attributes.iter().enumerate() {
        let Some(doc) =
            attribute.meta.require_name_value().ok().filter(|doc| doc.path.is_ident("doc"))
        else {
            continue;
        };
        let Expr::Lit(ExprLit { lit: Lit::Str(comment), .. }) = &doc.value else { return None };
        let comment = comment.value();
        if comment.trim().is_empty() {
            // A block of HTML needs the blank line to end it.
            gap = (!last_text.is_empty() && !last_text.ends_with('>')).then_some(at);
            continue;
        }
        for line in comment.lines() {
            if !fences.is_code(line) && markdown::heading(line).is_some() {
                return gap;
            }
            gap = None;
        }
        last_text = comment;
    }
    None
}

/// How far the template can be trusted, and the names that it goes by.
/// As a quotation it needs no blank lines around it, so it can take the place of one.
fn origin(template: &Template) -> String {
    let status = match template.status {
        Status::Authored => "",
        Status::Published => "**Published.** It is written from its DEXlib page.<br>",
        Status::Reconstructed => {
            "**Reconstructed.** DEXlib has a template of this name, but we have not seen all of its \
             page. What is inferred here may differ from a partner's.<br>"
        }
        Status::Helper => "**Helper.** It is not in DEXlib, and serves other templates.<br>",
    };
    let mut line = format!("> {status}Name in calls: {}", code(&template.name));
    line.extend(template.short_name.iter().map(|name| format!(" · Short name: {}", code(name))));
    line.extend(template.context.iter().map(|context| format!(" · Context: {}", text(context))));
    line.extend(template.revision.iter().map(|number| format!(" · Revision: {}", text(number))));
    line
}

fn sections(template: &Template) -> String {
    let (links, labels) = (Links::new(template), Labels::new(template));
    let sections = [
        ("Input parameters", tables::inputs(template, &links)),
        ("Reference parameters", tables::references(template, &links)),
        ("Uniqueness constraints", tables::constraints(template)),
        ("Order of dates", tables::ordered(template)),
        ("Diagram", diagram::diagram(template, &labels, &links, diagram::LEGEND)),
        ("Instantiation path", path(template, &labels, &links)),
        (
            "Example call",
            if template.body.steps.is_empty() { String::new() } else { example::calls(template) },
        ),
        (
            "Instance diagram",
            example::run(template)
                .map(|run| {
                    diagram::diagram(&run, &Labels::new(&run), &links, diagram::OF_THE_EXAMPLE)
                })
                .unwrap_or_default(),
        ),
        ("Characterizations", tables::characterizations(template, &links)),
    ];
    let filled = sections.iter().filter(|(_, body)| !body.is_empty());
    filled.map(|(heading, body)| format!("# {heading}\n\n{body}\n\n")).collect()
}

/// The path in DEXlib notation, after links to all that it names.
fn path(template: &Template, labels: &Labels, links: &Links) -> String {
    if template.body.steps.is_empty() {
        return String::new();
    }
    let (mut entities, mut callees) = (BTreeSet::new(), BTreeSet::new());
    for step in &template.body.steps {
        match &step.target {
            Target::Entity { id, .. } => _ = entities.insert(*id),
            Target::Call(path) => _ = callees.insert(links::callee(path)),
            Target::Broken => {}
        }
    }
    let entities: Vec<String> = entities.into_iter().map(|id| links.schema_type(id)).collect();
    let mut out = String::new();
    if !entities.is_empty() {
        out += &format!("It makes instances of {}.\n\n", entities.join(", "));
    }
    if !callees.is_empty() {
        let callees = Vec::from_iter(callees).join(", ");
        out += &format!("It calls {callees}. Calls are spelt here with their Rust names.\n\n");
    }
    // No line of the notation starts with a backtick, so none can end the block.
    out + "```text\n" + &notation::path(template, labels) + "```"
}
