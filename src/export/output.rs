//! Files that appear whole or not at all, and the ways in which writing one can fail.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

#[derive(Debug, thiserror::Error)]
pub(crate) enum ExportError {
    #[error("cannot write {}: {source}", path.display())]
    Write { path: PathBuf, source: io::Error },
    #[error(
        "MP4 and WebM need ffmpeg, which did not start ({0}); install it, or write a .gif or .png instead"
    )]
    NoFfmpeg(io::Error),
    #[error("ffmpeg failed to write {}:\n{log}", path.display())]
    Ffmpeg { path: PathBuf, log: String },
    #[error("cannot tell the format of {}; end its name in {known}", path.display())]
    Format { path: PathBuf, known: &'static str },
    #[error("cancelled; nothing was written")]
    Cancelled,
}

impl ExportError {
    pub(crate) fn writing(path: &Path) -> impl Fn(io::Error) -> Self + use<> {
        let path = path.to_owned();
        move |source| Self::Write { path: path.clone(), source }
    }
}

/// A file under construction. It takes its name in [`Output::finish`], and vanishes if dropped.
pub(crate) struct Output {
    /// As the user gave it.
    path: PathBuf,
    writer: BufWriter<File>,
    /// The file being written, and the one that it replaces. A device or a pipe has none.
    swap: Option<(TempPath, PathBuf)>,
}

impl Output {
    pub(crate) fn create(path: &Path) -> Result<Self, ExportError> {
        Self::open(path).map_err(ExportError::writing(path))
    }

    fn open(path: &Path) -> io::Result<Self> {
        let old = fs::metadata(path).ok();
        if let Some(old) = &old {
            // Renaming would get round a file's protection, so ask for leave to write it first.
            let file = File::options().append(true).open(path)?;
            if !old.is_file() || path == Path::new("/dev/stdout") {
                return Ok(Self {
                    path: path.to_owned(),
                    writer: BufWriter::new(file),
                    swap: None,
                });
            }
        }
        // Through a link, replace the file and keep the link.
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let (file, temporary) =
            scratch().make_in(folder_of(&target), |name| File::create_new(name))?.into_parts();
        if let Some(old) = old {
            file.set_permissions(old.permissions())?;
        }
        Ok(Self {
            path: path.to_owned(),
            writer: BufWriter::new(file),
            swap: Some((temporary, target)),
        })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// Where another program should write in our place.
    pub(crate) fn working_path(&self) -> &Path {
        self.swap.as_ref().map_or(&self.path, |(temporary, _)| temporary)
    }

    pub(crate) fn finish(mut self) -> Result<(), ExportError> {
        let failed = ExportError::writing(&self.path);
        self.writer.flush().map_err(&failed)?;
        let Some((temporary, target)) = self.swap else { return Ok(()) };
        self.writer.get_ref().sync_all().map_err(&failed)?;
        drop(self.writer);
        temporary.persist(target).map_err(|error| failed(error.error))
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

/// Names for work in progress.
pub(super) fn scratch() -> tempfile::Builder<'static, 'static> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".hiernav-").suffix(".part");
    builder
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
}

pub(crate) fn write_file(path: &Path, bytes: &[u8]) -> Result<(), ExportError> {
    let mut output = Output::create(path)?;
    output.write_all(bytes).map_err(ExportError::writing(path))?;
    output.finish()
}
