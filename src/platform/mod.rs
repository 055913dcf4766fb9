//! The operating system's clock, threads, processes and signals, and what a browser has instead.
//!
//! No other module may call these directly. `clippy.toml` lists the calls and enforces the rule.
#![allow(clippy::disallowed_methods, reason = "this is the one module that may call them")]

pub(crate) mod console;
#[cfg(target_family = "wasm")]
pub(crate) mod page;
pub(crate) mod process;
#[cfg(not(target_family = "wasm"))]
pub(crate) mod signals;
mod stopwatch;
pub(crate) mod thread;

pub(crate) use stopwatch::Stopwatch;

/// Whether this build runs in a web page, which has one thread, no file system and no other programs.
pub(crate) const IS_BROWSER: bool = cfg!(target_family = "wasm");

/// One of two limits. A page stands still while it reads a scene, so it needs lower ones.
pub(crate) const fn limit(desktop: usize, browser: usize) -> usize {
    if IS_BROWSER { browser } else { desktop }
}

/// Whether the user points with a finger. Only a browser tells.
pub(crate) fn is_touch_screen() -> bool {
    #[cfg(target_family = "wasm")]
    return page::is_touch_screen();
    #[cfg(not(target_family = "wasm"))]
    false
}
