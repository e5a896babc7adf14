//! Holds the tests that span the crates. They are all in `tests/`.

/// The code in the manual is compiled and run.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../../docs/tutorial.md")]
    struct Tutorial;

    #[doc = include_str!("../../docs/language.md")]
    struct Language;

    #[doc = include_str!("../../docs/receiving.md")]
    struct Receiving;

    #[doc = include_str!("../../README.md")]
    struct Readme;
}
