//! The whole `plcs` command, over the depot's templates as well as the library's.

fn main() -> std::process::ExitCode {
    plcs_cli::run(depot::catalogue())
}
