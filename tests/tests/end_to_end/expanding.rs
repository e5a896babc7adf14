//! `plcs expand` on calls files.

use crate::command::Folder;
use crate::samples::{FLEET, read};

#[test]
fn the_sample_expands_to_a_valid_file() {
    let folder = Folder::new().with("fleet.calls", FLEET);
    folder.run("expand fleet.calls -o fleet.stp").exits(0).says(&["to fleet.stp"]);
    assert!(read(folder.read("fleet.stp")).validate().is_valid());
}
