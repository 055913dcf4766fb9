//! Where errors go. On Windows, a program that is started by a double click gets a console of its
//! own. The app closes that, and shows its errors in a message box instead.

use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};

static IS_CLOSED: AtomicBool = AtomicBool::new(false);

/// Closes the console, unless it belongs to the shell that started this program.
pub(crate) fn close_if_unshared() {
    #[cfg(all(windows, feature = "app"))]
    {
        use std::io::IsTerminal;
        // A console closes when its last process leaves it. If it is the parent's, we come back.
        if std::io::stderr().is_terminal() && winsafe::FreeConsole().is_ok() {
            let is_shared = winsafe::AttachConsole(winsafe::PidParent::Parent).is_ok();
            IS_CLOSED.store(!is_shared, Ordering::Relaxed);
        }
    }
}

/// Whether the console was closed. Nothing may then be written to standard error, because its handle
/// may have been reused for another file.
pub(crate) fn is_closed() -> bool {
    IS_CLOSED.load(Ordering::Relaxed)
}

/// Prints a line to standard error, or shows it in a message box if there is no console.
pub(crate) fn report(text: impl std::fmt::Display) {
    #[cfg(all(windows, feature = "app"))]
    if is_closed() {
        let style = winsafe::co::MB::ICONERROR;
        <winsafe::HWND as winsafe::prelude::Handle>::NULL
            .MessageBox(&text.to_string(), "hiernav", style)
            .ok();
        return;
    }
    writeln!(std::io::stderr(), "{text}").ok();
}
