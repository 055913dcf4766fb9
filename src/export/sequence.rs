//! Numbered PNG files, which all appear at the end or not at all.

use super::destination::{Destination, folder_of, install};
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::ExportError;
use super::output::scratch;
use super::raster::Raster;
use super::sink::Sink;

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
    scratch: TempDir,
    frames: u64,
}

impl Sequence {
    /// The last folder of the path is made at the end, if it is missing.
    pub(super) fn new(path: &Path) -> Result<Self, ExportError> {
        let names = Names::new(path);
        let existing = if names.folder.exists() { &names.folder } else { folder_of(&names.folder) };
        let scratch = scratch()
            .tempdir_in(existing)
            .map_err(|error| ExportError::writing(path)(error.kind().into()))?;
        Ok(Self { names, scratch, frames: 0 })
    }

    fn pending(&self, number: u64) -> PathBuf {
        self.scratch.path().join(number.to_string())
    }
}

impl Sink for Sequence {
    fn add(&mut self, raster: Raster) -> Result<(), ExportError> {
        self.frames += 1;
        let write = || -> io::Result<()> {
            let mut file = BufWriter::new(File::create(self.pending(self.frames))?);
            raster.write_png(&mut file)?;
            file.flush()
        };
        write().map_err(ExportError::writing(&self.names.frame(self.frames)))
    }

    fn finish(self: Box<Self>) -> Result<(), ExportError> {
        fs::create_dir_all(&self.names.folder).map_err(ExportError::writing(&self.names.folder))?;
        let paths = (1..=self.frames).map(|number| (number, self.names.frame(number)));
        // Find any name that cannot be taken before the first older frame is replaced.
        for (_, path) in paths.clone().filter(|(_, path)| path.exists()) {
            File::options().append(true).open(&path).map_err(ExportError::writing(&path))?;
        }
        paths.into_iter().try_for_each(|(number, path)| {
            let done = match Destination::of(&path) {
                Destination::File(target) => install(&self.pending(number), &target),
                _ => fs::copy(self.pending(number), &path).map(drop),
            };
            done.map_err(ExportError::writing(&path))
        })
    }
}
