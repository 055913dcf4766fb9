//! The scene file format, which is written in RON (Rusty Object Notation).
//!
//! Start with `fields`, which declares every field once. Reading, writing, spelling suggestions
//! and the version number of a saved file all come from its tables.
//!
//! - Reading: `encoding` turns bytes into text, `node` splits the text into values, and `read`
//!   turns those into a scene.
//! - Writing: a scene becomes a tree of `serialized` values. `write` prints that tree as a new
//!   file, and `patch` applies it to an existing one.

mod drive;
mod encoding;
mod environment;
mod field_reader;
mod fields;
mod node;
mod patch;
mod read;
mod scanner;
mod serialized;
mod table;
mod values;
mod write;

pub(crate) use encoding::{SceneText, decode_plain};
