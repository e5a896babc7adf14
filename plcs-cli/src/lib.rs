//! The `plcs` command as a library, so that it can run over your own templates too.
//!
//! ```no_run
//! use plcs_core::{ap239::Location, prelude::*};
//!
//! /// A named place.
//! #[plcs_template]
//! fn place(name: Text) {
//!     Location { name, ..IGNORE };
//! }
//!
//! fn main() -> std::process::ExitCode {
//!     plcs_cli::run(plcs_templates::catalogue().with([&place::TEMPLATE]))
//! }
//! ```

// The layers, from the bottom. Each uses only those before it.
//
//   console   the files, streams and exit codes of a process
//   import    the text of a DEXlib page to the source of a template
//   commands  the grammar of the command line, and one module for each command
mod commands;
mod console;
mod import;

pub use commands::run;
