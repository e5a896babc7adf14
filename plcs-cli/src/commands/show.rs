//! `plcs show`: one template, entity, type or class.

use super::common::{self, Classes};
use crate::console::outcome::{Failure, Outcome};
use crate::console::{diagnostics, exchange, files};
use plcs_base::wording::{did_you_mean, excerpt};
use plcs_core::{Catalogue, DataSet, Expansion, SchemaType, Template, standard_classes};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  plcs show assigning_location
  plcs show asg_locn --example
  plcs show Part_version
  plcs show Serial_identification_code
  plcs show representing_part --format csv > representing_part.csv
  plcs show asset_managed_product product_location_change -o fleet.xlsx")]
pub struct Options {
    /// A template's name or short name; or an entity, a type or a standard class. A workbook takes several templates
    #[arg(value_name = "NAME", required = true)]
    template: Vec<String>,
    /// What to print [default: by the output's extension, or else text]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// The file to write, in place of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    classes: Classes,
    /// Print the Part 21 file that the template's example call makes
    #[arg(long, conflicts_with = "format")]
    example: bool,
    /// Show the entity or the class, even if a template has its name
    #[arg(long, conflicts_with_all = ["format", "example"])]
    entity: bool,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// The parameters, the path and a call to fill in
    Text,
    /// A blank sheet to fill in
    Csv,
    /// A blank workbook, with sheets for what the references need
    Xlsx,
}

pub fn run(options: &Options, catalogue: &Catalogue) -> Outcome {
    let output = options.output.as_deref();
    files::keep_apart(output, options.classes.inputs())?;
    let format = options.format.unwrap_or(match &*files::extension(output) {
        "csv" if !options.example => Format::Csv,
        "xlsx" if !options.example => Format::Xlsx,
        _ => Format::Text,
    });
    if format == Format::Xlsx {
        files::not_to_a_terminal(output)?;
        let templates = options.template.iter().map(|name| common::template(catalogue, name));
        let (templates, classes) =
            (templates.collect::<Outcome<Vec<_>>>()?, options.classes.load()?);
        return files::write(output, |out| {
            plcs_tables::write_blank_xlsx(out, &templates, catalogue, &classes)
        });
    }
    exchange::spare_workbook(output)?;
    let [name] = &options.template[..] else {
        return Err(Failure::Usage(
            "only a workbook (`--format xlsx`) takes more than one name".to_owned(),
        ));
    };
    if options.example {
        return example(common::template(catalogue, name)?, catalogue, output);
    } else if format == Format::Csv {
        let template = common::template(catalogue, name)?;
        return files::write(output, |out| plcs_tables::write_blank_csv(out, template));
    }
    // An entity as Rust spells it, too.
    let ty = SchemaType::named(name).or_else(|| {
        SchemaType::all()
            .find(|ty| !ty.is_simple() && ty.name().replace('_', "").eq_ignore_ascii_case(name))
    });
    let class = name.strip_prefix("urn:plcs:rdl:std:").unwrap_or(name);
    let pages: Vec<String> = match catalogue.get(name).filter(|_| !options.entity) {
        Some(template) => {
            if ty.is_some_and(|ty| ty.name() == name) {
                diagnostics::say(format_args!(
                    "note: this is the template; `--entity` shows the entity {name}"
                ));
            }
            vec![template.page()]
        }
        None => ty.map(SchemaType::page).into_iter().chain(standard_classes::page(class)).collect(),
    };
    if pages.is_empty() {
        let templates = catalogue
            .iter()
            .flat_map(|template| [Some(template.name()), template.short_name()])
            .flatten();
        let names = templates
            .chain(SchemaType::all().map(SchemaType::name))
            .chain(standard_classes::names());
        let help =
            did_you_mean(class, names).unwrap_or("`plcs list` shows the templates".to_owned());
        return Err(Failure::Usage(format!(
            "there is no template `{}`, and no such entity, type or standard class; {help}",
            excerpt(name)
        )));
    }
    files::write(output, |out| out.write_all(pages.join("\n").as_bytes()))
}

fn example(template: &'static Template, catalogue: &Catalogue, output: Option<&Path>) -> Outcome {
    let (calls, mut expansion) = (template.example(), Expansion::new(DataSet::new(), catalogue));
    expansion.add_calls("example", &calls);
    let sources = [("example", &*calls)];
    let data = match expansion.finish() {
        Ok(data) => data,
        Err(error) => {
            diagnostics::report(error.findings().to_vec(), &sources, false)?;
            return Err(Failure::WrongInput);
        }
    };
    diagnostics::report(data.warnings().to_vec(), &sources, false)?;
    diagnostics::say(format_args!("{calls}"));
    files::write(output, |out| data.write(out))
}
