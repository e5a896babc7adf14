//! The keys of `#[plcs_template]` and of the attributes inside it, and doc comments.

use super::keys::{self, Keys};
use crate::mistakes::{Mistakes, advice};
use crate::model::{Characterization, Constraint, Imports, Status, plain};
use crate::schema::{self, Form};
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, ExprLit, Ident, Lit, LitStr, Meta, Path, Token};

const OPTIONS: &str = r#"#[plcs_template(name = "Dock", short_name = "dk", context = "Depot", revision = "1.2", status = "published", crate = plcs)]"#;
const UNIQUE: &str = r#"#[unique(name = "One dock per name", key(name), instance = location)]"#;
const CHARACTERIZATION: &str = r#"#[characterization(name = "Remarks", on = location, template = assigning_descriptor, about = "Why.")]"#;
const PARAM: &str = r#"#[param(name = "Role", default = "Owner_of", subclass_of = "Class")]"#;
const REFERENCE: &str = r#"#[reference(name = "descr")]"#;

pub struct Options {
    pub name: Option<LitStr>,
    pub short_name: Option<LitStr>,
    pub context: Option<String>,
    pub revision: Option<String>,
    pub status: Status,
    pub runtime: Option<Path>,
    pub allow: Vec<Vec<Ident>>,
}

#[derive(Default)]
pub struct Param {
    pub name: Option<LitStr>,
    pub default: Option<Expr>,
    pub example: Option<Expr>,
    pub subclass_of: Vec<LitStr>,
    pub usually: Vec<LitStr>,
}

/// After a mistake, the keys that are sound still count: the expansion has to find the runtime.
pub fn options(tokens: TokenStream, mistakes: &mut Mistakes) -> Options {
    let mut keys = Keys::new(tokens, OPTIONS, mistakes);
    let word = keys.optional("status", |key| {
        keys::string(key).or_else(|| match &names(&keys::list(key)?)?[..] {
            [word] => Some(LitStr::new(&word.to_string(), word.span())),
            _ => None,
        })
    });
    let options = Options {
        name: keys.optional("name", keys::string),
        short_name: keys.optional("short_name", keys::string),
        context: keys.optional("context", keys::text),
        revision: keys.optional("revision", keys::text),
        status: Status::default(),
        runtime: keys.optional("crate", keys::parsed),
        allow: keys.repeated("allow", lint_names),
    };
    keys.finish(());
    Options { status: word.map(|word| status(&word, mistakes)).unwrap_or_default(), ..options }
}

/// `None` after a mistake.
pub fn param(attributes: &[Attribute], mistakes: &mut Mistakes) -> Option<Param> {
    let mut keys = Keys::of(
        attributes.iter().filter(|attribute| attribute.path().is_ident("param")),
        PARAM,
        mistakes,
    );
    let param = Param {
        name: keys.optional("name", keys::string),
        default: keys.optional("default", keys::expression),
        example: keys.optional("example", keys::expression),
        subclass_of: keys.repeated("subclass_of", keys::string),
        usually: keys.repeated("usually", keys::string),
    };
    keys.finish(param)
}

/// The name that `#[reference]` gives, if it gives one.
pub fn reference_name(attributes: &[Attribute], mistakes: &mut Mistakes) -> Option<LitStr> {
    let mut keys = Keys::of(
        attributes.iter().filter(|attribute| attribute.path().is_ident("reference")),
        REFERENCE,
        mistakes,
    );
    let name = keys.optional("name", keys::string);
    keys.finish(name)?
}

pub fn constraint(attribute: &Attribute, mistakes: &mut Mistakes) -> Option<Constraint> {
    let mut keys = Keys::of([attribute], UNIQUE, mistakes);
    let name = keys.required(attribute, "name", keys::text);
    let key = keys.required(attribute, "key", |key| names(&keys::list(key)?));
    let instance = keys.required(attribute, "instance", keys::parsed);
    let shared = keys.optional("shared", keys::flag).and_then(|is_shared| is_shared.then_some(0));
    keys.finish(())?;
    Some(Constraint { name: name?, key: key?, instance: instance?, shared })
}

pub fn characterization(
    attribute: &Attribute,
    imports: &mut Imports,
    mistakes: &mut Mistakes,
) -> Option<Characterization> {
    let mut keys = Keys::of([attribute], CHARACTERIZATION, mistakes);
    let (name, on) = (
        keys.required(attribute, "name", keys::text),
        keys.required(attribute, "on", keys::parsed),
    );
    let [template, entity] =
        ["template", "entity"].map(|name| keys.optional(name, keys::parsed::<Path>));
    let about = keys.optional("about", keys::text).unwrap_or_default();
    keys.finish(())?;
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
    Some(Characterization { name: name?, on: on?, path, entity, about })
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
fn lint_names(key: &Meta) -> Option<Vec<Ident>> {
    let mut items = keys::list(key)?;
    items.retain(|item| !matches!(item, Meta::NameValue(pair) if pair.path.is_ident("reason")));
    names(&items)
}

fn names(items: &[Meta]) -> Option<Vec<Ident>> {
    items.iter().map(|item| item.require_path_only().ok()?.get_ident().cloned()).collect()
}

fn status(word: &LitStr, mistakes: &mut Mistakes) -> Status {
    match &*word.value() {
        "authored" => Status::Authored,
        "published" => Status::Published,
        "reconstructed" => Status::Reconstructed,
        "helper" => Status::Helper,
        other => {
            let known = ["authored", "published", "reconstructed", "helper"];
            mistakes.add(
                word,
                format!("`{other}` is not a status; {}", advice(other, &known, "there are")),
            );
            Status::Authored
        }
    }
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
                "a template does not know this attribute; it has `#[param]`, `#[reference]`, \
                 `#[unique]`, `#[ordered]` and `#[characterization]`"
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
