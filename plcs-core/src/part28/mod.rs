//! ISO 10303-28 XML under the default mapping. `docs/xml.md` has the rules, and which of them are inferred.
//!
//! `source` counts lines in the stream, `elements` makes tags of it, and `document` and `instance`
//! put what they say into a store.

mod document;
mod elements;
mod header;
mod ids;
mod instance;
mod loose;
mod losses;
mod mapping;
mod markup;
mod source;
#[cfg(test)]
mod tests;
mod write;

pub(crate) use document::read;
pub(crate) use losses::losses;
pub(crate) use write::write;
