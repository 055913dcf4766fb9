//! Id types for disks and clusters, and indexing by them.

use std::fmt;
use std::ops::{Index, IndexMut};

/// A disk, by its place in the scene. It prints as users count: from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Disk(u32);

/// A node of one tree. The first `n` ids are the leaves, in disk order; an NNI move keeps all ids.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Cluster(u32);

macro_rules! id_type {
    ($id:ident) => {
        impl $id {
            pub(crate) fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub(crate) fn index(self) -> usize {
                self.0 as usize
            }

            /// The first `count` ids.
            pub(crate) fn all(count: usize) -> impl DoubleEndedIterator<Item = Self> + Clone {
                (0..count).map(Self::new)
            }
        }
        id_type!($id, [T]);
        id_type!($id, Vec<T>);
    };
    ($id:ident, $list:ty) => {
        impl<T> Index<$id> for $list {
            type Output = T;

            fn index(&self, id: $id) -> &T {
                &self[id.index()]
            }
        }

        impl<T> IndexMut<$id> for $list {
            fn index_mut(&mut self, id: $id) -> &mut T {
                &mut self[id.index()]
            }
        }
    };
}

id_type!(Disk);
id_type!(Cluster);

impl Disk {
    /// The leaf that holds this disk, in any tree.
    pub(crate) fn leaf(self) -> Cluster {
        Cluster(self.0)
    }
}

impl fmt::Display for Disk {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0 + 1)
    }
}
