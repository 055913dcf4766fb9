//! An identity for each disk that survives edits which renumber the disks.

use std::sync::atomic::{AtomicU64, Ordering};

/// Links a disk to its text in the file and to its colour. An id is not part of a scene's meaning,
/// so `==` is always true and scenes compare equal regardless of ids. Compare [`DiskId::key`] to
/// tell disks apart.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DiskId(u64);

impl PartialEq for DiskId {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl DiskId {
    /// An id that no other disk has.
    pub(super) fn unique() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }

    pub(crate) fn key(self) -> u64 {
        self.0
    }
}
