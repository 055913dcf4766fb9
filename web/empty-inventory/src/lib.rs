//! Stands in for the crate `inventory` in web/build, and collects nothing.
//!
//! Through it, Bevy keeps the code to reflect on all of its types, which would take the site over its size
//! limit. Only Bevy's feature `reflect_auto_register` reads that collection, and hiernav does not use it. No
//! feature turns the collecting off.
#![no_std]

#[macro_export]
macro_rules! submit {
    ($($entry:tt)*) => {};
}

#[macro_export]
macro_rules! collect {
    ($type:ty) => {};
}

/// The real crate's `iter::<T>` is a value, which is iterated over. So is this variant.
pub enum Entries<T> {
    Empty,
    Never(core::convert::Infallible, core::marker::PhantomData<T>),
}

pub use Entries::Empty as iter;

impl<T: 'static> IntoIterator for Entries<T> {
    type Item = &'static T;
    type IntoIter = core::iter::Empty<&'static T>;

    fn into_iter(self) -> Self::IntoIter {
        core::iter::empty()
    }
}
