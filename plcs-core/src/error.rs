//! The one error type of the crate.

use crate::{Finding, Report};
use std::path::{Path, PathBuf};
use std::{fmt, io};

/// Input that is wrong, with every finding, or a file that cannot be read or written.
pub struct Error(Box<Cause>);

enum Cause {
    Invalid(Report),
    Io { action: &'static str, path: PathBuf, source: io::Error },
}

impl Error {
    /// What is wrong with the input, warnings included. Empty if a file could not be used.
    pub fn findings(&self) -> &[Finding] {
        match &*self.0 {
            Cause::Invalid(report) => report.findings(),
            Cause::Io { .. } => &[],
        }
    }

    /// Why a file could not be read or written, if that is what happened.
    pub fn io_error(&self) -> Option<&io::Error> {
        match &*self.0 {
            Cause::Invalid(_) => None,
            Cause::Io { source, .. } => Some(source),
        }
    }

    /// The error for a file that cannot be read, for a reader of another format to return.
    pub fn reading(path: impl AsRef<Path>, source: io::Error) -> Self {
        Self::io("read", path.as_ref(), source)
    }

    pub(crate) fn invalid(findings: impl IntoIterator<Item = Finding>) -> Self {
        Self(Box::new(Cause::Invalid(findings.into_iter().collect())))
    }

    pub(crate) fn io(action: &'static str, path: &Path, source: io::Error) -> Self {
        Self(Box::new(Cause::Io { action, path: path.to_owned(), source }))
    }
}

/// Input that is wrong. The report should hold an error.
impl From<Report> for Error {
    fn from(report: Report) -> Self {
        Self(Box::new(Cause::Invalid(report)))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 20;
        match &*self.0 {
            Cause::Io { action, path, source } => {
                write!(f, "cannot {action} {}: {source}", path.display())
            }
            Cause::Invalid(report) => {
                let mut lines: Vec<_> =
                    report.errors().take(SHOWN).map(|e| e.to_string()).collect();
                let more = report.errors().count() - lines.len();
                lines.extend((more > 0).then(|| format!("and {more} more")));
                f.write_str(&lines.join("\n"))
            }
        }
    }
}

/// The same as `Display`, since that is what a `main` that returns the error should print.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
