//! A template's input parameters.

use super::attributes;
use super::literal;
use crate::mistakes::Mistakes;
use crate::model::{Extent, Imports, Literal, Parameter, plain};
use crate::schema::{self, TypeId, UNKNOWN};
use plcs_base::dates;
use plcs_base::wording::nearest;
use quote::ToTokens;
use syn::{
    FnArg, GenericArgument, Ident, Pat, PatType, PathArguments, ReturnType, Signature, Type,
};

const MOST: usize = plcs_base::parameters::ParameterSet::CAPACITY;

pub fn parameters(
    signature: &Signature,
    imports: &mut Imports,
    mistakes: &mut Mistakes,
) -> Vec<Parameter> {
    if !signature.generics.params.is_empty() {
        mistakes.add(
            &signature.generics,
            "a template cannot be generic; take a `Ref` to a select or a supertype",
        );
    }
    if let ReturnType::Type(..) = signature.output {
        mistakes.add(
            &signature.output,
            "a template returns nothing; mark a `let` with `#[reference]` to hand an instance back",
        );
    }
    if signature.constness.is_some()
        || signature.asyncness.is_some()
        || signature.abi.is_some()
        || !matches!(signature.safety, syn::Safety::Default)
    {
        mistakes.add(signature.fn_token, "a template is a plain `fn`; remove what qualifies it");
    }
    let mut parameters: Vec<Parameter> = Vec::new();
    for input in &signature.inputs {
        let (FnArg::Typed(typed), Some(ident)) = (input, name_of(input)) else {
            mistakes.add(input, "a parameter is a name and a type, such as `id: Text`");
            continue;
        };
        let parameter = parameter(ident, typed, imports, mistakes);
        if parameters.iter().any(|other| plain(&other.ident) == plain(ident)) {
            mistakes
                .add(ident, format!("there is a parameter `{}` already; rename one", plain(ident)));
            continue;
        }
        if let Some(other) =
            parameters.iter().find(|p| p.name.eq_ignore_ascii_case(&parameter.name))
        {
            let message = format!(
                "calls could not tell this parameter from `{}`, since they ignore letter case; \
                 rename one",
                other.name
            );
            mistakes.add(ident, message);
        }
        if parameters.len() == MOST {
            mistakes.add(ident, format!("a template has at most {MOST} parameters; split it"));
            break;
        }
        parameters.push(parameter);
    }
    add_inner(&mut parameters, mistakes);
    parameters
}

/// Appends the member of each list, and the parts of each date.
fn add_inner(parameters: &mut Vec<Parameter>, mistakes: &mut Mistakes) {
    let mut at = 0;
    while let Some(outer) = parameters.get(at) {
        let inner = Parameter {
            outer: Some(at),
            list: false,
            default: None,
            example: Vec::new(),
            stand_in: None,
            named_classes: Vec::new(),
            description: String::new(),
            ..outer.clone()
        };
        let part = |part: &dates::Part| Parameter {
            part: format!(".{}", part.name),
            ty: part.ty,
            optional: inner.optional || part.optional,
            ..inner.clone()
        };
        let mut all: Vec<Parameter> = if outer.list {
            vec![Parameter { optional: true, ..inner }]
        } else {
            dates::parts(outer.ty).iter().map(part).collect()
        };
        if parameters.len() + all.len() > MOST {
            let message = format!(
                "a template has at most {MOST} parameters, where a list counts as 2, a `Date` as 4 and a `Timestamp` as 10; split it"
            );
            mistakes.add(&outer.ident, message);
            return parameters[at..]
                .iter_mut()
                .for_each(|left| (left.ty, left.list) = (UNKNOWN, false));
        }
        parameters[at].inner = (!all.is_empty()).then_some(parameters.len());
        parameters.append(&mut all);
        at += 1;
    }
}

