//! Tables of facts about the schema, written by `plcs-codegen`.

#[rustfmt::skip]
pub mod types;
