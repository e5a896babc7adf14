//! The benchmark: `cargo run --release --manifest-path benches/Cargo.toml [-- files|classes|compile]`.
//!
//! Every job runs as a process of its own, and the jobs take turns, so that a busy moment hits all alike.

mod classes;
mod compile;
mod files;
mod floor;
mod jobs;
mod measure;
mod workload;

use std::path::{Path, PathBuf};
use std::process::Command;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [] => files::run().and_then(|()| classes::run()).and_then(|()| compile::run()),
        ["files"] => files::run(),
        ["classes"] => classes::run(),
        ["compile"] => compile::run(),
        ["job", name, scale] => jobs::run(name, scale.parse()?),
        _ => Err("usage: plcs-bench [files|classes|compile]".into()),
    }
}

/// The command, freshly built.
fn plcs() -> Result<Command> {
    let build = ["build", "--quiet", "--release", "-p", "plcs-cli", "--target-dir", "target"];
    match Command::new(env!("CARGO")).args(build).current_dir(root()).status()?.success() {
        true => Ok(Command::new(root().join("target/release/plcs"))),
        false => Err("plcs did not build".into()),
    }
}

/// The checkout.
fn root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}

/// Where the benchmark keeps what it makes.
fn scratch(name: &str) -> Result<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/scratch").join(name);
    std::fs::create_dir_all(&folder)?;
    Ok(folder)
}
