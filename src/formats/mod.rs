//! Other tools' files.

pub(crate) mod movingai;
