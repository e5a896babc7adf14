//! The process's dealings with its user: files and streams, findings, progress and how it ends.

pub mod diagnostics;
pub mod exchange;
pub mod files;
pub mod outcome;
pub mod progress;
pub mod thinning;
