//! The attribute `#[plcs_template]`. Use it through `plcs-core`, which re-exports it.
//!
//! It works in three stages: `parse` builds a model and gathers every mistake, `verify` applies
//! the rules that span the whole template, and `expand` writes the code and cannot fail.

mod expand;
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
/// | `#[param(...)]` on a parameter | `name`, `default`, `subclass_of` and `usually` (both repeatable) |
/// | `#[unique(...)]`, repeatable | `name`, `key(a, b)`, `instance = reference` |
/// | `#[ordered(a, b)]`, repeatable | Two dates, of which `a` is not after `b` |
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
    match parse::template(options, item.clone(), &mut mistakes) {
        Some(template) => {
            verify::verify(&template, &mut mistakes);
            expand::expand(&template, mistakes.into_tokens())
        }
        // The item stays, so that its users get no errors.
        None => mistakes.into_tokens().into_iter().chain([item]).collect(),
    }
}

#[cfg(test)]
mod tests {
    const SAMPLE: &str = r#"
        #[unique ( name = "One" , key ( a , r#type ) , instance = place ) ]
        fn dock ( #[param ( name = "A" , default = - 1 ) ] a : i64 , b : Option < Text > ,
            #[param ( default = "X" , subclass_of = "Y" ) ] r#type : ClassName , c : Ref < Class > ) {
            #[reference ( name = "Site" ) ] let place : Ref < Location > = Location { name : r#type , .. IGNORE } ;
            let call = other :: inner { a , value : LengthMeasure ( 2.5 ) , sense : Logical :: True } ;
            if let ( Some ( b ) , ) = ( b , ) { Union { id : b , operand : [ c , call . class ] , resultant : c , .. IGNORE } ; }
        }"#;

    #[test]
    fn any_word_changed_or_left_out_still_gives_code() {
        let words: Vec<&str> = SAMPLE.split_whitespace().collect();
        let mut functions = 0;
        for at in 0..words.len() {
            for other in
                ["", "_", "self", "None", "r#fn", "Größe", "c", "\"\"", "1e999", "[]", "x()"]
            {
                let text = [&words[..at], &[other], &words[at + 1..]].concat().join(" ");
                let Ok(item) = syn::parse_str::<syn::ItemFn>(&text) else { continue };
                let code = super::run(Default::default(), quote::quote!(#item));
                assert!(syn::parse2::<syn::File>(code).is_ok(), "{text}");
                functions += 1;
            }
        }
        assert!(functions > 300, "{functions}");
    }
}