/// The type of a parameter or of a `let`. Types are known by the last part of their paths.
pub fn value_type(ty: &Type, imports: &mut Imports, mistakes: &mut Mistakes) -> TypeId {
    let inner = wrapped(ty, "Ref");
    let written = inner.unwrap_or(ty);
    let name = last_segment(written)
        .filter(|segment| segment.arguments.is_none())
        .map(|segment| segment.ident.to_string());
    let message = match name.as_deref().and_then(schema::by_rust_name) {
        Some((id, _)) if schema::holds_instances(id) == inner.is_some() => {
            imports.types.extend((name.as_deref() != Some("String")).then(|| ty.to_token_stream()));
            return id;
        }
        Some((_, found)) if inner.is_none() => {
            imports.types.push(written.to_token_stream());
            format!("an instance is passed by reference; write `Ref<{}>`", found.rust_name)
        }
        Some((_, found)) => {
            imports.types.push(written.to_token_stream());
            format!("{} is a type of plain values; write it without `Ref`", found.name)
        }
        None => {
            let known = schema::all()
                .filter(|&(id, _)| inner.is_none() || schema::holds_instances(id))
                .map(|(_, ty)| ty.rust_name);
            let near =
                name.as_deref().filter(|name| name.len() > 3).and_then(|name| nearest(name, known));
            imports.meant.extend(near.filter(|near| near.starts_with(char::is_uppercase)));
            let in_its_place = match (written, name.as_deref()) {
                (Type::Reference(text), _)
                    if last_segment(&text.elem)
                        .is_some_and(|last| last.ident == "str" || last.ident == "String") =>
                {
                    Some("Text")
                }
                (
                    _,
                    Some(
                        "i8" | "i16" | "i32" | "i128" | "isize" | "u8" | "u16" | "u32" | "u64"
                        | "u128" | "usize",
                    ),
                ) => Some("i64"),
                (_, Some("f32")) => Some("f64"),
                _ => None,
            };
            match (near, inner, name) {
                _ if let Some(ty) = in_its_place => {
                    let takes = if ty == "Text" { "a `&str`" } else { "narrower numbers" };
                    format!("a template does not know this type; write `{ty}`, for which a call takes {takes} too")
                }
                (Some(near), _, Some(name)) => {
                    format!("the schema has no entity or type `{name}`; did you mean `{near}`?")
                }
                (None, Some(_), Some(name)) => format!(
                    "the schema has no entity or select `{name}`; they are all in \
                     `plcs_core::ap239`"
                ),
                _ => "a template does not know this type; use `Text`, `ClassName`, `Urn`, `bool`, `i64`, `f64`, `Date`, \
                      `Timestamp`, a type of `plcs_core::ap239` or a `Ref`, perhaps in an `Option` or a `Vec`"
                    .to_owned(),
            }
        }
    };
    mistakes.add(written, message);
    UNKNOWN
}

