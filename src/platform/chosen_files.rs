//! The files that the user has chosen or dropped on the page. They are all that a page can read, and
//! they have names but no folders.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::path::{Path, PathBuf};

/// Beyond this many bytes in all, the oldest files are forgotten.
const MAX_BYTES: usize = 256 << 20;

thread_local! {
    /// Each file's name and contents, oldest first.
    static FILES: RefCell<VecDeque<(String, Vec<u8>)>> = RefCell::default();
}

/// The last part of a path. A scene from another computer may use either kind of separator.
pub(crate) fn name_of(path: &Path) -> String {
    path.to_string_lossy().rsplit(['/', '\\']).next().unwrap_or_default().to_owned()
}

pub(crate) fn add(path: &Path, bytes: Vec<u8>) {
    forget(path);
    FILES.with_borrow_mut(|files| {
        files.push_back((name_of(path), bytes));
        while files.iter().map(|file| file.1.len()).sum::<usize>() > MAX_BYTES {
            files.pop_front();
        }
    });
}

pub(crate) fn forget(path: &Path) {
    let name = name_of(path);
    FILES.with_borrow_mut(|files| files.retain(|file| file.0 != name));
}

/// Calls `use_bytes` with a file's contents, if there is such a file.
pub(crate) fn with<T>(path: &Path, use_bytes: impl FnOnce(&[u8]) -> T) -> Option<T> {
    let name = name_of(path);
    FILES.with_borrow(|files| Some(use_bytes(&files.iter().find(|file| file.0 == name)?.1)))
}

pub(crate) fn names() -> Vec<PathBuf> {
    FILES.with_borrow(|files| files.iter().map(|file| file.0.clone().into()).collect())
}
