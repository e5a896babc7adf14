//! One record of an explanation.

use super::found::Found;
use crate::template::Template;

plcs_base::index_type! {
    /// A position among the templates of an explanation.
    pub(crate) struct SearchId(u32);
}

pub(crate) struct Explained {
    pub search: SearchId,
    pub found: Found,
    pub standing: Standing,
    /// Another template that explains the same instances as well.
    pub twin: Option<&'static Template>,
    /// Whether it is a piece of a larger record, or of a near miss, that has had its say.
    pub is_part: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Standing {
    /// A call makes just these instances.
    Call,
    Deviant,
    /// It shares an instance with another record, where each call would make its own.
    Entangled,
    /// The caller would not take it.
    Refused,
}
