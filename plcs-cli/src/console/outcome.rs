//! How a command ends.

/// Why a command did not finish.
pub enum Failure {
    /// The findings have been shown.
    WrongInput,
    /// Wrong usage, or a file that cannot be read or written.
    Usage(String),
}

pub type Outcome<T = ()> = Result<T, Failure>;
