//! Writes output files: traces, CSV tables, images and videos.

mod codecs;
mod destination;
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

pub(crate) use destination::{Destination, folder_of};
pub(crate) use ffmpeg::has_ffmpeg;
pub(crate) use image_file::ImageFile;
pub(crate) use output::{ExportError, Output, write_file};
pub(crate) use staged_files::StagedFiles;
pub(crate) use trace::{PositionsCsv, Trace};
pub(crate) use video::Video;

/// The file extension in lower case, or an empty string if there is none.
fn extension(path: &std::path::Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
