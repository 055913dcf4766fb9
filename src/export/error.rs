//! Why an output could not be written.

use std::io;
use std::path::{Path, PathBuf};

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
    /// Returns a function that wraps an I/O error as a failure to write `path`.
    pub(crate) fn writing(path: &Path) -> impl Fn(io::Error) -> Self + use<> {
        let path = path.to_owned();
        move |source| Self::Write { path: path.clone(), source }
    }
}
