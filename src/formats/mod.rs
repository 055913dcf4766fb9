//! File formats: those that hiernav opens or imports, and the flight paths that it exports.

pub(crate) mod flight;
pub(crate) mod input;
