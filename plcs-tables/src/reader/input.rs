//! A file to be read, with its name.

use plcs_core::Error;
use std::fmt;
use std::path::Path;

/// The bytes of a CSV or TSV file, a workbook, JSON, JSON Lines or a calls file.
#[derive(Clone)]
pub struct Input {
    pub(super) name: String,
    pub(super) bytes: Vec<u8>,
}

impl Input {
    /// An input that is already in memory.
    ///
    /// `name` stands for a file's: findings show it, it may name the template of the rows, and its
    /// extension says what kind of input this is. Without a known extension, the content does.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into() }
    }

    /// Reads a file, whose path becomes the name.
    ///
    /// # Errors
    ///
    /// If the file cannot be read. What it holds is judged when it is expanded.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let bytes = std::fs::read(path).map_err(|source| Error::reading(path, source))?;
        Ok(Self::new(path.display().to_string(), bytes))
    }

    /// The name, as [`Finding::file`](plcs_core::Finding::file) gives it.
    pub fn name(&self) -> &str {
        &self.name
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").field("name", &self.name).finish_non_exhaustive()
    }
}
