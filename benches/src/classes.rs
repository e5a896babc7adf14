//! Times `plcs expand` against large class libraries.

use crate::measure::in_turns;
use crate::{Result, plcs, scratch};
use std::fs;

const LIBRARY: &str = "urn:plcs:rdl:large";
const ROOT: &str = "Organization_identification_code";

/// A library's rows as classes and parents, and the classes that the calls use.
type Workload = fn(usize) -> (Vec<(String, String)>, Vec<String>);

pub fn run() -> Result {
    let unknown: Workload = |scale| {
        let rows = (0..20_000 * scale).map(|n| (format!("Code_{n}"), ROOT.to_owned()));
        (rows.collect(), (0..2_000 * scale).map(|n| format!("Kode_{n}")).collect())
    };
    let chain: Workload = |scale| {
        let classes: Vec<String> = (0..5_000 * scale).map(|n| format!("Code_{n}")).collect();
        let parents = std::iter::once(ROOT.to_owned()).chain(classes.clone());
        (classes.iter().cloned().zip(parents).collect(), classes)
    };
    println!("| Job | Time | Ten times: time |\n|---|--:|--:|");
    for (name, workload) in [
        ("2,000 unknown classes against a library of 20,000", unknown),
        ("Each class of a chain of 5,000 subclasses", chain),
    ] {
        let mut commands = Vec::new();
        for scale in [1, 10] {
            let (folder, (rows, used)) = (scratch(&format!("classes-{scale}"))?, workload(scale));
            let rows: String =
                rows.iter().map(|(class, parent)| format!("{class},{parent}\n")).collect();
            fs::write(folder.join("large.csv"), format!("class,parent\n{rows}"))?;
            let call = |class| {
                format!(
                    "/rep_org(org_id='A', org_id_class_name='{class}', org_id_ecl_id='{LIBRARY}')/\n"
                )
            };
            fs::write(folder.join("a.calls"), used.iter().map(call).collect::<String>())?;
            let mut command = plcs()?;
            command
                .args("expand a.calls --reference-data large.csv -o a.stp".split(' '))
                .current_dir(folder);
            commands.push(command);
        }
        let measures = in_turns(&mut commands, 5, |_| Ok(()))?;
        let (one, ten) = (measures[0].seconds, measures[1].seconds);
        println!("| {name} | {one:.3} s | {:.1} |", ten / one);
    }
    println!();
    Ok(())
}
