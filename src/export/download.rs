//! Output in a browser: the file is kept in memory, and is downloaded once it is complete.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::ExportError;
use crate::platform::page;

/// The largest download. A page that runs out of memory is ended, so it must not get there.
const MAX_BYTES: usize = 256 << 20;

/// An output file being written. Dropping it unfinished downloads nothing.
pub(crate) struct Output {
    path: PathBuf,
    bytes: Vec<u8>,
}

impl Output {
    pub(crate) fn create(path: &Path) -> Result<Self, ExportError> {
        Ok(Self { path: path.to_owned(), bytes: Vec::new() })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    pub(crate) fn working_path(&self) -> &Path {
        &self.path
    }

    pub(crate) fn finish(self) -> Result<(), ExportError> {
        page::download(&self.path.file_name().unwrap_or_default().to_string_lossy(), &self.bytes);
        Ok(())
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.bytes.len() + bytes.len() > MAX_BYTES {
            let message = format!("a download may be at most {} MB", MAX_BYTES >> 20);
            return Err(io::Error::other(message));
        }
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
