//! Writes output files: traces, CSV tables, images and videos.

mod background_sink;
mod codecs;
mod destination;
#[cfg(target_family = "wasm")]
mod download;
mod error;
mod ffmpeg;
mod frame_sink;
mod gif;
mod image_file;
mod output;
mod png_sequence;
mod raster;
mod staged_files;
mod svg;
mod trace;
mod video;
mod yuv;

use std::io::Write;
use std::path::Path;

pub(crate) use destination::{Destination, folder_of};
#[cfg(target_family = "wasm")]
pub(crate) use download::Output;
pub(crate) use error::ExportError;
pub(crate) use ffmpeg::has_ffmpeg;
pub(crate) use image_file::ImageFile;
#[cfg(not(target_family = "wasm"))]
pub(crate) use output::Output;
pub(crate) use staged_files::StagedFiles;
pub(crate) use trace::{PositionsCsv, Trace};
pub(crate) use video::Video;

/// Writes a whole file atomically.
pub(crate) fn write_file(path: &Path, bytes: &[u8]) -> Result<(), ExportError> {
    let mut output = Output::create(path)?;
    output.write_all(bytes).map_err(ExportError::writing(path))?;
    output.finish()
}

/// The file extension in lower case, or an empty string if there is none.
fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
