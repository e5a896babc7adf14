//! What each form of the template language makes at run time, and where a template may stand.

mod arguments;
mod dates;
mod hygiene;
mod lints;
mod lists;
mod paths;
mod reading;
mod sharing;

use crate::graph::text;
use plcs_core::{Code, DataSet, Error};

/// The records of a data set that is valid, without their numbers.
#[track_caller]
fn records(data: &DataSet) -> Vec<String> {
    // To stay small, the templates here leave their measures out of any representation.
    for error in data.validate().errors() {
        assert!(error.message().contains("Measure_item.WR1"), "{error}");
    }
    let record = |line: &str| Some(line.strip_prefix('#')?.split_once('=')?.1.replace(';', ""));
    text(data).lines().filter_map(record).collect()
}

/// The records that one call makes in an empty data set.
#[track_caller]
fn made<T>(call: impl FnOnce(&mut DataSet) -> Result<T, Error>) -> Vec<String> {
    let mut data = DataSet::new();
    call(&mut data).unwrap();
    records(&data)
}

#[track_caller]
fn codes<T: std::fmt::Debug>(result: Result<T, Error>) -> Vec<Code> {
    result.unwrap_err().findings().iter().map(|finding| finding.code()).collect()
}
