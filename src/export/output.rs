//! Atomic file output, so that a file is written completely or not at all.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::ExportError;
use super::destination::{Destination, folder_of, move_into_place};

/// An output file being written. The data goes to a temporary file, which [`Output::finish`] moves
/// into place. Dropping it unfinished deletes the temporary file.
pub(crate) struct Output {
    /// The path as the user gave it, for messages.
    path: PathBuf,
    writer: BufWriter<Box<dyn Write + Send>>,
    /// The temporary file and the path that it will be moved to. `None` for a stream.
    pending_rename: Option<(TempPath, PathBuf)>,
}

impl Output {
    pub(crate) fn create(path: &Path) -> Result<Self, ExportError> {
        Self::open(path).map_err(ExportError::writing(path))
    }

    fn open(path: &Path) -> io::Result<Self> {
        let append = |path: &Path| File::options().append(true).open(path);
        let (writer, pending_rename): (Box<dyn Write + Send>, _) = match Destination::of(path) {
            Destination::Stdout => (Box::new(io::stdout()), None),
            Destination::Stderr => (Box::new(io::stderr()), None),
            Destination::Stream(stream) => (Box::new(append(&stream)?), None),
            Destination::File(target) => {
                let make =
                    |folder: &Path| temp_builder().make_in(folder, |name| File::create_new(name));
                // A rename would bypass the target's permissions, so first check that it is
                // writable.
                let temporary = match append(&target) {
                    // A writable file may be in a read-only folder; then use the system's temporary
                    // folder.
                    Ok(old) => {
                        let new =
                            make(folder_of(&target)).or_else(|_| make(&std::env::temp_dir()))?;
                        new.as_file().set_permissions(old.metadata()?.permissions())?;
                        new
                    }
                    Err(error) if error.kind() == io::ErrorKind::NotFound => {
                        make(folder_of(&target))?
                    }
                    Err(error) => return Err(error),
                };
                let (file, temporary) = temporary.into_parts();
                (Box::new(file), Some((temporary, target)))
            }
        };
        Ok(Self { path: path.to_owned(), writer: BufWriter::new(writer), pending_rename })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// The path to give to an external program, such as ffmpeg, that writes this output.
    pub(crate) fn working_path(&self) -> &Path {
        self.pending_rename.as_ref().map_or(&self.path, |(temporary, _)| temporary)
    }

    pub(crate) fn finish(mut self) -> Result<(), ExportError> {
        let failed = ExportError::writing(&self.path);
        self.writer.flush().map_err(&failed)?;
        let Some((temporary, target)) = self.pending_rename else { return Ok(()) };
        drop(self.writer);
        let synced = File::options().append(true).open(&temporary).and_then(|file| file.sync_all());
        synced.and_then(|()| move_into_place(&temporary, &target)).map_err(failed)
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

/// Creates temporary files and folders named `.hiernav-*.part`.
pub(super) fn temp_builder() -> tempfile::Builder<'static, 'static> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".hiernav-").suffix(".part");
    builder
}
