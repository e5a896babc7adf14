//! Tables of facts about the schema and the standard classes, written by `plcs-codegen`.

/// Lets a reference of each type stand wherever the types after its colon are asked for.
macro_rules! admitted {
    ($($given:ident: $($wanted:ident)*;)*) => {$($(
        #[doc(hidden)]
        #[diagnostic::do_not_recommend]
        impl crate::AdmittedBy<$wanted> for $given {}
    )*)*};
}

#[rustfmt::skip]
mod admitted;
#[rustfmt::skip]
pub(crate) mod classes;
#[rustfmt::skip]
#[allow(dead_code, reason = "every type has a constant, and the code names only some")]
pub(crate) mod id;
#[rustfmt::skip]
#[cfg_attr(not(test), allow(dead_code, reason = "a test holds the rules' names against their implementations"))]
pub(crate) mod types;
