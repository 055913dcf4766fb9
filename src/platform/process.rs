//! Starting other programs, and ending this one.

pub(crate) use std::process::{Child, Command, Stdio};

/// A command that runs `program`, which is looked up on the PATH.
pub(crate) fn command(program: &str) -> Command {
    Command::new(program)
}

/// Ends the process at once, without running destructors.
pub(crate) fn exit(status: i32) -> ! {
    std::process::exit(status)
}
