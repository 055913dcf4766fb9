//! An input file as bytes in memory, and the trait through which a format asks for related files.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use crate::scene::{SceneError, decode_plain};

/// The name and contents of a file.
pub(crate) struct InputFile {
    /// The path as the user gave it. Used in messages, and to locate related files.
    pub(super) name: PathBuf,
    pub(super) bytes: Vec<u8>,
    /// The decoded bytes, cached because each format in turn may look at them. `None` if they are plain
    /// UTF-8 already.
    text: OnceCell<Result<Option<String>, SceneError>>,
}

impl InputFile {
    pub(super) fn new(name: &Path, bytes: Vec<u8>) -> Self {
        Self { name: name.to_owned(), bytes, text: OnceCell::new() }
    }

    /// The contents decoded from UTF-8, UTF-16 or Windows-1252, with `\n` line endings.
    pub(super) fn text(&self) -> Result<&str, SceneError> {
        let decode = || {
            decode_plain(&self.bytes)
                .map(|text| if let Cow::Owned(text) = text { Some(text) } else { None })
        };
        match self.text.get_or_init(decode) {
            Ok(Some(text)) => Ok(text),
            Ok(None) => Ok(str::from_utf8(&self.bytes).unwrap_or_default()),
            Err(error) => Err(error.clone().in_file(&self.name)),
        }
    }

    /// Where a file that this one names is: relative to it, or else in its folder, since files get moved.
    pub(super) fn find_related(&self, name: &str, files: &dyn FileSource) -> Option<PathBuf> {
        let folder = self.name.parent().unwrap_or(Path::new(""));
        [name, file_name_of(name)]
            .into_iter()
            .map(|name| folder.join(name))
            .find(|path| files.contains(path))
    }

    /// The trimmed lines that are not blank. A file that is not text has none.
    pub(super) fn lines(&self) -> impl Iterator<Item = &str> {
        numbered_lines(self.text().unwrap_or_default()).map(|(_, line)| line)
    }

    /// The file's name without its folder and extension.
    pub(super) fn stem(&self) -> String {
        self.name.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// The file's name without its folder.
    pub(super) fn title(&self) -> String {
        self.name.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// An error that names this file.
    pub(super) fn error(&self, message: impl Into<String>) -> SceneError {
        SceneError::from_message(message).in_file(&self.name)
    }

    /// An error that names this file and one of its lines, counted from 1.
    pub(super) fn error_at(&self, line: usize, message: impl std::fmt::Display) -> SceneError {
        self.error(format!("line {line}: {message}"))
    }
}

/// Supplies files by name, such as the map that a task list refers to.
pub(crate) trait FileSource {
    /// Reads a whole file. An error names the file.
    fn read(&self, name: &Path) -> Result<InputFile, SceneError>;

    /// Whether there is a file with this name.
    fn contains(&self, name: &Path) -> bool;

    /// The names of the files in the same folder as `name`, in any order.
    fn siblings(&self, name: &Path) -> Vec<PathBuf>;
}

/// The last part of a path. One from another computer may use either kind of separator.
pub(super) fn file_name_of(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// Compares a file's extension, ignoring case.
pub(crate) fn has_extension(name: &Path, extension: &str) -> bool {
    name.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

/// Each line that is not blank, trimmed, with its line number counted from 1.
pub(super) fn numbered_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty())
}
