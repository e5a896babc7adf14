//! The `plcs` command over the templates of `plcs-templates`.

fn main() -> std::process::ExitCode {
    plcs_cli::run(plcs_templates::catalogue())
}
