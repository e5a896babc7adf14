//! Serde for every template's `Args`, driven by its description, so that none derives its own.
//!
//! Arguments are a map under their DEXlib names. A format that does not describe itself gets
//! every argument in order, each as an optional string or a sequence of strings.

use super::{Parameter, Template};
use crate::schema::{self, Sort};
use crate::value::{Fixed, Given};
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
    if !serializer.is_human_readable() {
        return serializer.collect_seq(template.parameters().iter().zip(values).map(Spelt));
    }
    let all = template.parameters().iter().zip(values);
    let present = all.filter(|(parameter, value)| parameter.list || **value != Given::Absent);
    let mut map = serializer.serialize_map(Some(present.clone().count()))?;
    for (parameter, value) in present {
        match parameter.list {
            true => map.serialize_entry(parameter.name, value.members())?,
            false => map.serialize_entry(parameter.name, value)?,
        }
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
        template.parameters().iter().zip(&mut values).filter(|(_, value)| **value == Given::Absent)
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
            Self::List(ref members) => serializer.collect_seq(members),
            _ => serializer.serialize_str(&self.spelt()),
        }
    }
}

/// An argument in a format that does not describe itself.
struct Spelt<'a>((&'a Parameter, &'a Given<'a>));

impl Serialize for Spelt<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (parameter, value) = self.0;
        let mut members = value.members().iter().map(|member| member.spelt().into_owned());
        if parameter.list {
            serializer.collect_seq(members)
        } else {
            members.next().serialize(serializer)
        }
    }
}

/// A list, or its only member.
struct List<'a>(&'a Parameter);

impl<'de> DeserializeSeed<'de> for List<'_> {
    type Value = Given<'static>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for List<'_> {
    type Value = Given<'static>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "a list of {} for `{}`", self.0.type_name(), self.0.name)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<Self::Value, A::Error> {
        let mut members = Vec::new();
        while let Some(member) = seq.next_element_seed(Value(self.0))? {
            if member == Given::Absent {
                return Err(de::Error::invalid_type(
                    de::Unexpected::Other("a member without a value"),
                    &self,
                ));
            }
            members.push(member);
        }
        Ok(Given::list(members))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Self::Value, E> {
        if text.is_empty() {
            Ok(Given::Absent)
        } else {
            Ok(Given::list([Value(self.0).visit_str(text)?]))
        }
    }

    fn visit_unit<E: de::Error>(self) -> Result<Self::Value, E> {
        Ok(Given::Absent)
    }
}

struct Arguments<'a>(&'a Template);

impl<'de> Visitor<'de> for Arguments<'_> {
    type Value = Vec<Given<'static>>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "the arguments of {}", self.0.name)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let parameters = self.0.parameters();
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
            let value = match &parameters[at] {
                list if list.list => map.next_value_seed(List(list))?,
                parameter => map.next_value_seed(Value(parameter))?,
            };
            if values[at].replace(value).is_some() {
                return Err(de::Error::duplicate_field(parameters[at].name));
            }
        }
        Ok(values.into_iter().map(Option::unwrap_or_default).collect())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<Self::Value, A::Error> {
        let next = |(at, parameter): (usize, &Parameter)| {
            let texts = match parameter.list {
                true => seq.next_element::<Vec<String>>()?,
                false => seq.next_element::<Option<String>>()?.map(Vec::from_iter),
            };
            let texts = texts.ok_or_else(|| de::Error::invalid_length(at, &self))?;
            let mut members: Vec<_> = texts
                .iter()
                .map(|text| Value(parameter).visit_str(text))
                .collect::<Result<_, _>>()?;
            Ok(if parameter.list {
                Given::list(members)
            } else {
                members.pop().unwrap_or_default()
            })
        };
        self.0.parameters().iter().enumerate().map(next).collect()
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
