//! The `automin` command line.

fn main() -> std::process::ExitCode {
    automin::cli::main()
}
