//! Tests through the public API and the `plcs` command, in one binary.

mod command;
mod foreign;
mod graph;
mod random_calls;
mod samples;

mod expanding;
mod extracting;
mod library;
mod uniqueness;
