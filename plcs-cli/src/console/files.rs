//! Reads the inputs and writes the output. `-` is standard input or output.

use super::diagnostics;
use super::outcome::{Failure, Outcome};
use super::progress::Spinner;
use plcs_core::{DataSet, Error, Finding};
use same_file::Handle;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;

/// A file that has been read.
pub struct Input {
    /// As findings show it.
    pub name: String,
    pub bytes: Vec<u8>,
}

pub fn read(path: &Path) -> Outcome<Input> {
    let (name, bytes) = if path == "-" {
        let mut bytes = Vec::new();
        ("<stdin>".to_owned(), io::stdin().lock().read_to_end(&mut bytes).map(|_| bytes))
    } else {
        (path.display().to_string(), std::fs::read(path))
    };
    match bytes {
        Ok(bytes) => Ok(Input { name, bytes }),
        Err(error) => Err(Failure::Usage(format!("cannot read {name}: {error}"))),
    }
}

/// Opens an exchange file with `parse`, and gives its name for findings. If it has errors, they are shown.
pub fn open(path: &Path, parse: fn(&[u8]) -> Result<DataSet, Error>) -> Outcome<(DataSet, String)> {
    let Input { name, bytes } = read(path)?;
    match Spinner::during("reading", || parse(&bytes)) {
        Ok(data) => Ok((data, name)),
        Err(error) => diagnostics::report(in_file(error.findings(), &name), &[], false)
            .and(Err(Failure::WrongInput)),
    }
}

/// In lower case. Empty if there is none.
pub fn extension(path: Option<&Path>) -> String {
    path.and_then(Path::extension)
        .map(|extension| extension.to_string_lossy().to_lowercase())
        .unwrap_or_default()
}

/// Names the file in the findings that name none.
pub fn in_file(findings: &[Finding], name: &str) -> Vec<Finding> {
    let name: std::sync::Arc<str> = name.into();
    let named = |finding: &Finding| {
        if finding.file().is_some() || name.is_empty() {
            finding.clone()
        } else {
            finding.clone().in_file(name.clone())
        }
    };
    findings.iter().map(named).collect()
}

/// Refuses an output that is also an input, and more than one use of standard input.
pub fn keep_apart<'a>(
    output: Option<&Path>,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Outcome {
    let target = output
        .filter(|&path| path != "-" && path.is_file())
        .and_then(|path| Handle::from_path(path).ok());
    let mut standard_input = false;
    for input in inputs {
        if input == "-" && std::mem::replace(&mut standard_input, true) {
            return Err(Failure::Usage("standard input (`-`) can be read only once".to_owned()));
        } else if target.is_some() && handle(input) == target {
            return Err(Failure::Usage(format!(
                "{} is an input, and inputs are never changed; write to another file",
                input.display()
            )));
        }
    }
    Ok(())
}

/// Opening a named pipe could wait for ever, so only an ordinary file has one.
fn handle(input: &Path) -> Option<Handle> {
    if input == "-" {
        Handle::stdin().ok()
    } else {
        input.is_file().then(|| Handle::from_path(input).ok()).flatten()
    }
}

/// Refuses to write what is no text to a terminal.
pub fn not_to_a_terminal(output: Option<&Path>) -> Outcome {
    match output.is_none() && io::stdout().is_terminal() {
        true => Err(Failure::Usage(
            "a workbook is no text; name a file for it with `-o X.xlsx`".to_owned(),
        )),
        false => Ok(()),
    }
}

/// Lets `fill` write the output: a file, which is replaced in one rename, or else standard output.
pub fn write(
    output: Option<&Path>,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Outcome {
    let buffered = |sink: &mut dyn Write| {
        let mut sink = io::BufWriter::with_capacity(1 << 16, sink);
        fill(&mut sink).and_then(|()| sink.flush())
    };
    match output.filter(|&path| path != "-") {
        Some(path) => plcs_core::files::replace(path, buffered)
            .map_err(|error| Failure::Usage(error.to_string())),
        None => match buffered(&mut io::stdout().lock()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(Failure::Usage(format!("cannot write to standard output: {error}")))
            }
            _ => Ok(()),
        },
    }
}
