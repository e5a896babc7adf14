//! Reads an argument from its text or its cells, and tells the spellings of "absent".

use super::{Parameter, ParameterId, Template};
use crate::graph::Graph;
use crate::report::Finding;
use crate::schema::{self, Sort, id};
use crate::store::Cell;
use crate::value::{Given, date_of_parts};
use plcs_base::notation::is_placeholder;
use std::borrow::Cow;

impl Parameter {
    /// Whether this text in a call means that the argument is not given. No class or library has an empty name.
    pub(crate) fn reads_as_absent(&self, text: &str) -> bool {
        let (sort, may_lack) = (schema::sort(self.ty), self.optional || self.list);
        match if sort == Sort::Text { text } else { text.trim() } {
            "" => {
                may_lack
                    || sort != Sort::Text
                    || matches!(self.ty, id::CLASS_NAME | id::URN | id::DATE | id::TIMESTAMP)
            }
            text if is_placeholder(text) => may_lack,
            "@" => may_lack && sort == Sort::Instance,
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

impl Template {
    /// The argument of a parameter that is no list, from the cells of all parameters.
    pub(crate) fn argument<'g>(
        &self,
        graph: &'g Graph,
        at: ParameterId,
        cells: &[Cell],
    ) -> Given<'g> {
        let parameter = &self.parameters[at];
        match parameter.parts() {
            parts if parts.is_empty() => graph.given(cells[at], parameter.ty),
            parts => date_of_parts(&graph.store, &cells[parts])
                .map_or(Given::Absent, |text| Given::Text(text.into())),
        }
    }
}
