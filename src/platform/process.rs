//! Starting other programs, and ending this one.

pub(crate) use std::process::{Child, Command, Stdio};

/// A command that runs `program`, which is looked up on the PATH.
pub(crate) fn command(program: &str) -> Command {
    #[cfg(windows)]
    if super::console::is_closed() {
        use std::os::windows::process::CommandExt;
        // Otherwise the program would open a console of its own.
        const CREATE_NO_WINDOW: u32 = 0x0800_0000;
        let mut command = Command::new(program);
        command.creation_flags(CREATE_NO_WINDOW);
        return command;
    }
    Command::new(program)
}

/// Ends the process at once, without running destructors.
pub(crate) fn exit(status: i32) -> ! {
    std::process::exit(status)
}
