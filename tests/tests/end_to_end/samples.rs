//! Small inputs, and the shortest ways from them to a data set.

use plcs_core::{DataSet, Error, Expansion};
use proptest::test_runner::{Config, RngSeed};

/// The sample that uses all five published templates.
pub const FLEET: &str = include_str!("../../../examples/fleet.calls");

/// A whole Part 21 file around some instances. The first of them is on line 8.
pub fn file(instances: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n\
         FILE_NAME('','1970-01-01T00:00:00',(''),(''),'','','');\n\
         FILE_SCHEMA(('AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM_LF'));\nENDSEC;\nDATA;\n\
         {instances}\nENDSEC;\nEND-ISO-10303-21;\n"
    )
}

#[track_caller]
pub fn open(instances: &str) -> DataSet {
    read(file(instances))
}

#[track_caller]
pub fn read(file: impl AsRef<[u8]>) -> DataSet {
    DataSet::from_bytes(file.as_ref()).unwrap()
}

#[track_caller]
pub fn expand(calls: &str) -> DataSet {
    expand_into(DataSet::new(), calls).unwrap()
}

pub fn expand_into(base: DataSet, calls: &str) -> Result<DataSet, Error> {
    let catalogue = plcs_templates::catalogue();
    let mut expansion = Expansion::new(base, &catalogue);
    expansion.add_calls("test.calls", calls);
    expansion.finish()
}

/// Property tests are seeded, so that a failure comes again.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(10303),
        failure_persistence: None,
        ..Config::default()
    }
}
