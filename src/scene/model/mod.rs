//! The data in a scene, independent of how it is checked or stored.

pub(super) mod appearance;
pub(super) mod directives;
pub(super) mod disk_id;
pub(super) mod draft;
pub(super) mod paths;
