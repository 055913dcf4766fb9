//! Writes a video as numbered PNG files. They appear together at the end, or not at all.

use std::path::{Path, PathBuf};

use super::frame_sink::FrameSink;
use super::raster::Raster;
use super::{ExportError, StagedFiles, folder_of};

/// The pattern of the frames' file names: a folder, and the text before and after the frame number.
pub(super) struct FrameNames {
    folder: PathBuf,
    prefix: String,
    digits: usize,
    suffix: String,
}

impl FrameNames {
    /// `a.png` gives `a-00001.png`, `a%03d.png` gives `a001.png`, and a folder holds `frame-00001.png`.
    pub(super) fn new(path: &Path) -> Self {
        let (folder, name) = match path.file_name().filter(|_| !is_folder(path)) {
            Some(name) => (folder_of(path), name.to_string_lossy()),
            None => (path, "frame.png".into()),
        };
        let pattern = name.split_once('%').and_then(|(prefix, rest)| {
            let (digits, suffix) = rest.split_once('d')?;
            Some((
                prefix.to_owned(),
                format!("0{digits}").parse::<u8>().ok()?.into(),
                suffix.to_owned(),
            ))
        });
        let (stem, extension) = name.rsplit_once('.').unwrap_or((&name, "png"));
        let (prefix, digits, suffix) =
            pattern.unwrap_or((format!("{stem}-"), 5, format!(".{extension}")));
        Self { folder: folder.to_owned(), prefix, digits, suffix }
    }

    /// The path of a frame. Frames are numbered from 1.
    pub(super) fn frame(&self, number: u64) -> PathBuf {
        let Self { folder, prefix, digits, suffix } = self;
        folder.join(format!("{prefix}{number:0digits$}{suffix}"))
    }
}

pub(super) fn is_folder(path: &Path) -> bool {
    path.to_string_lossy().ends_with(std::path::is_separator)
        || (path.is_dir() && path.extension().is_none())
}

pub(super) struct PngSequence {
    names: FrameNames,
    staged: StagedFiles,
}

impl PngSequence {
    pub(super) fn new(path: &Path) -> Result<Self, ExportError> {
        let names = FrameNames::new(path);
        Ok(Self { staged: StagedFiles::new(&names.folder, path)?, names })
    }
}

impl FrameSink for PngSequence {
    fn add(&mut self, raster: Raster) -> Result<(), ExportError> {
        let name = self.names.frame(self.staged.count() as u64 + 1);
        self.staged.add(name, |file| raster.write_png(file))
    }

    fn finish(self: Box<Self>) -> Result<(), ExportError> {
        self.staged.finish()
    }
}
