//! `plcs completions`: a shell's completion script.

use crate::console::files;
use crate::console::outcome::Outcome;
use clap::builder::PossibleValuesParser;
use clap::{Arg, Command};
use clap_complete::Shell;
use plcs_core::{Catalogue, Template};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  source <(plcs completions bash)
  plcs completions fish > ~/.config/fish/completions/plcs.fish")]
pub struct Options {
    /// The shell
    shell: Shell,
}

pub fn run(options: &Options, grammar: Command, catalogue: &Catalogue) -> Outcome {
    // The parser itself takes any text, since short names and other letter cases work too.
    let offer_templates = |argument: Arg| match argument.get_id() == "template" {
        true => {
            argument.value_parser(PossibleValuesParser::new(catalogue.iter().map(Template::name)))
        }
        false => argument,
    };
    let mut command = grammar.mut_subcommands(|sub| sub.mut_args(offer_templates));
    // The generator panics if it cannot write, as to a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(options.shell, &mut command, "plcs", &mut script);
    files::write(None, |out| out.write_all(&script))
}
