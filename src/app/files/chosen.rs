//! Files that the user has chosen or dropped, and where to read them from.

use std::path::{Path, PathBuf};

use crate::formats::input::{FileSource, FileSystem, GivenFiles};
use crate::platform::IS_BROWSER;

/// Where a file, and those that it names, are read from.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::app) enum Source {
    FileSystem,
    /// The files that came to a web page together. Each drop has its own, so that it can neither replace
    /// nor borrow an earlier drop's file of the same name.
    Given(GivenFiles),
}

impl Default for Source {
    fn default() -> Self {
        if IS_BROWSER { Self::Given(GivenFiles::default()) } else { Self::FileSystem }
    }
}

impl Source {
    pub(in crate::app) fn files(&self) -> &dyn FileSource {
        match self {
            Self::FileSystem => &FileSystem,
            Self::Given(files) => files,
        }
    }

    /// This source, with the file `name` of `other` as well.
    pub(in crate::app) fn with_file_of(mut self, other: &Self, name: &Path) -> Self {
        if let (Self::Given(files), Self::Given(others)) = (&mut self, other) {
            files.copy_from(others, name);
        }
        self
    }
}

/// Files that were chosen or dropped together.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::app) struct ChosenFiles {
    pub(in crate::app) paths: Vec<PathBuf>,
    pub(in crate::app) source: Source,
}

impl From<PathBuf> for ChosenFiles {
    fn from(path: PathBuf) -> Self {
        Self { paths: vec![path], source: Source::default() }
    }
}
