//! Replaces Bevy's panic with one clear message when no window can be opened.

use std::sync::atomic::{AtomicBool, Ordering};

use bevy::diagnostic::FrameCount;
use bevy::prelude::*;

use crate::platform::{console, process};

static STARTED: AtomicBool = AtomicBool::new(false);

/// Installs a panic hook for the first frames. Bevy reports a missing display, library or graphics
/// adapter only by panicking, on any of its threads.
pub(super) fn plugin(app: &mut App) {
    let default_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        let ours = panic.location().is_some_and(|location| location.file().starts_with("src"));
        if ours || STARTED.load(Ordering::Relaxed) {
            return if console::is_closed() { console::report(panic) } else { default_hook(panic) };
        }
        let cause = cause(panic.payload_as_str().unwrap_or(""));
        let advice = "`hiernav run SCENE` simulates without one, and `hiernav record SCENE -o FILE` writes a video.";
        console::report(format_args!("Cannot open a window: {cause}.\n{advice}"));
        process::exit(1);
    }));
    app.add_systems(Last, |frames: Res<FrameCount>| STARTED.store(frames.0 > 2, Ordering::Relaxed));
}

fn cause(message: &str) -> &str {
    if message.contains("event loop") && !message.contains("LibraryOpenError") {
        "there is no display"
    } else if message.contains("GPU") {
        "there is no graphics adapter with a Vulkan, OpenGL, Metal or DirectX 12 driver"
    } else {
        message.lines().next().unwrap_or("the cause is unknown").trim_end_matches('.')
    }
}
