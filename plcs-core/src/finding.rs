//! What is wrong with some input: one finding, and a report of all of them.

use std::fmt;
use std::sync::Arc;

/// One fault or doubt, with where it is and why.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    severity: Severity,
    code: Code,
    message: String,
    help: Option<String>,
    file: Option<Arc<str>>,
    sheet: Option<Arc<str>>,
    position: Option<(u32, u32)>,
    width: u32,
    instance: Option<u64>,
    attribute: Option<&'static str>,
    rule: Option<String>,
}

/// Whether a finding stops the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The input was understood, but deserves a look.
    Warning,
    /// The input is wrong.
    Error,
}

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
}

/// Findings, in the order of the input.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    findings: Vec<Finding>,
}

impl Finding {
    /// Whether it is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// Whether its severity is [`Severity::Error`].
    pub fn is_error(&self) -> bool {
        self.0.severity == Severity::Error
    }

    /// Its kind.
    pub fn code(&self) -> Code {
        self.0.code
    }

    /// What is wrong, in one sentence. The wording may change between releases.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do about it.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The name of the input.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The sheet, if the input is a workbook.
    pub fn sheet(&self) -> Option<&str> {
        self.0.sheet.as_deref()
    }

    /// The line, or a table's row, counted from 1.
    pub fn line(&self) -> Option<u32> {
        self.0.position.map(|(line, _)| line)
    }

    /// The character in the line, or a table's column, counted from 1.
    pub fn column(&self) -> Option<u32> {
        self.0.position.map(|(_, column)| column)
    }

    /// The number of the instance.
    pub fn instance(&self) -> Option<u64> {
        self.0.instance
    }

    /// The attribute, or the template's parameter.
    pub fn attribute(&self) -> Option<&str> {
        self.0.attribute
    }

    /// The rule or constraint, such as `Time_offset.WR3`.
    pub fn rule(&self) -> Option<&str> {
        self.0.rule.as_deref()
    }
}

/// For readers of other formats, which report what they find in the same way.
impl Finding {
    /// An error that is nowhere yet.
    pub fn error(code: Code, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            severity: Severity::Error,
            code,
            message: message.into(),
            help: None,
            file: None,
            sheet: None,
            position: None,
            width: 0,
            instance: None,
            attribute: None,
            rule: None,
        }))
    }

    /// A warning that is nowhere yet.
    pub fn warning(code: Code, message: impl Into<String>) -> Self {
        Self::error(code, message).with_severity(Severity::Warning)
    }

    /// The same finding, as an error or a warning.
    #[must_use]
    pub fn with_severity(mut self, severity: Severity) -> Self {
        self.0.severity = severity;
        self
    }

    /// Says what to do about it.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<Option<String>>) -> Self {
        self.0.help = help.into();
        self
    }

    /// Names the input.
    #[must_use]
    pub fn in_file(mut self, file: impl Into<Arc<str>>) -> Self {
        self.0.file = Some(file.into());
        self
    }

    /// Names the sheet.
    #[must_use]
    pub fn in_sheet(mut self, sheet: impl Into<Arc<str>>) -> Self {
        self.0.sheet = Some(sheet.into());
        self
    }

    /// Gives the line and the column, counted from 1.
    #[must_use]
    pub fn at(mut self, line: u32, column: u32) -> Self {
        self.0.position = Some((line, column));
        self
    }

    /// How many characters to underline. With none, the source line is not shown.
    #[must_use]
    pub fn spanning(mut self, width: u32) -> Self {
        self.0.width = width;
        self
    }

    /// How many characters the fault takes up in its line, or 0 if that is not known.
    pub fn width(&self) -> u32 {
        self.0.width
    }
}

impl Finding {
    pub(crate) fn on_instance(mut self, number: impl Into<Option<u64>>) -> Self {
        self.0.instance = number.into();
        self
    }

    pub(crate) fn on_attribute(mut self, name: &'static str) -> Self {
        self.0.attribute = Some(name);
        self
    }

    /// Says which argument or attribute a fault of a value is in.
    pub(crate) fn about(self, name: &'static str) -> Self {
        self.reworded(|message| format!("`{name}`: {message}")).on_attribute(name)
    }

    pub(crate) fn of_rule(mut self, rule: impl Into<String>) -> Self {
        self.0.rule = Some(rule.into());
        self
    }

    pub(crate) fn recoded(mut self, code: Code) -> Self {
        self.0.code = code;
        self
    }

    pub(crate) fn reworded(mut self, word: impl FnOnce(&str) -> String) -> Self {
        self.0.message = word(&self.0.message);
        self
    }
}

impl Report {
    /// Whether no finding is an error.
    pub fn is_valid(&self) -> bool {
        !self.findings.iter().any(Finding::is_error)
    }

    /// Errors and warnings.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The errors.
    pub fn errors(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| finding.is_error())
    }

    /// The warnings.
    pub fn warnings(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| !finding.is_error())
    }

    /// Orders the findings of one input by their place in it.
    pub(crate) fn sorted(mut findings: Vec<Finding>) -> Self {
        findings.sort_by_key(|finding| (finding.0.position, finding.0.instance));
        Self { findings }
    }
}

impl FromIterator<Finding> for Report {
    fn from_iter<I: IntoIterator<Item = Finding>>(findings: I) -> Self {
        Self { findings: findings.into_iter().collect() }
    }
}

impl IntoIterator for Report {
    type Item = Finding;
    type IntoIter = std::vec::IntoIter<Finding>;

    fn into_iter(self) -> Self::IntoIter {
        self.findings.into_iter()
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Error { "error" } else { "warning" })
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

/// One line: `file:line:column: error[code]: message; help`.
impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { severity, code, message, help, file, sheet, position, .. } = &*self.0;
        let place = [
            file.as_deref().map(str::to_owned),
            sheet.as_deref().map(str::to_owned),
            position.map(|(line, column)| format!("{line}:{column}")),
        ];
        let place: Vec<String> = place.into_iter().flatten().collect();
        if !place.is_empty() {
            write!(f, "{}: ", place.join(":"))?;
        }
        write!(f, "{severity}[{code}]: {message}")?;
        help.iter().try_for_each(|help| write!(f, "; {help}"))
    }
}

/// One line a finding.
impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.findings.iter().try_for_each(|finding| writeln!(f, "{finding}"))
    }
}
