//! `plcs diff`: the records that were added, removed and changed.

use super::common::Classes;
use crate::console::outcome::{Failure, Outcome};
use crate::console::progress::Spinner;
use crate::console::{diagnostics, files};
use plcs_core::{Catalogue, Change, ChangeKind, DataSet, Diff};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  plcs diff january.stp february.stp
  plcs diff january.stp february.xml --format json --exit-code

A record is known by its identifiers, so order and numbering make no difference.")]
pub struct Options {
    /// The earlier Part 21 or Part 28 file
    old: PathBuf,
    /// The later one
    new: PathBuf,
    /// How to print the changes
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Exit with 1 if there are any
    #[arg(long)]
    exit_code: bool,
    #[command(flatten)]
    classes: Classes,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    /// A line for each record, and one for each of its values
    #[default]
    Text,
    /// One object, with the counts and the changes
    Json,
}

pub fn run(options: &Options, catalogue: &Catalogue) -> Outcome {
    let paths = [&*options.old, &*options.new];
    files::keep_apart(None, paths.into_iter().chain(options.classes.inputs()))?;
    let classes = options.classes.load()?;
    let open = |path: &Path| {
        // With the flag, 1 means that the files differ.
        let (mut data, name) =
            files::open(path, DataSet::from_bytes_leniently).map_err(|failure| match failure {
                Failure::WrongInput if options.exit_code => {
                    Failure::Usage("the files cannot be compared".to_owned())
                }
                failure => failure,
            })?;
        diagnostics::report(files::in_file(data.warnings(), &name), &[], false)?;
        data.set_reference_data(classes.clone());
        Ok((data, name))
    };
    let ((old, _), (new, name)) = (open(paths[0])?, open(paths[1])?);
    let diff = Spinner::during("comparing", || Diff::new(&old, &new, catalogue));
    diagnostics::report(files::in_file(diff.warnings(), &name), &[], false)?;
    let count = |kind| diff.changes().iter().filter(|change| change.kind() == kind).count();
    let [added, removed, changed] =
        [ChangeKind::Added, ChangeKind::Removed, ChangeKind::Changed].map(count);
    files::write(None, |out| match options.format {
        Format::Text => diff.changes().iter().try_for_each(|change| writeln!(out, "{change}")),
        Format::Json => {
            write!(
                out,
                r#"{{"added":{added},"removed":{removed},"changed":{changed},"changes":["#
            )?;
            for (at, change) in diff.changes().iter().enumerate() {
                write!(out, "{}\n{}", if at == 0 { "" } else { "," }, as_json(change))?;
            }
            writeln!(out, "]}}")
        }
    })?;
    diagnostics::say(format_args!("{added} added, {removed} removed, {changed} changed"));
    if options.exit_code && !diff.changes().is_empty() { Err(Failure::WrongInput) } else { Ok(()) }
}

fn as_json(change: &Change) -> Value {
    let values = change
        .differences()
        .iter()
        .map(|it| json!({"name": it.name(), "old": it.old_value(), "new": it.new_value()}));
    json!({
        "change": change.kind().as_str(),
        "template": change.template().map(|template| template.name()),
        "entity": change.template().is_none().then(|| change.subject()),
        "title": change.title(),
        "values": values.collect::<Value>(),
    })
}
