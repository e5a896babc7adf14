//! What writers commonly get wrong, and is read all the same. Each kind gets one warning.

use crate::report::{Code, Finding};

#[derive(Clone, Copy, PartialEq)]
pub enum Loose {
    LetterCase,
    Qualified,
    RefOnAttribute,
    ValueInTag,
    Subtype,
    EmptyValue,
    AbsentAggregate,
    BareMember,
    Exponent,
    Rounded,
    LineBreak,
    Control,
    OtherNamespace,
    OtherMarkup,
    HeaderItem,
    UnusedValue,
}

impl Loose {
    pub fn warning(self) -> Finding {
        let (code, message) = match self {
            Self::LetterCase => (
                Code::LetterCase,
                "a name or a value is not in the letter case that Part 28 gives it",
            ),
            Self::Qualified => (
                Code::LooseStructure,
                "an attribute's element, an `id` or a `ref` is in a namespace, and should be in none",
            ),
            Self::RefOnAttribute => (
                Code::LooseStructure,
                "`ref` stands on the attribute, and should stand on an element inside it",
            ),
            Self::ValueInTag => (
                Code::LooseStructure,
                "a value stands in its instance's tag, and should have an element of its own",
            ),
            Self::Subtype => (
                Code::LooseStructure,
                "`xsi:type` gives an instance's entity, which its element should name",
            ),
            Self::EmptyValue => {
                (Code::LooseStructure, "an attribute's element is empty, and is read as no value")
            }
            Self::AbsentAggregate => {
                (Code::LooseStructure, "a mandatory aggregate is left out, and is read as empty")
            }
            Self::BareMember => (
                Code::LooseStructure,
                "an aggregate of texts holds bare text, which is read as its one member",
            ),
            Self::Exponent => {
                (Code::LooseReal, "a NUMBER has an exponent, which a `decimal` may not have")
            }
            Self::Rounded => {
                (Code::LooseReal, "a whole NUMBER is past 64 bits, and is read as the nearest real")
            }
            Self::LineBreak => (
                Code::LooseEscape,
                "a text has a tab or a line break, which is kept; a validating reader makes it a space",
            ),
            Self::Control => {
                (Code::LooseEscape, "a text has a control character, which XML forbids; it is kept")
            }
            Self::OtherNamespace => (
                Code::LooseStructure,
                "an instance is in another namespace than the rest, and is read as AP239's",
            ),
            Self::OtherMarkup => (
                Code::Unsupported,
                "a tag has an XML attribute that is no part of the default mapping, and is not read",
            ),
            Self::HeaderItem => (
                Code::LooseHeader,
                "the header has an element that is unknown or repeated, and is not read",
            ),
            Self::UnusedValue => (
                Code::Unsupported,
                "a value stands outside any instance and nothing refers to it, so it is not kept",
            ),
        };
        Finding::warning(code, message)
    }
}
