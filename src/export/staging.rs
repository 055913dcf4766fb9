//! Several files in one folder, which all appear at the end or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::ExportError;
use super::destination::{Destination, folder_of, install};
use super::output::scratch;

pub(crate) struct Staging {
    folder: PathBuf,
    scratch: TempDir,
    /// The names that the files so far will take.
    names: Vec<PathBuf>,
}

impl Staging {
    /// The last folder of the path is made at the end, if it is missing. An error names `asked`.
    pub(crate) fn new(folder: &Path, asked: &Path) -> Result<Self, ExportError> {
        let existing = if folder.exists() { folder } else { folder_of(folder) };
        existing.metadata().map_err(ExportError::writing(asked))?;
        let scratch = scratch()
            .tempdir_in(existing)
            .map_err(|error| ExportError::writing(asked)(error.kind().into()))?;
        Ok(Self { folder: folder.to_owned(), scratch, names: Vec::new() })
    }

    pub(crate) fn folder(&self) -> &Path {
        &self.folder
    }

    pub(super) fn count(&self) -> usize {
        self.names.len()
    }

    fn pending(&self, index: usize) -> PathBuf {
        self.scratch.path().join(index.to_string())
    }

    pub(crate) fn add(
        &mut self,
        name: PathBuf,
        write: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
    ) -> Result<(), ExportError> {
        let file = File::create(self.pending(self.count())).map(BufWriter::new);
        file.and_then(|mut file| write(&mut file).and_then(|()| file.flush()))
            .map_err(ExportError::writing(&name))?;
        self.names.push(name);
        Ok(())
    }

    pub(crate) fn finish(self) -> Result<(), ExportError> {
        fs::create_dir_all(&self.folder).map_err(ExportError::writing(&self.folder))?;
        // Find any name that cannot be taken before the first older file is replaced.
        for path in self.names.iter().filter(|path| path.exists()) {
            File::options().append(true).open(path).map_err(ExportError::writing(path))?;
        }
        self.names.iter().enumerate().try_for_each(|(index, path)| {
            let done = match Destination::of(path) {
                Destination::File(target) => install(&self.pending(index), &target),
                _ => fs::copy(self.pending(index), path).map(drop),
            };
            done.map_err(ExportError::writing(path))
        })
    }
}
