//! The command line: arguments, messages and exit status. Not part of the library's interface.

mod args;
mod compare;
mod export;
mod import;
mod progress;
mod record_and_figure;
mod run;
mod scenes;
mod value_parsers;

use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

use args::{Arguments, Command};
use clap::{CommandFactory, Parser};

use crate::export::{Destination, ExportError};
use crate::platform::console;
use crate::scene::{SceneError, built_in_names};

/// Why a command failed. This decides the exit status.
#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error("{0}")]
    Scene(#[from] SceneError),
    /// The arguments are invalid.
    #[error("error: {0}")]
    Usage(String),
    #[error("error: {0}")]
    Export(#[from] ExportError),
    /// The input was valid, but the command could not finish; for example, the disks did not arrive.
    #[error("{0}")]
    NotDone(String),
}

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    if let Some(message) = misspelt_command() {
        note(Failure::Usage(message));
        return ExitCode::from(2);
    }
    let arguments = Arguments::parse();
    let result = match arguments.command {
        None => scenes::open(arguments.app),
        Some(Command::Run(options)) => run::run(&options),
        Some(Command::Record(options)) => record_and_figure::record(&options),
        Some(Command::Figure(options)) => record_and_figure::figure(&options),
        Some(Command::Compare(options)) => compare::compare(&options),
        Some(Command::Check { scenes }) => scenes::check(&scenes),
        Some(Command::New(options)) => scenes::new(options),
        Some(Command::Import(options)) => import::import(&options),
        Some(Command::Export(options)) => export::export(&options),
        Some(Command::List) => scenes::list(),
    };
    let Err(failure) = result else { return ExitCode::SUCCESS };
    // A closed pipe on standard output, as `head` leaves, is not a failure.
    if let Failure::Export(ExportError::Write { path, source }) = &failure
        && source.kind() == std::io::ErrorKind::BrokenPipe
        && Destination::of(path) == Destination::Stdout
    {
        return ExitCode::SUCCESS;
    }
    note(&failure);
    ExitCode::from(match failure {
        Failure::Scene(_) | Failure::Usage(_) | Failure::Export(ExportError::Format { .. }) => 2,
        Failure::Export(_) | Failure::NotDone(_) => 1,
    })
}

/// An error message if the first argument is one typo away from a command. Without this check, it
/// would be treated as the name of a scene.
fn misspelt_command() -> Option<String> {
    let word = std::env::args_os().nth(1)?.into_string().ok()?;
    let definition = Arguments::command();
    let commands = Vec::from_iter(definition.get_subcommands().map(clap::Command::get_name));
    let known = commands.contains(&word.as_str()) || built_in_names().any(|name| name == word);
    let intended = commands.iter().find(|name| strsim::damerau_levenshtein(name, &word) == 1)?;
    (!known && !Path::new(&word).exists())
        .then(|| format!("there is no command `{word}`; did you mean `{intended}`?"))
}

/// Prints a line to standard output. A closed pipe, as `head` leaves, is not a failure.
fn print(text: impl std::fmt::Display) -> Result<(), Failure> {
    match writeln!(std::io::stdout(), "{text}") {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(ExportError::writing("standard output".as_ref())(error).into())
        }
        _ => Ok(()),
    }
}

/// Prints a command's summary. If one of its output `files` is standard output, the summary goes to
/// standard error instead, so that the two do not mix.
fn print_summary(files: &[Option<&Path>], text: impl std::fmt::Display) -> Result<(), Failure> {
    if files.iter().flatten().any(|path| Destination::of(path) == Destination::Stdout) {
        note(text);
        return Ok(());
    }
    print(text)
}

/// Prints a line to standard error.
fn note(text: impl std::fmt::Display) {
    console::report(text);
}

/// Prints a warning to standard error.
fn warn(text: impl std::fmt::Display) {
    note(format_args!("Warning: {text}"));
}

/// Fails if two paths name the same file, so that no output overwrites an input or another output.
fn check_distinct(paths: &[Option<&Path>]) -> Result<(), Failure> {
    let mut seen = Vec::new();
    for &path in paths.iter().flatten() {
        let resolved = match Destination::of(path) {
            Destination::File(file) => {
                Destination::File(std::fs::canonicalize(&file).unwrap_or(file))
            }
            Destination::Stream(_) => continue,
            standard => standard,
        };
        if seen.contains(&resolved) {
            return Err(Failure::Usage(format!(
                "{} is named twice; give each file its own name",
                path.display()
            )));
        }
        seen.push(resolved);
    }
    Ok(())
}
