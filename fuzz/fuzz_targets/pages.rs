//! Imports any text as a DEXlib page. What is written must be Rust, whatever the page says.

#![no_main]

#[allow(dead_code)]
#[path = "../../plcs-cli/src/import/mod.rs"]
mod import;

use plcs_core::Catalogue;
use std::sync::LazyLock;

static CATALOGUE: LazyLock<Catalogue> = LazyLock::new(plcs_templates::catalogue);

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(imported) = import::import(text, "page", &CATALOGUE)
        && let Err(fault) = syn::parse_file(&imported.source)
    {
        panic!("{fault}\n{}", imported.source);
    }
});
