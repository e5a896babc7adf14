//! One thing that is wrong with some input.

use super::code::Code;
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

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Error { "error" } else { "warning" })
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
