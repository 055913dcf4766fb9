//! Reads input files from the file system. No other module of `formats` touches it.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::file::{FileSource, InputFile};
use super::{MAX_BYTES, MAX_LARGE_BYTES};
use crate::export::folder_of;
use crate::scene::SceneError;

/// The computer's own files.
pub(crate) struct FileSystem;

/// The file's bytes, or `None` if it is too large.
fn read_limited(path: &Path) -> io::Result<Option<Vec<u8>>> {
    let (file, mut bytes) = (File::open(path)?, Vec::new());
    if file.metadata()?.len() > MAX_LARGE_BYTES {
        return Ok(None);
    }
    // A pipe reports no length, and a file can grow, so the read is limited too.
    let length = file.take(MAX_LARGE_BYTES + 1).read_to_end(&mut bytes)?;
    Ok((length as u64 <= MAX_LARGE_BYTES).then_some(bytes))
}

impl FileSource for FileSystem {
    fn read(&self, name: &Path) -> Result<InputFile, SceneError> {
        let message = match read_limited(name) {
            Ok(Some(bytes)) => return Ok(InputFile::new(name, bytes)),
            Ok(None) => format!(
                "an image or recorded paths may be at most {} MB, and any other file may be at most {} MB",
                MAX_LARGE_BYTES >> 20,
                MAX_BYTES >> 20
            ),
            Err(error) => format!("cannot read the file: {error}"),
        };
        Err(SceneError::from_message(message).in_file(name))
    }

    fn contains(&self, name: &Path) -> bool {
        name.is_file()
    }

    fn siblings(&self, name: &Path) -> Vec<PathBuf> {
        let entries = folder_of(name).read_dir().into_iter().flatten().flatten();
        entries.map(|entry| entry.path()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_over_the_size_limit_is_refused() {
        let file = tempfile::NamedTempFile::new().unwrap();
        file.as_file().set_len(MAX_LARGE_BYTES).unwrap();
        assert!(FileSystem.read(file.path()).is_ok());
        file.as_file().set_len(MAX_LARGE_BYTES + 1).unwrap();
        let error = FileSystem.read(file.path()).err().unwrap().to_string();
        assert!(error.contains("at most 128 MB"), "{error}");
    }
}