fn parameter(
    ident: &Ident,
    typed: &PatType,
    imports: &mut Imports,
    mistakes: &mut Mistakes,
) -> Parameter {
    attributes::refuse_others(&typed.attrs, "param", mistakes);
    let keys = attributes::param(&typed.attrs, mistakes);
    let mut excused = keys.is_none();
    let keys = keys.unwrap_or_default();
    let inner = wrapped(&typed.ty, "Option");
    let member = wrapped(inner.unwrap_or(&typed.ty), "Vec");
    if inner.is_some() && member.is_some() {
        mistakes.add(&typed.ty, "a list that is left out is empty; remove the `Option`");
    }
    let ty = value_type(member.or(inner).unwrap_or(&typed.ty), imports, mistakes);
    let written = match keys.example.as_ref().map(super::bare) {
        Some(syn::Expr::Array(members)) if member.is_some() => members.elems.iter().collect(),
        one => Vec::from_iter(one),
    };
    let example = written.into_iter().filter_map(|example| {
        let converted = match schema::holds_instances(ty) {
            true => label(example),
            false => literal::default(example, ty, &mut imports.types).map_err(|message| {
                message.replace("a default", "an example").replace("default", "example")
            }),
        };
        Some((
            converted.map_err(|message| mistakes.add(example, message)).ok()?,
            Extent::of(example),
        ))
    });
    let example: Vec<_> = example.collect();
    let default = keys.default.and_then(|default| {
        let converted = match inner {
            _ if member.is_some() => {
                Err("a list that is left out is empty; remove the default".to_owned())
            }
            Some(_) => Err(
                "a parameter with a default is never absent; remove the default or the `Option`"
                    .to_owned(),
            ),
            None => literal::default(&default, ty, &mut imports.types),
        };
        excused |= converted.is_err();
        converted
            .map_err(|message| mistakes.add(&default, message))
            .ok()
            .map(|literal| (literal, Extent::of(&default)))
    });
    if let Some(class) =
        keys.subclass_of.first().filter(|_| !matches!(ty, schema::id::CLASS_NAME | UNKNOWN))
    {
        mistakes.add(class, "only a `ClassName` parameter can be restricted with `subclass_of`");
    }
    if let Some(class) =
        keys.usually.first().filter(|_| !matches!(ty, schema::id::CLASS_NAME | UNKNOWN))
    {
        mistakes.add(class, "only a `ClassName` parameter has a class that it `usually` is");
    }
    if ident == "instantiate" {
        mistakes.add(
            ident,
            "`instantiate` ends a call, so it cannot name a parameter; rename it and add \
             `#[param(name = \"instantiate\")]`",
        );
    }
    // A class may be written as its whole URN.
    let class =
        |class: &syn::LitStr| class.value().rsplit(':').next().unwrap_or_default().to_owned();
    let mut parameter = Parameter {
        stand_in: None,
        ident: ident.clone(),
        name: keys
            .name
            .map_or_else(|| plain(ident), |name| attributes::notation_name(&name, mistakes)),
        ty,
        optional: inner.is_some() && member.is_none(),
        list: member.is_some(),
        part: String::new(),
        inner: None,
        outer: None,
        example,
        named_classes: keys
            .subclass_of
            .iter()
            .chain(&keys.usually)
            .map(|name| (class(name), Extent::of(name)))
            .collect(),
        default,
        classes: keys.subclass_of.iter().map(class).collect(),
        usually: keys.usually.iter().map(class).collect(),
        description: attributes::description(&typed.attrs),
        excused,
    };
    if parameter.is_mandatory() && parameter.example.is_empty() && ty != UNKNOWN {
        let class = parameter.usually.iter().chain(&parameter.classes).next().map(String::as_str);
        let text = plcs_base::example::stand_in(&parameter.name, ty, class);
        parameter.stand_in = match schema::holds_instances(ty) {
            true => Some(Literal::Text(text.to_owned())),
            false => literal::of_type(Literal::Text(text.to_owned()), ty).ok(),
        };
    }
    parameter
}

fn label(example: &syn::Expr) -> Result<Literal, String> {
    match literal::literal(example, &mut Vec::new()) {
        Some(Ok(Literal::Text(label)))
            if syn::parse_str::<Ident>(&label).is_ok_and(|ident| plain(&ident) == label) =>
        {
            Ok(Literal::Text(label))
        }
        _ => {
            Err("the example of a reference is a name for its instance, such as \"truck\""
                .to_owned())
        }
    }
}

fn name_of(input: &FnArg) -> Option<&Ident> {
    let FnArg::Typed(typed) = input else { return None };
    if let Pat::Ident(name) = &*typed.pat { Some(&name.ident) } else { None }
}

fn last_segment(ty: &Type) -> Option<&syn::PathSegment> {
    match ty {
        Type::Path(path) => path.path.segments.last(),
        Type::Group(group) => last_segment(&group.elem),
        Type::Paren(paren) => last_segment(&paren.elem),
        _ => None,
    }
}

/// The `T` of `wrapper<T>`.
fn wrapped<'a>(ty: &'a Type, wrapper: &str) -> Option<&'a Type> {
    let segment = last_segment(ty).filter(|segment| segment.ident == wrapper)?;
    let PathArguments::AngleBracketed(arguments) = &segment.arguments else { return None };
    match arguments.args.first() {
        Some(GenericArgument::Type(inner)) if arguments.args.len() == 1 => Some(inner),
        _ => None,
    }
}
