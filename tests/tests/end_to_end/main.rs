//! Tests through the public API and the `plcs` command, in one binary.

mod command;
mod foreign;
mod graph;
mod own_templates;
mod random_calls;
mod samples;

mod checking;
mod examples;
mod expanding;
mod extracting;
mod files;
mod importing;
mod language;
mod library;
mod limits;
mod reading;
mod reading_back;
mod records;
mod reference_data;
mod round_trips;
mod tables;
mod uniqueness;
mod verdicts;
mod xml;
