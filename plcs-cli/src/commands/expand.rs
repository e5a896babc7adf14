//! `plcs expand`: template calls in, an exchange file out.

use super::common::{self, Common};
use crate::console::exchange::{self, Format};
use crate::console::outcome::{Failure, Outcome};
use crate::console::progress::Bar;
use crate::console::{diagnostics, files};
use plcs_base::wording::{counted, excerpt, listed};
use plcs_core::{Catalogue, DataSet, Summary};
use plcs_tables::{DateOrder, DecimalMark, Encoding, Input, Reader, TimeZone};
use std::io::{self, IsTerminal};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  plcs expand fleet.calls -o fleet.stp
  plcs expand more.calls --into fleet.stp -o bigger.stp
  plcs expand fleet.xlsx owners.json -o fleet.stp
  plcs expand export.csv --template representing_part --ignore-column Notes

A row is a call, and its columns are parameters: `plcs show NAME --format csv` prints the headings.
Where a reference is expected, a cell holds an identifier, or what a row has in a `label` column.")]
pub struct Options {
    /// Calls files, CSV, TSV, workbooks (xlsx, xlsb, xls, ods), JSON or JSON Lines, in any order
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// The file to write, in place of standard output; Part 28 if it ends in .xml
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// A Part 21 or Part 28 file to add to. It is not changed, and its instances keep their numbers
    #[arg(long, value_name = "BASE")]
    into: Option<PathBuf>,
    /// Leave out the calls whose records BASE already holds
    #[arg(long, requires = "into")]
    skip_existing: bool,
    #[command(flatten)]
    common: Common,
    #[command(flatten, next_help_heading = "Tables and JSON")]
    tables: Tables,
}

