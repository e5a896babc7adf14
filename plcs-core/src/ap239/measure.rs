//! A `MeasureValue` as an argument.

use super::MeasureValue;
use crate::schema::id;
use crate::value::{Field, Given, arguments};

arguments! {
    MeasureValue => MeasureValue = |value| value.to_given().into_owned();
}

crate::value::attribute!(MeasureValue);

impl Field for MeasureValue {
    fn to_given(&self) -> Given<'_> {
        match self {
            Self::AnyNumberValue(value) => Given::TypedReal(id::ANY_NUMBER_VALUE, *value),
            Self::AnyStringValue(text) => Given::TypedText(id::ANY_STRING_VALUE, text.into()),
            Self::LengthMeasure(value) => Given::TypedReal(id::LENGTH_MEASURE, *value),
            Self::PlaneAngleMeasure(value) => Given::TypedReal(id::PLANE_ANGLE_MEASURE, *value),
        }
    }

    fn from_given(given: Given<'_>) -> Self {
        match given {
            Given::TypedReal(id::LENGTH_MEASURE, value) => Self::LengthMeasure(value),
            Given::TypedReal(id::PLANE_ANGLE_MEASURE, value) => Self::PlaneAngleMeasure(value),
            Given::TypedReal(_, value) => Self::AnyNumberValue(value),
            Given::TypedText(_, text) => Self::AnyStringValue(text.into_owned()),
            _ => Self::AnyNumberValue(0.0),
        }
    }
}
