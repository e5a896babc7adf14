//! The attribute `#[plcs_template]`. Use it through `plcs-core`, which re-exports it.
//!
//! It works in four stages: `parse` builds a model and gathers every mistake, `verify` applies
//! the rules that span the whole template, `lint` looks for what deserves a warning, and `expand` writes the code and cannot fail.

mod expand;
mod lint;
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
/// | `for note in notes { ... }` | Runs once for each member of a `Vec` parameter. |
/// | `message.contains.push(content);` | Adds to an aggregate of an instance that the path made. |
/// | `assigning_time { items: x, ..arrived };` | Gives a callee the parts of a `Date` or a `Timestamp`. One part is `arrived.year`. |
///
/// | Attribute | Keys |
/// |---|---|
/// | `#[plcs_template(...)]` | `name`, `short_name`, `context`, `revision`, `status`, `crate`, `allow(lint)` |
/// | `#[param(...)]` on a parameter | `name`, `default`, `example`, `subclass_of` and `usually` (both repeatable) |
/// | `#[unique(...)]`, repeatable | `name`, `key(a, b)`, `instance = reference`, `shared` |
/// | `#[ordered(a, b)]`, repeatable | Two dates, of which `a` is not after `b` |
/// | `#[characterization(...)]`, repeatable | `name`, `on = reference`, `template` or `entity`, `about` |
///
/// For a function `parking` it makes a function and a module of that name:
///
/// - `parking()` starts a call. Give each argument by name, and end with `.instantiate(&mut data)`.
/// - `parking::References` has an accessor for each reference.
/// - `parking::find(&data)`, `parking::of(&data, reference)` and `parking::validate_uniqueness(&data)` work on any data set.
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

/// Says that it belongs below `#[plcs_template]`, which takes it there.
macro_rules! misplaced {
    ($($name:ident)*) => {$(
        #[doc(hidden)]
        #[proc_macro_attribute]
        pub fn $name(keys: proc_macro::TokenStream, item: proc_macro::TokenStream) -> proc_macro::TokenStream {
            move_down(stringify!($name), keys.into(), item.into()).into()
        }
    )*};
}

misplaced!(characterization ordered unique);

/// The error, and the template as it was meant.
fn move_down(name: &str, keys: TokenStream, item: TokenStream) -> TokenStream {
    let ident = quote::format_ident!("{name}");
    let error = syn::Error::new(
        ident.span(),
        format!("`#[{name}]` goes below `#[plcs_template]`; move it there"),
    )
    .into_compile_error();
    let is_template = |attribute: &syn::Attribute| {
        attribute.path().segments.last().is_some_and(|last| last.ident == "plcs_template")
    };
    match syn::parse2::<syn::ItemFn>(item.clone()) {
        Ok(mut function) if function.attrs.iter().any(is_template) => {
            function.attrs.push(syn::parse_quote!(#[#ident(#keys)]));
            quote::quote!(#error #function)
        }
        _ => quote::quote!(#error #item),
    }
}

fn run(options: TokenStream, item: TokenStream) -> TokenStream {
    let mut mistakes = mistakes::Mistakes::default();
    match parse::template(options, item.clone(), &mut mistakes) {
        Some(template) => {
            verify::verify(&template, &mut mistakes);
            let is_sound = mistakes.is_empty()
                && template.body.syntax_error.is_none()
                && template.body.wholes.is_empty();
            let lints = if is_sound { lint::lints(&template) } else { Vec::new() };
            expand::expand(&template, &lints, mistakes.into_tokens())
        }
        // The item stays, so that its users get no errors.
        None => mistakes.into_tokens().into_iter().chain([item]).collect(),
    }
}

#[cfg(test)]
mod tests {
    const SAMPLE: &str = r#"
        #[unique ( name = "One" , key ( a , r#type ) , instance = place , shared ) ]
        fn dock ( #[param ( name = "A" , default = - 1 ) ] a : i64 , b : Option < Text > , d : Vec < Date > , #[param ( example = "2026-01-01T00Z" ) ] e : Timestamp ,
            #[param ( default = "X" , subclass_of = "Y" ) ] r#type : ClassName , c : Ref < Class > ) {
            #[reference ( name = "Site" ) ] let place : Ref < Location > = Location { name : r#type , .. IGNORE } ;
            let call = other :: inner { a , value : LengthMeasure ( 2.5 ) , sense : Logical :: True } ;
            for x in d { let y = at { k : K , h : e . hour , .. x } ; place . alternative_location_representations . push ( y . z ) ; }
            if let ( Some ( b ) , ) = ( b , ) { Union { id : b , operand : [ c , call . class ] , resultant : c , .. IGNORE } ; }
        }"#;

    #[test]
    fn a_name_or_a_path_in_a_key_may_stand_between_quotes() {
        let item = quote::quote! {
            #[unique(name = "One", key(), instance = "place",)]
            fn dock() { #[reference()] let place = Location { ..IGNORE }; }
        };
        let mut mistakes = crate::mistakes::Mistakes::default();
        let template = crate::parse::template(
            quote::quote!(crate = "a::b", status(helper)),
            item,
            &mut mistakes,
        )
        .unwrap();
        assert_eq!(mistakes.messages(), [""; 0]);
        assert_eq!(
            (template.runtime.segments.len(), template.status),
            (2, crate::model::Status::Helper)
        );
        assert_eq!(template.constraints[0].instance, "place");
    }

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