#[derive(clap::Args)]
struct Tables {
    /// The template of rows that name none
    #[arg(long, value_name = "NAME")]
    template: Option<String>,
    /// Pass over a column, or a key of JSON; repeatable
    #[arg(long, value_name = "HEADING")]
    ignore_column: Vec<String>,
    /// How to read a date such as 03/04/2010
    #[arg(long, value_enum, value_name = "ORDER")]
    date_order: Option<Order>,
    /// How to read a number such as 1,234
    #[arg(long, value_enum, value_name = "MARK")]
    decimal_mark: Option<Mark>,
    /// The zone of times that name none, such as +01:00 or Z
    #[arg(long, value_name = "OFFSET", allow_hyphen_values = true, value_parser = time_zone)]
    time_zone: Option<TimeZone>,
    /// The code page of all text without a byte-order mark, such as windows-1251, cp850 or shift_jis
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<Encoding>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Order {
    /// Day, month, year
    #[value(alias = "day-first")]
    Dmy,
    /// Month, day, year
    #[value(alias = "month-first")]
    Mdy,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Mark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

pub fn run(options: &Options, catalogue: &Catalogue) -> Outcome {
    let output = options.output.as_deref();
    files::keep_apart(
        output,
        options
            .inputs
            .iter()
            .chain(&options.into)
            .map(PathBuf::as_path)
            .chain(options.common.inputs()),
    )?;
    exchange::spare_workbook(output)?;
    let reader = options.tables.reader(catalogue)?;
    let reader = if options.skip_existing { reader.skip_existing() } else { reader };
    let read = |path: &PathBuf| files::read(path).map(|file| Input::new(file.name, file.bytes));
    let inputs: Vec<Input> = options.inputs.iter().map(read).collect::<Outcome<_>>()?;
    let classes = options.common.reference_data()?;
    let (mut data, base_name) = options.into.as_deref().map_or_else(
        || Ok((DataSet::new(), String::new())),
        |base| files::open(base, DataSet::from_bytes),
    )?;
    data.set_reference_data(classes);
    data.header_mut().time_stamp = None;
    let before = data.len();

    let progress = Bar::new();
    let reader = match progress.is_watched() {
        true => reader.on_progress(|step| progress.show(step)),
        false => reader,
    };
    let expanded = reader.expand(data, &inputs);
    let findings = files::in_file(expanded.report().findings(), &base_name);
    let sources: Vec<(&str, &str)> = inputs
        .iter()
        .filter_map(|input| Some((input.name(), expanded.source(input.name())?)))
        .collect();
    let warnings = progress.aside(|| {
        for table in expanded.inferred() {
            let sheet = table
                .sheet()
                .map(|sheet| format!(", sheet {}", excerpt(sheet)))
                .unwrap_or_default();
            let (file, template) = (table.file(), table.template().name());
            diagnostics::say(format_args!(
                "{file}{sheet}: read as {template}, which its headings fit"
            ));
        }
        let strict = options.common.strict;
        diagnostics::report_with(findings, &sources, strict, |finding| {
            expanded.place_in_table(finding)
        })
    })?;
    let calls = expanded.summary().map_or(0, Summary::calls);
    let skipped = expanded.summary().filter(|_| options.skip_existing).map(Summary::skipped);
    let skipped = skipped.map(|count| format!(" ({count} already there)")).unwrap_or_default();
    let unchecked = expanded.summary().map_or(&[][..], Summary::unchecked_libraries);
    let unchecked = match unchecked.len() {
        0 => String::new(),
        count => {
            let more = (count > 5).then(|| format!("{} more", count - 5));
            let names =
                listed(unchecked.iter().take(5).map(|name| excerpt(name)).chain(more), "and");
            format!("\nclasses of {names} were not checked; `--reference-data` loads a library")
        }
    };
    let data = expanded.into_data().map_err(|_| Failure::WrongInput)?;

    let output = output.filter(|&path| path != "-");
    match output.is_none() && io::stdout().is_terminal() {
        true => progress.clear(),
        false => progress.stage("writing"),
    }
    let format = Format::of(output);
    let losses = format.warnings(&data);
    let warnings = warnings
        + progress.aside(|| {
            diagnostics::report(files::in_file(&losses, &base_name), &[], options.common.strict)
        })?;
    format.write(output, &data)?;
    progress.clear();
    let target = exchange::target(output);
    let base = if options.into.is_some() {
        format!(", {before} of them from {base_name}")
    } else {
        String::new()
    };
    let (instances, calls, warnings) = (
        counted(format.count(&data), "instance"),
        counted(calls, "call"),
        counted(warnings, "warning"),
    );
    diagnostics::say(format_args!(
        "wrote {instances}{target}{base}; {calls}{skipped}, {warnings}{unchecked}"
    ));
    Ok(())
}

impl Tables {
    fn reader<'a>(&self, catalogue: &'a Catalogue) -> Outcome<Reader<'a>> {
        let mut reader =
            self.ignore_column.iter().fold(Reader::new(catalogue), Reader::ignore_column);
        if let Some(name) = &self.template {
            reader = reader.template(common::template(catalogue, name)?);
        }
        if let Some(order) = self.date_order {
            reader = reader.date_order(match order {
                Order::Dmy => DateOrder::DayFirst,
                Order::Mdy => DateOrder::MonthFirst,
            });
        }
        if let Some(mark) = self.decimal_mark {
            reader = reader.decimal_mark(match mark {
                Mark::Point => DecimalMark::Point,
                Mark::Comma => DecimalMark::Comma,
            });
        }
        if let Some(zone) = self.time_zone {
            reader = reader.time_zone(zone);
        }
        if let Some(encoding) = self.encoding {
            reader = reader.encoding(encoding);
        }
        Ok(reader)
    }
}

fn time_zone(text: &str) -> Result<TimeZone, &'static str> {
    text.parse().map_err(|_| "write an offset such as +01:00 or -05:00, or Z for UTC")
}

fn encoding(name: &str) -> Result<Encoding, &'static str> {
    Encoding::named(name)
        .ok_or("try windows-1250 to windows-1258, cp437, cp850, shift_jis, gbk, big5 or euc-kr")
}
