//! Files that a run produces: traces, tables, figures and videos.

mod output;
mod trace;

pub(crate) use output::{ExportError, Output, write_file};
pub(crate) use trace::{Csv, Trace};
