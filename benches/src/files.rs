//! Times reading, writing, checking and extracting the fleet file, and one of ten times the size.

use crate::measure::{Measure, in_turns, measure};
use crate::{Result, plcs, root, scratch};
use std::process::Command;

const PEERS: usize = 4;

/// Each job's name, its arguments, and the file that it writes. Those that start with `job` are this program's.
const JOBS: [(&str, &str, &str); 21] = [
    ("openbim-step 0.11.0, two threads", "job openbim-2", ""),
    ("openbim-step 0.11.0, one thread", "job openbim-1", ""),
    ("stepq 0.6", "job stepq", ""),
    ("step-io 0.3", "job step-io", ""),
    ("`DataSet::open`", "job open", ""),
    ("A bare quick-xml event loop over the fleet as XML", "job xml-events", ""),
    ("`DataSet::open`, XML", "job xml-open", ""),
    ("`plcs expand`", "expand fleet.calls -o expanded.stp", "expanded.stp"),
    ("`plcs check`", "check fleet.stp", ""),
    ("`plcs extract`", "extract fleet.stp -o extracted.calls", "extracted.calls"),
    (
        "`plcs extract`, instances shuffled",
        "extract shuffled.stp -o extracted.calls",
        "extracted.calls",
    ),
    (
        "`plcs extract`, all moves of one aircraft",
        "extract busy.stp -o extracted.calls",
        "extracted.calls",
    ),
    (
        "`plcs extract`, every record a near miss",
        "extract near.stp -o extracted.calls",
        "extracted.calls",
    ),
    ("`plcs extract`, as a workbook", "extract fleet.stp -o fleet.xlsx", "fleet.xlsx"),
    ("rust_xlsxwriter alone, on the same cells", "job cells", ""),
    ("`plcs view`", "view fleet.stp -o fleet.html", "fleet.html"),
    ("`plcs diff`, with next month's file", "diff fleet.stp later.stp", ""),
    ("`plcs diff`, with the shuffled file", "diff fleet.stp shuffled.stp --exit-code", ""),
    (
        "`plcs merge`, with next month's file",
        "merge fleet.stp later.stp -o merged.stp",
        "merged.stp",
    ),
    ("Instantiate and write, Rust API", "job api", "api.stp"),
    ("The floor: a plain loop that formats the same bytes", "job floor", "floor.stp"),
];

pub fn run() -> Result {
    plcs()?;
    let (small, size) = at_scale(1, 9)?;
    let (large, large_size) = at_scale(10, 3)?;
    let fastest =
        |all: &[Measure]| all[..PEERS].iter().map(|peer| peer.seconds).fold(f64::MAX, f64::min);
    println!(
        "The file has {size:.1} MB, and {large_size:.1} MB at ten times. P is {:.3} s, and {:.3} \
         s.\n",
        fastest(&small),
        fastest(&large)
    );
    println!(
        "| Job | Time | Of P | Peak memory | Of the file | Ten times: time | Ten times: memory \
         |\n|---|--:|--:|--:|--:|--:|--:|"
    );
    for (((name, ..), one), ten) in JOBS.iter().zip(&small).zip(&large) {
        let time = format!("{:.3} s | {:.2}", one.seconds, one.seconds / fastest(&small));
        let memory = format!("{:.0} MB | {:.2}", one.megabytes, one.megabytes / size);
        println!(
            "| {name} | {time} | {memory} | {:.1} | {:.1} |",
            ten.seconds / one.seconds,
            ten.megabytes / one.megabytes
        );
    }
    let [.., api, floor] = small[..] else { return Ok(()) };
    println!("\nThe Rust API takes {:.2} times the floor.\n", api.seconds / floor.seconds);
    Ok(())
}

/// The measure of each job, and the size of the file in megabytes.
fn at_scale(scale: usize, rounds: usize) -> Result<(Vec<Measure>, f64)> {
    let (folder, own) = (scratch(&format!("fleet-{scale}"))?, std::env::current_exe()?);
    let command = |line: &str| {
        let is_own = line.starts_with("job ");
        let mut command =
            Command::new(if is_own { own.clone() } else { root().join("target/release/plcs") });
        command
            .args(line.split(' '))
            .args(is_own.then(|| scale.to_string()))
            .current_dir(&folder)
            .env("SOURCE_DATE_EPOCH", "0");
        command
    };
    for line in [
        "job calls",
        "expand fleet.calls -o fleet.stp",
        "expand busy.calls -o busy.stp",
        "expand later.calls -o later.stp",
        "convert fleet.stp -o fleet.xml",
        "job rewrite",
    ] {
        measure(&mut command(line))?;
    }
    // Otherwise a job would pay for freeing the blocks of the file that it replaces.
    let remove_output = |at: usize| match std::fs::remove_file(folder.join(JOBS[at].2)) {
        Err(error) if !JOBS[at].2.is_empty() && error.kind() != std::io::ErrorKind::NotFound => {
            Err(error.into())
        }
        _ => Ok(()),
    };
    let measures = in_turns(&mut JOBS.map(|(_, line, _)| command(line)), rounds, remove_output)?;
    measure(&mut command("job same"))?;
    Ok((measures, std::fs::metadata(folder.join("fleet.stp"))?.len() as f64 / 1e6))
}
