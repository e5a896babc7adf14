//! Whether a literal or a default is of the type, in the range and among the classes of its place.

use super::message::Wording;
use super::place::{Place, one_of};
use crate::schema::{self, Sort};
use crate::{classes as standard, dates, literal::Literal};

/// The message ends with what to write.
pub const fn refuse(literal: Literal, place: &Place) -> Option<Wording> {
    let value = match literal.as_type(place.ty) {
        None => return Some(wrong_type(literal, place)),
        Some(Literal::Integer(value)) => value as f64,
        Some(Literal::Real(value)) => value,
        Some(Literal::Text(text)) if dates::is_dated(place.ty) => {
            let Err(fault) = dates::parse(text, place.ty) else { return None };
            return Some(Wording::of(&["\"", text, "\" ", fault]));
        }
        Some(Literal::Text(class))
            if !place.classes.is_empty() && standard::is_outside(class, place.classes) =>
        {
            let mut message = Wording::of(&["the class `", class, "` is not allowed in "]);
            message.add(place.words).add(&["; give "]).list(place.classes, "", "or");
            message.add(&[if place.classes.len() == 1 {
                " or one of its subclasses"
            } else {
                " or one of their subclasses"
            }]);
            return Some(message);
        }
        Some(_) => return None,
    };
    let Some((least, greatest)) = schema::range(place.ty) else { return None };
    if value >= least as f64 && value <= greatest as f64 {
        return None;
    }
    let mut message = Wording::of(&[]);
    match literal {
        Literal::Integer(value) => message.number(value),
        _ => message.add(&["the number"]),
    };
    message.add(&[" is out of range for ", schema::name(place.ty), "; give a number from "]);
    message.number(least).add(&[" to "]).number(greatest);
    Some(message)
}

const fn wrong_type(literal: Literal, place: &Place) -> Wording {
    let (ty, name) = (place.ty, schema::name(place.ty));
    let mut message = match literal {
        Literal::Text(_) => Wording::of(&["this is text"]),
        Literal::Integer(_) => Wording::of(&["this is a whole number"]),
        Literal::Real(_) => Wording::of(&["this is a real number"]),
        Literal::Enumeration(of, _) | Literal::TypedReal(of, _) | Literal::TypedText(of, _) => {
            Wording::of(&["this is a value of type ", schema::name(of)])
        }
    };
    message.add(&[", but "]).add(place.words).add(&[" takes ", one_of(ty), name, "; "]);
    message.add(&[match schema::sort(ty) {
        Sort::Text => "write text between quotes",
        Sort::Integer => "write a whole number, without quotes",
        Sort::Real => "write a number, without quotes",
        Sort::Typed => "write a number or text",
        Sort::Boolean => "write `true` or `false`",
        Sort::Logical => "write `true`, `false` or `Logical::Unknown`",
        Sort::Instance => "give a `Ref` parameter, or an instance that the path has made",
        _ => "write ",
    }]);
    let (values, mut i) = (schema::values(ty), 0);
    while matches!(schema::sort(ty), Sort::Enumeration) && i < values.len() {
        message.separator(i, values.len(), "or").add(&["`"]);
        message.camel(name).add(&["::"]).camel(values[i]).add(&["`"]);
        i += 1;
    }
    message
}
