//! The keys of `#[plcs_template]` and of the attributes inside it, and doc comments.

use crate::mistakes::{Mistakes, advice};
use crate::model::{Characterization, Constraint, Imports, Status, plain};
use crate::schema::{self, Form};
use darling::FromMeta;
use darling::ast::NestedMeta;
use darling::util::PathList;
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, ExprLit, Ident, Lit, LitStr, Meta, Path, Token};

const OPTIONS: &str = r#"#[plcs_template(name = "Dock", short_name = "dk", context = "Depot", revision = "1.2", status = "published", crate = plcs)]"#;
const UNIQUE: &str = r#"#[unique(name = "One dock per name", key(name), instance = location)]"#;
const CHARACTERIZATION: &str = r#"#[characterization(name = "Remarks", on = location, template = assigning_descriptor, about = "Why.")]"#;
pub const PARAM: &str = r#"#[param(name = "Role", default = "Owner_of", subclass_of = "Class")]"#;
pub const REFERENCE: &str = r#"#[reference(name = "descr")]"#;

#[derive(Default, FromMeta)]
pub struct Options {
    pub name: Option<LitStr>,
    pub short_name: Option<LitStr>,
    pub context: Option<String>,
    pub revision: Option<String>,
    pub status: Option<Status>,
    #[darling(rename = "crate")]
    pub runtime: Option<Path>,
    #[darling(multiple, with = lint_names)]
    pub allow: Vec<Vec<Ident>>,
}

#[derive(Default, FromMeta)]
pub struct Param {
    pub name: Option<LitStr>,
    #[darling(default, with = as_written)]
    pub default: Option<Expr>,
    #[darling(default, with = as_written)]
    pub example: Option<Expr>,
    #[darling(multiple)]
    pub subclass_of: Vec<LitStr>,
    #[darling(multiple)]
    pub usually: Vec<LitStr>,
}

#[derive(Default, FromMeta)]
pub struct Reference {
    pub name: Option<LitStr>,
}

#[derive(FromMeta)]
struct Unique {
    name: String,
    key: PathList,
    instance: Ident,
    #[darling(default)]
    shared: bool,
}

#[derive(FromMeta)]
struct Added {
    name: String,
    on: Ident,
    template: Option<Path>,
    entity: Option<Path>,
    #[darling(default)]
    about: String,
}

pub fn options(tokens: TokenStream, mistakes: &mut Mistakes) -> Options {
    let items = mistakes.take(NestedMeta::parse_meta_list(tokens)).unwrap_or_default();
    mistakes.take_keys(Options::from_list(&items), OPTIONS).unwrap_or_else(|| {
        // The expansion still has to find the runtime.
        let runtime = items
            .iter()
            .find_map(|item| Options::from_list(std::slice::from_ref(item)).ok()?.runtime);
        Options { runtime, ..Options::default() }
    })
}

pub fn constraint(attribute: &Attribute, mistakes: &mut Mistakes) -> Option<Constraint> {
    let Unique { name, key, instance, shared } = mistakes.take_keys(
        Unique::from_meta(&attribute.meta).map_err(|error| error.with_span(attribute)),
        UNIQUE,
    )?;
    let key = key.iter().filter_map(|path| mistakes.take(path.require_ident()).cloned()).collect();
    Some(Constraint { name, key, instance, shared: shared.then_some(0) })
}

pub fn characterization(
    attribute: &Attribute,
    imports: &mut Imports,
    mistakes: &mut Mistakes,
) -> Option<Characterization> {
    let Added { name, on, template, entity, about } = mistakes.take_keys(
        Added::from_meta(&attribute.meta).map_err(|error| error.with_span(attribute)),
        CHARACTERIZATION,
    )?;
    let (path, entity) = match (template, entity) {
        (Some(path), None) => (path, None),
        (None, Some(path)) => {
            let name = path.segments.last().map(|last| plain(&last.ident)).unwrap_or_default();
            let Some((id, _)) =
                schema::by_rust_name(&name).filter(|(_, ty)| matches!(ty.form, Form::Entity(_)))
            else {
                mistakes.add(
                    path,
                    format!(
                        "the schema has no entity `{name}`; they are all in `plcs_core::ap239`"
                    ),
                );
                return None;
            };
            imports.types.push(path.to_token_stream());
            (path, Some(id))
        }
        _ => {
            mistakes.add(attribute, "a characterization is added by a `template` or is an `entity`; give one of the two");
            return None;
        }
    };
    Some(Characterization { name, on, path, entity, about })
}

