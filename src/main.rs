//! The `hiernav` binary.

fn main() -> std::process::ExitCode {
    hiernav::cli::main()
}
