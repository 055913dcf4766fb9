//! Which disk is which, across edits that change their numbers.

use std::sync::atomic::{AtomicU64, Ordering};

/// It ties a disk to its text in the file and to its colour. It is no part of what a scene means,
/// so all are equal; tell them apart by [`DiskId::key`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct DiskId(u64);

impl PartialEq for DiskId {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl DiskId {
    pub(super) fn fresh() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }

    pub(crate) fn key(self) -> u64 {
        self.0
    }
}
