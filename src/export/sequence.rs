//! Numbered PNG files, which all appear at the end or not at all.

use std::path::{Path, PathBuf};

use super::raster::Raster;
use super::sink::Sink;
use super::{ExportError, Staging, folder_of};

/// The names of the frames: a folder, and what stands before and after the number.
pub(super) struct Names {
    folder: PathBuf,
    before: String,
    digits: usize,
    after: String,
}

impl Names {
    /// `a.png` gives `a-00001.png`, `a%03d.png` gives `a001.png`, and a folder holds `frame-00001.png`.
    pub(super) fn new(path: &Path) -> Self {
        let (folder, name) = match path.file_name().filter(|_| !is_folder(path)) {
            Some(name) => (folder_of(path), name.to_string_lossy()),
            None => (path, "frame.png".into()),
        };
        let pattern = name.split_once('%').and_then(|(before, rest)| {
            let (digits, after) = rest.split_once('d')?;
            Some((
                before.to_owned(),
                format!("0{digits}").parse::<u8>().ok()?.into(),
                after.to_owned(),
            ))
        });
        let (stem, extension) = name.rsplit_once('.').unwrap_or((&name, "png"));
        let (before, digits, after) =
            pattern.unwrap_or((format!("{stem}-"), 5, format!(".{extension}")));
        Self { folder: folder.to_owned(), before, digits, after }
    }

    /// Counted from 1.
    pub(super) fn frame(&self, number: u64) -> PathBuf {
        let Self { folder, before, digits, after } = self;
        folder.join(format!("{before}{number:0digits$}{after}"))
    }
}

pub(super) fn is_folder(path: &Path) -> bool {
    path.to_string_lossy().ends_with(std::path::is_separator)
        || (path.is_dir() && path.extension().is_none())
}

pub(super) struct Sequence {
    names: Names,
    staging: Staging,
}

impl Sequence {
    pub(super) fn new(path: &Path) -> Result<Self, ExportError> {
        let names = Names::new(path);
        Ok(Self { staging: Staging::new(&names.folder, path)?, names })
    }
}

impl Sink for Sequence {
    fn add(&mut self, raster: Raster) -> Result<(), ExportError> {
        let name = self.names.frame(self.staging.count() as u64 + 1);
        self.staging.add(name, |file| raster.write_png(file))
    }

    fn finish(self: Box<Self>) -> Result<(), ExportError> {
        self.staging.finish()
    }
}
