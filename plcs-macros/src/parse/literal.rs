//! Literals in a path, and defaults.

use super::bare;
use crate::mistakes::advice;
use crate::model::{Constant, Literal, plain};
use crate::schema::id::{BOOLEAN, LOGICAL};
use crate::schema::{self, Sort, TypeId, values};
use plcs_base::wording::listed_as_code;
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::{Expr, Lit, Path, UnOp};

/// `None` if the expression is no kind of literal. The types that it names are added to `types`.
pub fn literal(expression: &Expr, types: &mut Vec<TokenStream>) -> Option<Result<Literal, String>> {
    Some(match bare(expression) {
        Expr::Lit(lit) => simple(&lit.lit, ""),
        Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => match bare(&unary.expr) {
            Expr::Lit(lit) if matches!(lit.lit, Lit::Int(_) | Lit::Float(_)) => {
                simple(&lit.lit, "-")
            }
            _ => return None,
        },
        Expr::Path(path) if is_constant(&path.path) => {
            Ok(Literal::Constant(Constant(path.to_token_stream()), None))
        }
        Expr::Path(path) => {
            let (owner, variant) = split(&path.path)?;
            let (id, ty) = schema::by_rust_name(&owner.segments.last()?.ident.to_string())?;
            let known: Vec<String> =
                values(id)?.iter().map(|value| value[..1].to_uppercase() + &value[1..]).collect();
            types.push(owner.to_token_stream());
            let unknown = || {
                format!(
                    "{} has no value `{variant}`; {}",
                    ty.name,
                    advice(&variant, &known, "it has")
                )
            };
            enumeration(id, &variant).filter(|_| known.contains(&variant)).ok_or_else(unknown)
        }
        Expr::Call(call) if call.args.len() == 1 => {
            let Expr::Path(path) = bare(&call.func) else { return None };
            let (id, _) = schema::by_rust_name(&path.path.segments.last()?.ident.to_string())?;
            let inner = literal(&call.args[0], types)?;
            let owner = split(&path.path).map(|(owner, _)| owner).filter(|owner| {
                owner.segments.last().is_some_and(|last| last.ident == "MeasureValue")
            });
            types.push(owner.as_ref().unwrap_or(&path.path).to_token_stream());
            inner.and_then(|inner| {
                typed(id, inner).ok_or_else(|| {
                    "a typed value is `AnyNumberValue`, `LengthMeasure` or `PlaneAngleMeasure` of \
                     a number, or `AnyStringValue` of text"
                        .to_owned()
                })
            })
        }
        _ => return None,
    })
}

/// Whether the path is spelt as that of a constant is.
pub fn is_constant(path: &Path) -> bool {
    let name = path.segments.last().map(|last| plain(&last.ident)).unwrap_or_default();
    let of_the_schema = split(path)
        .and_then(|(owner, _)| schema::by_rust_name(&owner.segments.last()?.ident.to_string()));
    name.contains(char::is_uppercase)
        && !name.contains(char::is_lowercase)
        && name != "IGNORE"
        && of_the_schema.is_none()
}

/// A default, as a value of the parameter's type. It may be a string, as on a DEXlib page.
pub fn default(
    expression: &Expr,
    id: TypeId,
    types: &mut Vec<TokenStream>,
) -> Result<Literal, String> {
    let given = literal(expression, types)
        .ok_or("a default is a literal, such as `\"Owner_of\"` or `0`")??;
    of_type(given, id)
}

