//! The operating system's clock, threads, processes and signals.
//!
//! No other module may call these directly, so a port to another platform, such as the browser,
//! changes only this folder. `clippy.toml` lists the calls and enforces the rule.
#![allow(clippy::disallowed_methods, reason = "this is the one module that may call them")]

pub(crate) mod process;
pub(crate) mod signals;
mod stopwatch;
pub(crate) mod thread;

pub(crate) use stopwatch::Stopwatch;
