//! The kinds of findings.

use std::fmt;

macro_rules! codes {
    ($($(#[$doc:meta])* $variant:ident = $name:literal,)*) => {
        /// The kind of a finding. Its name, from [`Code::as_str`], never changes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $($(#[$doc])* $variant,)*
        }

        impl Code {
            /// Every code of this release.
            pub const ALL: &[Code] = &[$(Self::$variant),*];

            /// The name that reports use, such as `dangling-reference`.
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

codes! {
    /// The file is of another format.
    WrongFormat = "wrong-format",
    /// The file is for another schema.
    OtherSchema = "other-schema",
    /// The text breaks the grammar of its format.
    Syntax = "syntax",
    /// The file stops before its end.
    CutOff = "cut-off",
    /// The file uses a part of its format that is not read.
    Unsupported = "unsupported",
    /// The input is past a stated limit.
    Limit = "limit",
    /// The file starts with a byte-order mark.
    ByteOrderMark = "byte-order-mark",
    /// The file's encoding is not the one that its format asks for.
    Encoding = "encoding",
    /// A keyword or an escape is not in upper case.
    LetterCase = "letter-case",
    /// A real has no decimal point, or no digit before it.
    LooseReal = "loose-real",
    /// A backslash starts no escape, or an escape is not quite the standard's.
    LooseEscape = "loose-escape",
    /// The header has gaps, or there is padding after the end.
    LooseHeader = "loose-header",
    /// Sections, a complex instance, a number or a string are not as Part 21 asks.
    LooseStructure = "loose-structure",
    /// A record is user-defined, and is kept unchecked.
    UserDefined = "user-defined",
    /// Two instances have one number.
    DuplicateNumber = "duplicate-number",
    /// A reference names no instance.
    DanglingReference = "dangling-reference",
    /// The schema has no such entity.
    UnknownEntity = "unknown-entity",
    /// An instance has too many or too few values.
    Arity = "arity",
    /// An instance is of an abstract entity alone.
    AbstractEntity = "abstract-entity",
    /// The entities of a complex instance do not go together.
    Combination = "combination",
    /// A mandatory attribute has no value.
    MissingValue = "missing-value",
    /// A derived attribute has a value, or another one has `*`.
    DerivedAttribute = "derived-attribute",
    /// A value or an instance is not of the type asked for.
    WrongType = "wrong-type",
    /// An aggregate has too few or too many members.
    Bounds = "bounds",
    /// A set has a member twice.
    RepeatedMember = "repeated-member",
    /// A value is outside the range of its type.
    Range = "range",
    /// A date is not in the calendar.
    Date = "date",
    /// A rule of a narrowed select shuts out an instance.
    SelectRule = "select-rule",
    /// An instance breaks a rule of its entity.
    EntityRule = "entity-rule",
    /// Two instances break a `UNIQUE` rule of the schema.
    UniqueRule = "unique-rule",
    /// Too few or too many instances refer to one.
    InverseBound = "inverse-bound",
    /// An instance breaks a global rule of the schema.
    GlobalRule = "global-rule",
    /// Only the `dexlib` schema allows this.
    Amendment = "amendment",
    /// Two calls or instances share the key of a template's constraint.
    Uniqueness = "uniqueness",
    /// A class is not in its library.
    UnknownClass = "unknown-class",
    /// A class is outside the restriction of its parameter.
    ClassRestriction = "class-restriction",
    /// The catalogue has no such template.
    UnknownTemplate = "unknown-template",
    /// A template has no such parameter, or an entity no such attribute.
    UnknownArgument = "unknown-argument",
    /// A label or a reference names nothing.
    UnknownLabel = "unknown-label",
    /// A mandatory argument is not given.
    MissingArgument = "missing-argument",
    /// An argument, a column or a label is given twice.
    Repeated = "repeated",
    /// Only some of the arguments that go together are given.
    PartialGroup = "partial-group",
    /// Rows refer to each other in a circle.
    Cycle = "cycle",
    /// A reference belongs to another data set.
    ForeignReference = "foreign-reference",
    /// The input can be read in more than one way.
    Ambiguous = "ambiguous",
    /// The output cannot hold something that the input has.
    NotExtracted = "not-extracted",
    /// A page that is imported says something that looks wrong.
    DoubtfulPage = "doubtful-page",
    /// A file has a template's facts in another form than its path gives them.
    Deviation = "deviation",
    /// Much of a template is there, and the rest is missing or different.
    NearMiss = "near-miss",
    /// The agreed templates do not explain some instances.
    NotInDex = "not-in-dex",
    /// A date is after one that its template puts later.
    DateOrder = "date-order",
    /// A template cannot work as it is written, or cannot be read back. The finding's rule is the lint's name.
    Lint = "lint",
    /// A file of classes was loaded, and no class is taken from its libraries.
    UnusedLibrary = "unused-library",
    /// Two files have one record with different values.
    Conflict = "conflict",
    /// Calls repeat records that the base file has.
    AlreadyThere = "already-there",
    /// A blank workbook's example row is still there.
    Example = "example",
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}
