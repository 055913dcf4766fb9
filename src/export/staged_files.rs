//! Writes several files into one folder, so that they appear together at the end or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::ExportError;
use super::destination::{Destination, folder_of, move_into_place};
use super::output::temp_builder;

/// Files that wait in a temporary folder until [`StagedFiles::finish`] moves them into place.
pub(crate) struct StagedFiles {
    folder: PathBuf,
    temp_dir: TempDir,
    /// The final path of each file added so far.
    names: Vec<PathBuf>,
}

impl StagedFiles {
    /// If `folder` does not exist, `finish` creates it; its parent must exist. Errors name
    /// `user_path`.
    pub(crate) fn new(folder: &Path, user_path: &Path) -> Result<Self, ExportError> {
        let existing = if folder.exists() { folder } else { folder_of(folder) };
        existing.metadata().map_err(ExportError::writing(user_path))?;
        let temp_dir = temp_builder()
            .tempdir_in(existing)
            .map_err(|error| ExportError::writing(user_path)(error.kind().into()))?;
        Ok(Self { folder: folder.to_owned(), temp_dir, names: Vec::new() })
    }

    pub(crate) fn folder(&self) -> &Path {
        &self.folder
    }

    pub(super) fn count(&self) -> usize {
        self.names.len()
    }

    fn temporary_path(&self, index: usize) -> PathBuf {
        self.temp_dir.path().join(index.to_string())
    }

    pub(crate) fn add(
        &mut self,
        name: PathBuf,
        write: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
    ) -> Result<(), ExportError> {
        let file = File::create(self.temporary_path(self.count())).map(BufWriter::new);
        file.and_then(|mut file| write(&mut file).and_then(|()| file.flush()))
            .map_err(ExportError::writing(&name))?;
        self.names.push(name);
        Ok(())
    }

    pub(crate) fn finish(self) -> Result<(), ExportError> {
        fs::create_dir_all(&self.folder).map_err(ExportError::writing(&self.folder))?;
        // Check that all existing files are writable before replacing any of them.
        for path in self.names.iter().filter(|path| path.exists()) {
            File::options().append(true).open(path).map_err(ExportError::writing(path))?;
        }
        self.names.iter().enumerate().try_for_each(|(index, path)| {
            let done = match Destination::of(path) {
                Destination::File(target) => move_into_place(&self.temporary_path(index), &target),
                _ => fs::copy(self.temporary_path(index), path).map(drop),
            };
            done.map_err(ExportError::writing(path))
        })
    }
}
