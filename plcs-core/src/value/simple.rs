//! The Rust types of the parameters whose types the schema does not declare.

use super::conversions::enumeration;

/// A parameter of DEXlib's type `STRING`.
pub type Text = String;

/// A parameter of DEXlib's type `CLASS`: the name of a class of reference data.
pub type ClassName = String;

/// A parameter of DEXlib's type `URN`: the name of a class library, such as `urn:plcs:rdl:std`.
pub type Urn = String;

/// A value of the schema's type `LOGICAL`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Logical {
    /// `.F.`
    False,
    /// `.T.`
    True,
    /// `.U.`
    Unknown,
}

enumeration!(Logical = crate::schema::id::LOGICAL, False = "F", True = "T", Unknown = "U");

impl<const OPTIONAL: bool> super::conversions::Suits<Logical, OPTIONAL> for bool {}
