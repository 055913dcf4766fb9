//! Edits that affect several parts of a scene at once and must keep them consistent.

pub(crate) mod add_remove;
mod drive;
mod from_run;
mod match_disks;
