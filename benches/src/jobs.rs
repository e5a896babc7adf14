//! The jobs that are not the `plcs` command. Each runs in a process of its own, in the workload's folder.

use crate::{Result, floor, workload};
use std::fs::{self, File};
use std::hint::black_box;
use std::io::{BufWriter, Write};
use std::time::Instant;

pub fn run(name: &str, scale: usize) -> Result {
    let start = Instant::now();
    match name {
        "calls" => {
            for (name, aircraft) in [("fleet.calls", 500 * scale), ("busy.calls", 1)] {
                let mut out = BufWriter::new(File::create(name)?);
                workload::write_calls(scale, aircraft, &mut out)?;
                out.flush()?;
            }
            // A tenth of the messages and a fifth of the assets are new, and as many are gone.
            let calls = fs::read_to_string("fleet.calls")?;
            let later = ["MSG-00", "FLT-00", "GB-00", "A-00"].iter().fold(calls, |calls, start| {
                let start = format!("'{start}{}", if scale == 1 { "01" } else { "1" });
                calls.replace(&start, &start.replace('-', "-N"))
            });
            fs::write("later.calls", later)?;
        }
        "cells" => println!("{}", floor::workbook("fleet.xlsx")?),
        "rewrite" => {
            let fleet = fs::read_to_string("fleet.stp")?;
            fs::write("shuffled.stp", workload::shuffled(&fleet))?;
            fs::write(
                "near.stp",
                fleet
                    .replace("'Date_actual_start'", "'Date_planned_start'")
                    .replace("'Sender_of'", "'Author_of'"),
            )?;
        }
        "same" => {
            let fleet = fs::read("fleet.stp")?;
            for other in ["expanded.stp", "api.stp", "floor.stp"] {
                if fs::read(other)? != fleet {
                    return Err(format!("{other} differs from fleet.stp").into());
                }
            }
        }
        "openbim-2" => keep(openbim_step::parse_parallel_with(
            &fs::read("fleet.stp")?,
            openbim_step::ParseOptions::strict(),
            2,
        )?),
        "openbim-1" => keep(openbim_step::parse(&fs::read("fleet.stp")?)?),
        "stepq" => keep(stepq::p21::parse(&fs::read("fleet.stp")?)?),
        "step-io" => keep(step_io::parser::parse(File::open("fleet.stp")?)?),
        "open" => keep(plcs_core::DataSet::open("fleet.stp")?),
        "xml-events" => {
            let (mut reader, mut event) = (quick_xml::Reader::from_file("fleet.xml")?, Vec::new());
            while black_box(reader.read_event_into(&mut event)?) != quick_xml::events::Event::Eof {
                event.clear();
            }
        }
        "xml-open" => keep(plcs_core::DataSet::open("fleet.xml")?),
        "api" => {
            workload::instantiate(scale)?.save("api.stp")?;
            println!("{}", start.elapsed().as_secs_f64());
        }
        "floor" => {
            let file = fs::read_to_string("fleet.stp")?;
            let (pieces, start) = (floor::Pieces::of(&file)?, Instant::now());
            pieces.write("floor.stp".as_ref())?;
            println!("{}", start.elapsed().as_secs_f64());
        }
        _ => return Err(format!("there is no job {name}").into()),
    }
    Ok(())
}

/// No tool is charged for freeing what it has built.
fn keep<T>(built: T) {
    std::mem::forget(black_box(built));
}
