//! The attribute `#[plcs_template]`. Use it through `plcs-core`, which re-exports it.
//!
//! It works in three stages: `parse` builds a model and gathers every mistake, `verify` applies
//! the rules that span the whole template, and `expand` writes the code and cannot fail.

mod expand;
mod generated;
mod mistakes;
mod model;
mod page;
mod parse;
mod schema;
mod verify;

use proc_macro2::TokenStream;

/// Turns a function into a DEXlib template, checked against the AP239 schema.
///
/// The function's parameters are the template's inputs, and its body is the instantiation path.
/// The body is a description and does not run as written. It may hold:
///
/// | Statement | Meaning |
/// |---|---|
/// | `Location { name: "Dock", ..IGNORE };` | Makes an instance. `..IGNORE` gives `'/IGNORE'` to the other STRING attributes. |
/// | `assigning_time { year: y, items: x };` | Calls a template. |
/// | `let x = ...;` | Names an instance, a call, or a call's reference: `let org = call.org;`. |
/// | `#[reference] let x = ...;` | Also hands the instance back. `#[reference(name = "...")]` renames it. |
/// | `if let (Some(a), Some(b)) = (a, b) { ... }` | Runs only when those optional parameters are given. |
///
/// | Attribute | Keys |
/// |---|---|
/// | `#[plcs_template(...)]` | `name`, `short_name`, `context`, `revision`, `status`, `crate` |
/// | `#[param(...)]` on a parameter | `name`, `default`, `subclass_of` (repeatable) |
/// | `#[unique(...)]`, repeatable | `name`, `key(a, b)`, `instance = reference` |
///
/// For a function `parking` it makes a function and a module of that name:
///
/// - `parking()` starts a call. Give each argument by name, and end with `.instantiate(&mut data)`.
/// - `parking::References` has an accessor for each reference.
/// - `parking::find(&data)` and `parking::validate_uniqueness(&data)` work on any data set.
/// - `parking::Args` holds the arguments, with serde, and `parking::TEMPLATE` is the description.
///
/// The function's page in `cargo doc` gains the tables, the path and a diagram.
#[proc_macro_attribute]
pub fn plcs_template(
    options: proc_macro::TokenStream,
    item: proc_macro::TokenStream,
) -> proc_macro::TokenStream {
    run(options.into(), item.into()).into()
}

fn run(options: TokenStream, item: TokenStream) -> TokenStream {
    let mut mistakes = mistakes::Mistakes::default();
    let template = parse::template(options, item, &mut mistakes);
    let code = template.map(|template| {
        verify::verify(&template, &mut mistakes);
        expand::expand(&template, mistakes.is_empty())
    });
    mistakes.into_tokens().into_iter().chain(code).collect()
}
