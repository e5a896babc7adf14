//! The names of the lints, and the words of those that both the compiler and a catalogue give.

pub const BROKEN_RULE: &str = "broken_rule";
pub const KEY_IN_BLOCK: &str = "key_in_block";
pub const MISSPELT_CLASS: &str = "misspelt_class";
pub const NAME_TAKEN: &str = "name_taken";
pub const TWIN_BLOCKS: &str = "twin_blocks";
pub const TWIN_TEMPLATES: &str = "twin_templates";
pub const UNCONNECTED: &str = "unconnected";
pub const UNMET_RESTRICTION: &str = "unmet_restriction";

pub const ALL: [&str; 8] = [
    BROKEN_RULE,
    KEY_IN_BLOCK,
    MISSPELT_CLASS,
    NAME_TAKEN,
    TWIN_BLOCKS,
    TWIN_TEMPLATES,
    UNCONNECTED,
    UNMET_RESTRICTION,
];

/// The message, if the class is a slip of the finger from a standard one.
pub fn misspelt_class(class: &str) -> Option<String> {
    let meant = crate::classes::meant_by(class)?;
    Some(format!("`{class}` is not a standard class; did you mean `{meant}`?"))
}

/// How to silence a lint.
pub fn allowance(name: &str) -> String {
    format!("if it is meant, add `allow({name})` to `#[plcs_template(...)]`")
}
