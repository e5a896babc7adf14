//! Serde for every template's `Args`, driven by its description, so that none derives its own.
//!
//! Arguments are a map under their DEXlib names. A format that does not describe itself gets
//! every argument in order, each as an optional string.

use super::Given;
use crate::schema::{self, Sort};
use crate::template::{Parameter, Template};
use plcs_base::wording::did_you_mean;
use serde_core::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_core::ser::{Serialize, SerializeMap, Serializer};
use std::fmt;

#[doc(hidden)]
pub fn serialize<S: Serializer>(
    template: &Template,
    values: &[Given],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let present = |value: &&Given| **value != Given::Absent;
    if !serializer.is_human_readable() {
        return serializer.collect_seq(
            values.iter().map(|value| Some(value).filter(present).map(|v| v.spelt().into_owned())),
        );
    }
    let mut map = serializer.serialize_map(Some(values.iter().filter(present).count()))?;
    for (parameter, value) in
        template.parameters.iter().zip(values).filter(|(_, value)| present(value))
    {
        map.serialize_entry(parameter.name, value)?;
    }
    map.end()
}

/// One value for each parameter, with the defaults filled in.
pub fn deserialize<'de, D: Deserializer<'de>>(
    template: &Template,
    deserializer: D,
) -> Result<Vec<Given<'static>>, D::Error> {
    let mut values = match deserializer.is_human_readable() {
        true => deserializer.deserialize_map(Arguments(template))?,
        false => deserializer.deserialize_seq(Arguments(template))?,
    };
    for (parameter, value) in
        template.parameters.iter().zip(&mut values).filter(|(_, value)| **value == Given::Absent)
    {
        if parameter.is_mandatory() {
            return Err(de::Error::missing_field(parameter.name));
        }
        *value = parameter.default.map_or(Given::Absent, |default| default.given());
    }
    Ok(values)
}

impl Serialize for Given<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Absent => serializer.serialize_none(),
            Self::Integer(value) => serializer.serialize_i64(value),
            Self::Real(value) => serializer.serialize_f64(value),
            Self::Enumeration(name @ ("T" | "F")) => serializer.serialize_bool(name == "T"),
            _ => serializer.serialize_str(&self.spelt()),
        }
    }
}

struct Arguments<'a>(&'a Template);

impl<'de> Visitor<'de> for Arguments<'_> {
    type Value = Vec<Given<'static>>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "the arguments of {}", self.0.name)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let parameters = self.0.parameters;
        let mut values = vec![None; parameters.len()];
        while let Some(name) = map.next_key::<String>()? {
            let Some(at) = self.0.parameter_position(&name) else {
                let help = did_you_mean(&name, parameters.iter().map(|p| p.name))
                    .map(|help| format!("; {help}"));
                return Err(de::Error::custom(format_args!(
                    "{} has no parameter `{name}`{}",
                    self.0.name,
                    help.unwrap_or_default()
                )));
            };
            if values[at].replace(map.next_value_seed(Value(&parameters[at]))?).is_some() {
                return Err(de::Error::duplicate_field(parameters[at].name));
            }
        }
        Ok(values.into_iter().map(Option::unwrap_or_default).collect())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<Self::Value, A::Error> {
        let next = |(at, parameter)| match seq.next_element::<Option<String>>()? {
            Some(Some(text)) => Value(parameter).visit_str(&text),
            Some(None) => Ok(Given::Absent),
            None => Err(de::Error::invalid_length(at, &self)),
        };
        self.0.parameters.iter().enumerate().map(next).collect()
    }
}

struct Value<'a>(&'a Parameter);

impl Value<'_> {
    /// A number or a boolean. It is no text: an identifier written as a number has lost its zeros.
    fn visit_plain<E: de::Error>(self, value: impl fmt::Display) -> Result<Given<'static>, E> {
        if schema::sort(self.0.ty) == Sort::Text {
            return Err(E::custom(format_args!(
                "`{}`: expected text, but found {value}",
                self.0.name
            )));
        }
        self.visit_str(&value.to_string())
    }
}

impl<'de> DeserializeSeed<'de> for Value<'_> {
    type Value = Given<'static>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        match schema::sort(self.0.ty) {
            // Formats that guess types, such as CSV, must not turn `007` into a number.
            Sort::Text => deserializer.deserialize_option(self),
            _ => deserializer.deserialize_any(self),
        }
    }
}

impl<'de> Visitor<'de> for Value<'_> {
    type Value = Given<'static>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "a value of type {} for `{}`", self.0.type_name(), self.0.name)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Self::Value, E> {
        if text.is_empty() && schema::sort(self.0.ty) != Sort::Text {
            return Ok(Given::Absent);
        }
        let parsed = Given::parse(text.to_owned().into(), self.0.ty);
        parsed.map_err(|finding| E::custom(finding.about(self.0.name).message()))
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<Self::Value, E> {
        if schema::sort(self.0.ty) == Sort::Typed {
            return Err(E::invalid_type(de::Unexpected::Bool(value), &self));
        }
        self.visit_plain(value)
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Self::Value, E> {
        self.visit_plain(value)
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<Self::Value, E> {
        self.visit_plain(value)
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<Self::Value, E> {
        self.visit_plain(value)
    }

    fn visit_none<E: de::Error>(self) -> Result<Self::Value, E> {
        Ok(Given::Absent)
    }

    fn visit_unit<E: de::Error>(self) -> Result<Self::Value, E> {
        Ok(Given::Absent)
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        match schema::sort(self.0.ty) {
            Sort::Text => deserializer.deserialize_str(self),
            _ => deserializer.deserialize_any(self),
        }
    }
}
