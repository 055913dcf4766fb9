//! Reads a scene from RON text, and reports all of its errors at once.

use super::field_reader::FieldReader;
use super::fields::{NEWEST_VERSION, SCENE};
use super::node::Node;
use super::values::{Labels, positive_integer};
use super::{encoding, scanner};
use crate::scene::error::FieldPath;
use crate::scene::{Draft, PathsFile, Scene, SceneError};

/// How many bytes beyond the first error the syntax is checked. Checking all of the largest file
/// would delay its refusal by seconds.
const SYNTAX_LOOKAHEAD: usize = 1 << 20;

/// Reads the file of recorded paths that a scene names.
pub(crate) type PathsReader<'a> = &'a dyn Fn(&str) -> Result<PathsFile, SceneError>;

impl Scene {
    pub(crate) fn from_text(text: &str, read_paths: PathsReader<'_>) -> Result<Self, SceneError> {
        encoding::check_length(text.len())?;
        let text = scanner::normalized(text);
        if text.trim().is_empty() {
            return Err(SceneError::from_message(format!("the file is empty; {}", SCENE.example)));
        }
        let (root, mut reader) = (Node::unchecked_root(&text)?, FieldReader::new(&text));
        let Some(draft) = read_draft(&mut reader, root, read_paths) else {
            root.check_syntax(text.len())?;
            return Err(SceneError::located(&text, reader.errors));
        };
        match draft.into_scene() {
            Ok(scene) if reader.errors.is_empty() => {
                return root.check_syntax(text.len()).map(|()| scene);
            }
            Ok(_) => {}
            Err(errors) => {
                errors.into_iter().for_each(|(path, message)| reader.report(path, message))
            }
        }
        // A syntax error replaces the others, since it may have caused them.
        let first_error = reader.errors.iter().map(|error| error.0).min();
        root.check_syntax(first_error.map_or(text.len(), |at| at + SYNTAX_LOOKAHEAD))?;
        Err(SceneError::located(&text, reader.errors))
    }
}

/// Reads as much as it can. Returns `None` if there is nothing that could be checked.
fn read_draft<'a>(
    reader: &mut FieldReader<'a>,
    root: Node<'a>,
    read_paths: PathsReader<'_>,
) -> Option<Draft> {
    if !SCENE.register(reader, FieldPath::ROOT, root) || !check_version(reader) {
        return None;
    }
    // The fields after `disks` refer to disks by number or label, so they need the disks first.
    let disks_row = SCENE.fields.iter().position(|field| field.name == "disks");
    let (up_to_disks, after_disks) = SCENE.fields.split_at(disks_row.map_or(0, |row| row + 1));
    let mut draft = Draft::default();
    SCENE.read_rows(up_to_disks, reader, FieldPath::ROOT, &Labels::default(), &mut draft);
    if let Some(name) = draft.paths.clone().filter(|_| reader.errors.is_empty()) {
        let file = read_paths(&name).map_err(|error| error.to_string());
        if let Err(error) = file.and_then(|file| draft.set_paths(file, None)) {
            reader.report(FieldPath::Scene("paths"), format!("`paths`: {error}"));
            return None;
        }
    }
    if draft.disks.is_empty() {
        return Some(draft);
    }
    let owned_labels = Vec::from_iter(draft.disks.iter().map(|disk| disk.label.clone()));
    let labels = Vec::from_iter(owned_labels.iter().map(Option::as_deref));
    SCENE.read_rows(after_disks, reader, FieldPath::ROOT, &Labels::new(&labels), &mut draft);

    // If the only goal is an unreadable `goal_tree`, do not also say that every disk lacks a goal.
    if reader.failed.contains(&FieldPath::Scene("goal_tree"))
        && draft.disks.iter().all(|disk| disk.goal.is_none())
    {
        reader.failed.extend((0..labels.len()).map(|disk| FieldPath::Disk(disk, "goal")));
    }
    Some(draft)
}

/// Returns false, and makes that the only error, if the file is too new for this build. Fields
/// that look unknown may be valid in the newer format.
fn check_version(reader: &mut FieldReader<'_>) -> bool {
    let path = FieldPath::Scene("version");
    let version = reader.get(path, positive_integer).unwrap_or(1);
    if version > NEWEST_VERSION {
        reader.errors.clear();
        let advice = format!("this hiernav reads up to version {NEWEST_VERSION}; update it");
        // A misspelled field that resembles `version` must not suppress this error.
        reader.failed.remove(&path);
        reader.report(path, format!("the scene has `version` {version}, but {advice}"));
    }
    version <= NEWEST_VERSION
}
