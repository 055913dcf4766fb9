//! What formations and recorded paths in CSV share: rows, column titles and numbers.

pub(super) mod numbers;
pub(super) mod rows;
pub(super) mod titles;
