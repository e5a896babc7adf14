//! Runs a process, and takes its time and its peak memory.

use crate::Result;
use std::io::Read;
use std::process::{Command, Stdio};
use std::time::Instant;
use wait4::Wait4;

#[derive(Clone, Copy)]
pub struct Measure {
    pub seconds: f64,
    pub megabytes: f64,
}

/// A job that has something to prepare prints the seconds of the part that counts.
pub fn measure(command: &mut Command) -> Result<Measure> {
    let start = Instant::now();
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
    let mut printed = String::new();
    child.stdout.take().ok_or("no pipe")?.read_to_string(&mut printed)?;
    let usage = child.wait4()?;
    let seconds = start.elapsed().as_secs_f64();
    if !usage.status.success() {
        return Err(format!("{command:?} failed: {printed}").into());
    }
    Ok(Measure {
        seconds: printed.trim().parse().unwrap_or(seconds),
        megabytes: usage.rusage.maxrss as f64 / 1e6,
    })
}

/// The median time and the highest peak of each command, over `rounds` in which they take turns.
pub fn in_turns(
    commands: &mut [Command],
    rounds: usize,
    before: impl Fn(usize) -> Result,
) -> Result<Vec<Measure>> {
    let mut runs = vec![Vec::new(); commands.len()];
    for _ in 0..rounds {
        for (at, command) in commands.iter_mut().enumerate() {
            before(at)?;
            runs[at].push(measure(command)?);
        }
    }
    let summary = |mut runs: Vec<Measure>| {
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        Measure {
            seconds: runs[runs.len() / 2].seconds,
            megabytes: runs.iter().map(|run| run.megabytes).fold(0.0, f64::max),
        }
    };
    Ok(runs.into_iter().map(summary).collect())
}
