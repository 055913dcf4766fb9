//! Files that are handed over as bytes, as when the user chooses or drops them on a web page. They
//! have names but no folders.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::file::{FileSource, InputFile, file_name_of};
use crate::scene::SceneError;

/// A clone shares the bytes.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct GivenFiles(BTreeMap<String, Arc<Vec<u8>>>);

fn key(path: &Path) -> String {
    file_name_of(&path.to_string_lossy()).to_owned()
}

impl GivenFiles {
    #[cfg(any(test, target_family = "wasm"))]
    pub(crate) fn insert(&mut self, name: &Path, bytes: Vec<u8>) {
        self.0.insert(key(name), Arc::new(bytes));
    }

    /// Adds the file `name` of `other`, if it has that.
    pub(crate) fn copy_from(&mut self, other: &Self, name: &Path) {
        self.0.extend(other.0.get(&key(name)).map(|bytes| (key(name), bytes.clone())));
    }

    pub(crate) fn bytes(&self, name: &Path) -> Option<&[u8]> {
        self.0.get(&key(name)).map(|bytes| bytes.as_slice())
    }
}

impl FileSource for GivenFiles {
    fn read(&self, name: &Path) -> Result<InputFile, SceneError> {
        let missing = "this page does not have the file; choose or drop all the files at once";
        let bytes =
            self.bytes(name).ok_or_else(|| SceneError::from_message(missing).in_file(name))?;
        Ok(InputFile::new(name, bytes.to_vec()))
    }

    fn contains(&self, name: &Path) -> bool {
        self.bytes(name).is_some()
    }

    fn siblings(&self, _: &Path) -> Vec<PathBuf> {
        self.0.keys().map(PathBuf::from).collect()
    }
}
