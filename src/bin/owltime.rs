//! The `owltime` command.

fn main() -> std::process::ExitCode {
    owltime::cli::run(std::env::args_os().collect()).into()
}