/// The names in `allow(...)`, without those that are no lint's.
pub fn allowed(names: Vec<Vec<Ident>>, mistakes: &mut Mistakes) -> Vec<String> {
    let known = |ident: Ident| {
        let name = plain(&ident);
        let is_known = plcs_base::lints::ALL.contains(&&*name);
        if !is_known {
            mistakes.add(
                ident,
                format!(
                    "there is no lint `{name}`; {}",
                    advice(&name, &plcs_base::lints::ALL, "there are")
                ),
            );
        }
        is_known.then_some(name)
    };
    names.into_iter().flatten().filter_map(known).collect()
}

/// `allow(a, b, reason = "...")`. The reason is for the reader.
fn lint_names(meta: &Meta) -> darling::Result<Vec<Ident>> {
    let items =
        meta.require_list()?.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated)?;
    let names = items
        .iter()
        .filter(|item| !matches!(item, Meta::NameValue(pair) if pair.path.is_ident("reason")));
    Ok(names
        .map(|item| item.require_path_only()?.require_ident().cloned())
        .collect::<Result<_, _>>()?)
}

/// `#[ordered(earlier, later)]`
pub fn order(attribute: &Attribute, mistakes: &mut Mistakes) -> Option<[Ident; 2]> {
    let names = attribute.parse_args_with(Punctuated::<Ident, Token![,]>::parse_terminated).ok();
    let pair = names.and_then(|names| Vec::from_iter(names).try_into().ok());
    if pair.is_none() {
        mistakes.add(
            attribute,
            "this takes two dates, the earlier first: `#[ordered(start_date, end_date)]`",
        );
    }
    pair
}

/// The keys of all attributes called `name`, taken together. `None` after a mistake.
pub fn keys<T: FromMeta>(
    attributes: &[Attribute],
    name: &str,
    usage: &str,
    mistakes: &mut Mistakes,
) -> Option<T> {
    let mut items = Vec::new();
    for attribute in attributes.iter().filter(|attribute| {
        attribute.path().is_ident(name) && !matches!(attribute.meta, Meta::Path(_))
    }) {
        let list = mistakes.take_keys(attribute.meta.require_list().map_err(Into::into), usage)?;
        items.extend(mistakes.take(NestedMeta::parse_meta_list(list.tokens.clone()))?);
    }
    mistakes.take_keys(T::from_list(&items), usage)
}

/// Refuses attributes that would silently do nothing. `own` is the one that belongs here, if any.
pub fn refuse_others(attributes: &[Attribute], own: &str, mistakes: &mut Mistakes) {
    for attribute in attributes {
        let name = attribute
            .path()
            .segments
            .first()
            .map(|segment| segment.ident.to_string())
            .unwrap_or_default();
        let message = match name.as_str() {
            "doc" | "allow" | "expect" | "rustfmt" => continue,
            _ if name == own => continue,
            "cfg" | "cfg_attr" => {
                "a template is the same under every configuration; put `cfg` on the whole function"
            }
            "reference" => "`#[reference]` goes on a `let` in the path; move it there",
            "param" => "`#[param]` goes on a parameter; move it there",
            "unique" => "`#[unique]` goes on the function, after `#[plcs_template]`",
            "characterization" => {
                "`#[characterization]` goes on the function, after `#[plcs_template]`"
            }
            "ordered" => "`#[ordered]` goes on the function, after `#[plcs_template]`",
            _ => {
                "a template does not know this attribute; it has `#[param]`, `#[reference]` and \
                 `#[unique]`"
            }
        };
        mistakes.add(attribute, message);
    }
}

/// A name that calls must be able to spell.
pub fn notation_name(name: &LitStr, mistakes: &mut Mistakes) -> String {
    let text = name.value();
    if text.is_empty() || !text.chars().all(|c| c.is_alphanumeric() || c == '_') {
        mistakes
            .add(name, "calls could not spell this name; use only letters, digits and underscores");
    }
    text
}

/// The text of the doc comments.
pub fn description(attributes: &[Attribute]) -> String {
    let comments = attributes
        .iter()
        .filter(|attribute| attribute.path().is_ident("doc"))
        .filter_map(|attribute| match &attribute.meta {
            Meta::NameValue(syn::MetaNameValue {
                value: Expr::Lit(ExprLit { lit: Lit::Str(text), .. }),
                ..
            }) => Some(text.value()),
            _ => None,
        });
    let text = comments.collect::<Vec<_>>().join("\n");
    let lines: Vec<&str> =
        text.lines().map(|line| line.strip_prefix(' ').unwrap_or(line).trim_end()).collect();
    lines.join("\n").trim().to_owned()
}

/// darling would parse the inside of a string as an expression.
fn as_written(meta: &Meta) -> darling::Result<Option<Expr>> {
    Ok(Some(meta.require_name_value()?.value.clone()))
}
