//! Finds a scene's fields in its text, and collects errors with their positions. Reading continues
//! after an error, so that the user sees all of them at once.

use std::collections::{HashMap, HashSet};

use super::node::{Contents, Node};
use super::values::ReadResult;
use crate::scene::error::{FieldPath, SceneError};
use crate::wording;

#[derive(Default)]
pub(super) struct FieldReader<'a> {
    text: &'a str,
    /// The text of every struct and field found so far.
    nodes: HashMap<FieldPath, Node<'a>>,
    /// The fields that already have an error. Further errors about them would only be its
    /// consequences, and are not reported.
    pub(super) failed: HashSet<FieldPath>,
    /// Each error's byte offset and message.
    pub(super) errors: Vec<(usize, String)>,
}

impl<'a> FieldReader<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, ..Self::default() }
    }

    /// Records an error at `part`, which is a slice of the text.
    fn error_at(&mut self, part: &str, message: String) {
        let offset = part.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        self.errors.push((offset.min(self.text.len()), message));
    }

    /// Records an error about a field, unless the field or its struct has already failed. If the
    /// field is not in the text, the error points at its struct, or else at the whole scene.
    pub(super) fn report(&mut self, path: FieldPath, message: String) {
        if !self.failed.contains(&path) && !self.failed.contains(&path.parent()) {
            let candidates = [path, path.parent(), FieldPath::ROOT];
            let node = candidates.iter().find_map(|path| self.nodes.get(path));
            self.error_at(node.map_or(self.text, |node| node.text()), message);
        }
    }

    /// Records where the value at `path` is.
    pub(super) fn register(&mut self, path: FieldPath, node: Node<'a>) {
        self.nodes.insert(path, node);
    }

    /// Records where each field of the struct at `path` is, and reports unknown and repeated
    /// fields. Returns false if `node` is not a struct.
    pub(super) fn register_struct(
        &mut self,
        path: FieldPath,
        node: Node<'a>,
        known: &[&'static str],
        example: &str,
    ) -> bool {
        self.register(path, node);
        // There are far more errors than are shown, and finding the rest could take long.
        if self.errors.len() > 100 * SceneError::MAX_LISTED {
            self.failed.insert(path);
            return false;
        }
        let Some(Contents::Fields(fields)) = node.given().and_then(Node::contents) else {
            self.error_at(node.text(), format!("{path} needs named fields; {example}"));
            self.failed.insert(path);
            return false;
        };
        // This many fields already give more errors than are shown, so the rest can be skipped.
        for (name, value) in fields.into_iter().take(10 * SceneError::MAX_LISTED) {
            let Some(field) = known.iter().find(|&&field| field == name) else {
                let advice = wording::suggestion(name, known);
                // Do not also report the field that was probably meant as missing.
                let meant = known.iter().filter(|field| advice.contains(&format!("`{field}`")));
                self.failed.extend(meant.map(|field| path.at(field)));
                let quoted = wording::quoted(name);
                self.error_at(name, format!("{path} has no field {quoted}; {advice}"));
                continue;
            };
            if self.nodes.insert(path.at(field), value).is_some() {
                self.error_at(name, format!("{} is given twice; keep one", path.at(field)));
            }
        }
        true
    }

    /// The text of the field at `path`, if the file has that field.
    pub(super) fn node(&self, path: FieldPath) -> Option<Node<'a>> {
        self.nodes.get(&path).copied()
    }

    /// Returns the value that was read for `path`, or records why it could not be read.
    pub(super) fn accept<T>(&mut self, path: FieldPath, result: ReadResult<'a, T>) -> Option<T> {
        result
            .map_err(|(node, message)| {
                self.error_at(node.text(), format!("{path}: {message}"));
                self.failed.insert(path);
            })
            .ok()
    }

    /// Reads the value at `path`. Returns `None` if it is omitted, `None` or unreadable.
    pub(super) fn get<T>(
        &mut self,
        path: FieldPath,
        read: impl FnOnce(Node<'a>) -> ReadResult<'a, T>,
    ) -> Option<T> {
        let result = read(self.node(path)?.given()?);
        self.accept(path, result)
    }
}
