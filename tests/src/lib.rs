//! Holds the tests that span the crates. They are all in `tests/`.
