//! Tests through the public API and the `plcs` command, in one binary.

mod command;
mod graph;
mod samples;

mod expanding;
