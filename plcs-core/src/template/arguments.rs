//! Reads an argument from its text, and tells the spellings of "absent".

use super::Parameter;
use crate::report::Finding;
use crate::schema::{self, Sort, id};
use crate::value::Given;
use plcs_base::notation::is_placeholder;
use std::borrow::Cow;

impl Parameter {
    /// Whether this text in a call means that the argument is not given. No class or library has an empty name.
    pub fn reads_as_absent(&self, text: &str) -> bool {
        let sort = schema::sort(self.ty);
        match if sort == Sort::Text { text } else { text.trim() } {
            "" => {
                self.optional || sort != Sort::Text || matches!(self.ty, id::CLASS_NAME | id::URN)
            }
            text if is_placeholder(text) => self.optional,
            "@" => self.optional && sort == Sort::Instance,
            _ => false,
        }
    }

    /// Reads an argument. The spellings of "nothing" make an optional one absent.
    #[inline]
    pub(crate) fn read<'a>(&self, text: Cow<'a, str>) -> Result<Given<'a>, Finding> {
        if schema::sort(self.ty) == Sort::Integer
            && let Ok(value) = text.parse()
        {
            return Ok(Given::Integer(value));
        } else if self.reads_as_absent(&text) {
            return Ok(Given::Absent);
        }
        Given::parse(text, self.ty)
    }
}
