//! The `rhoscope` command.

fn main() -> std::process::ExitCode {
    rhoscope::cli::run()
}
