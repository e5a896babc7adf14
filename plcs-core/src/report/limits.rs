//! The sizes past which input is refused. `docs/checking.md` states them.

use super::code::Code;
use super::finding::Finding;

/// Parentheses inside one instance.
pub(crate) const NESTING: usize = 64;
/// Bytes of one string, as UTF-8.
pub(crate) const STRING: usize = 64 << 20;
/// Characters of one name, and partial records of one complex instance.
pub(crate) const NAME: usize = 1024;
pub(crate) const INSTANCES: usize = 100_000_000;
/// Attribute values in a data set.
pub(crate) const VALUES: usize = 2_000_000_000;
/// Distinct entity names, and combinations of them, in a data set.
pub(crate) const ENTITY_NAMES: usize = 65_000;
/// Nested elements of Part 28.
#[cfg(feature = "xml")]
pub(crate) const XML_DEPTH: usize = 256;
/// Bytes from one start tag of Part 28 to the next. A string at its own limit fits, however it is escaped.
#[cfg(feature = "xml")]
pub(crate) const XML_BETWEEN_TAGS: usize = 6 * STRING;
/// Unknown names of one file for which the nearest known one is looked for, which is slow.
pub(crate) const SUGGESTIONS: usize = 200;
/// Pairs of an unknown class and a known one that are compared to find the nearest.
pub(crate) const COMPARISONS: usize = 200_000;

pub(crate) fn overflow() -> Finding {
    let message = format!(
        "the data set is past a limit: {INSTANCES} instances, {VALUES} attribute values, \
         {ENTITY_NAMES} entity names, 268 million members of aggregates or 4 GiB of distinct text"
    );
    Finding::error(Code::Limit, message)
}

pub(crate) fn long_string() -> String {
    format!("a string is longer than the limit of {} MiB", STRING >> 20)
}
