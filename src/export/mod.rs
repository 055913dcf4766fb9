//! Files that a run produces: traces, tables, figures and videos.

mod codecs;
mod destination;
mod ffmpeg;
mod gif;
mod output;
mod raster;
mod sequence;
mod sink;
mod staging;
mod still;
mod svg;
mod trace;
mod video;
mod yuv;

pub(crate) use destination::{Destination, folder_of};
pub(crate) use ffmpeg::has_ffmpeg;
pub(crate) use output::{ExportError, Output, write_file};
pub(crate) use staging::Staging;
pub(crate) use still::Still;
pub(crate) use trace::{Csv, Trace};
pub(crate) use video::Video;

/// In lower case, and empty if there is none.
fn extension(path: &std::path::Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