pub fn of_type(given: Literal, id: TypeId) -> Result<Literal, String> {
    let Some(ty) = schema::get(id) else { return Ok(given) };
    let number = |given: &Literal| match given {
        Literal::Text(text) => typed_text(text)
            .map_or(&**text, |(_, inner)| inner)
            .trim()
            .parse()
            .ok()
            .filter(|value: &f64| value.is_finite()),
        Literal::Integer(value) => Some(*value as f64),
        Literal::Real(value) | Literal::TypedReal(_, value) => Some(*value),
        _ => None,
    };
    let (converted, needed) = match (schema::sort(id), values(id), &given) {
        _ if schema::holds_instances(id) => {
            return Err("a reference has no default; make the parameter an `Option`".to_owned());
        }
        (.., Literal::Constant(..)) => return Ok(given),
        _ if schema::is_text(id) => {
            (matches!(given, Literal::Text(_)).then_some(given), "text between quotes".to_owned())
        }
        (_, Some(values), _) => {
            let converted = match &given {
                Literal::Text(name) => enumeration(id, name),
                Literal::Enumeration(of, name) if *of == id || (*of, id) == (BOOLEAN, LOGICAL) => {
                    enumeration(id, name)
                }
                _ => None,
            };
            (converted, listed_as_code(values, "or"))
        }
        (Some(Sort::Typed), ..) => (measure(&given, number(&given)), "a number or text".to_owned()),
        (Some(Sort::Integer), _, Literal::Integer(_)) => return Ok(given),
        (Some(Sort::Integer), _, Literal::Text(text)) => {
            (text.parse().ok().map(Literal::Integer), "a whole number".to_owned())
        }
        (Some(Sort::Integer), ..) => (None, "a whole number".to_owned()),
        _ => (number(&given).map(Literal::Real), "a number".to_owned()),
    };
    converted
        .ok_or_else(|| format!("this default is not a value of type {}; write {needed}", ty.name))
}

fn simple(lit: &Lit, sign: &str) -> Result<Literal, String> {
    let too_large = || "this number does not fit in 64 bits".to_owned();
    match lit {
        Lit::Str(text) => Ok(Literal::Text(text.value())),
        Lit::Bool(value) => {
            Ok(Literal::Enumeration(BOOLEAN, if value.value { "T" } else { "F" }.to_owned()))
        }
        Lit::Int(value) => format!("{sign}{}", value.base10_digits())
            .parse()
            .map(Literal::Integer)
            .map_err(|_| too_large()),
        Lit::Float(value) => {
            let value = format!("{sign}{}", value.base10_digits())
                .parse()
                .ok()
                .filter(|value: &f64| value.is_finite());
            value.map(Literal::Real).ok_or_else(too_large)
        }
        _ => Err("a literal is text between double quotes, a number, `true` or `false`".to_owned()),
    }
}

fn enumeration(id: TypeId, name: &str) -> Option<Literal> {
    let value = plcs_base::schema::value_named(id, name.trim_matches('.'))?;
    Some(Literal::Enumeration(id, value.to_owned()))
}

fn typed(id: TypeId, inner: Literal) -> Option<Literal> {
    match (schema::get(id)?.name, inner) {
        (
            "any_string_value" | "any_number_value" | "length_measure" | "plane_angle_measure",
            Literal::Constant(path, None),
        ) => Some(Literal::Constant(path, Some(id))),
        ("any_string_value", Literal::Text(text)) => Some(Literal::TypedText(id, text)),
        ("any_number_value" | "length_measure" | "plane_angle_measure", inner) => match inner {
            Literal::Integer(value) => Some(Literal::TypedReal(id, value as f64)),
            Literal::Real(value) => Some(Literal::TypedReal(id, value)),
            _ => None,
        },
        _ => None,
    }
}

/// A default of type `measure_value`.
fn measure(given: &Literal, number: Option<f64>) -> Option<Literal> {
    let named = |name| schema::by_rust_name(name).map(|(id, _)| id);
    let stated = if let Literal::Text(text) = given { typed_text(text) } else { None };
    match (given, stated, number) {
        (Literal::TypedReal(..) | Literal::TypedText(..), ..) => Some(given.clone()),
        (_, Some((id, inner)), _) if schema::is_text(id) => {
            typed(id, Literal::Text(inner.trim_matches('\'').replace("''", "'")))
        }
        (_, stated, Some(value)) => {
            typed(stated.map(|(id, _)| id).or(named("AnyNumberValue"))?, Literal::Real(value))
        }
        (_, None, None) => typed(named("AnyStringValue")?, given.clone()),
        _ => None,
    }
}

/// Splits `ANY_NUMBER_VALUE(5)`.
fn typed_text(text: &str) -> Option<(TypeId, &str)> {
    let (name, inner) = text.strip_suffix(')')?.split_once('(')?;
    Some((schema::all().find(|(_, ty)| ty.name.eq_ignore_ascii_case(name))?.0, inner))
}

/// A path without its last part, and that part.
fn split(path: &Path) -> Option<(Path, String)> {
    let kept = path.segments.len().checked_sub(1).filter(|&kept| kept > 0)?;
    let owner = Path {
        leading_colon: path.leading_colon,
        segments: path.segments.iter().take(kept).cloned().collect(),
    };
    Some((owner, path.segments.last()?.ident.to_string()))
}
