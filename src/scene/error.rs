//! Errors in a scene. Each prints with its file, line and column, its cause, and the line itself.

use std::fmt;
use std::path::Path;

/// The part of a scene that an error is about. Disks, events and obstacles are counted from 0. An
/// empty field name means the whole scene, disk or event.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum FieldPath {
    Scene(&'static str),
    Disk(usize, &'static str),
    Event(usize, &'static str),
    Obstacle(usize),
}

impl FieldPath {
    /// The scene as a whole.
    pub(super) const ROOT: Self = Self::Scene("");

    /// The scene, disk or event that this field belongs to.
    pub(super) fn parent(self) -> Self {
        self.at("")
    }
    /// The field with this name in the same scene, disk or event.
    pub(super) fn at(self, field: &'static str) -> Self {
        match self {
            Self::Scene(_) => Self::Scene(field),
            Self::Disk(disk, _) => Self::Disk(disk, field),
            Self::Event(event, _) => Self::Event(event, field),
            Self::Obstacle(_) => self,
        }
    }
}

impl fmt::Display for FieldPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Scene("") => write!(f, "the scene"),
            Self::Scene(field) => write!(f, "`{field}`"),
            Self::Disk(disk, "") => write!(f, "disk {}", disk + 1),
            Self::Disk(disk, field) => write!(f, "`{field}` of disk {}", disk + 1),
            Self::Obstacle(index) => write!(f, "obstacle {}", index + 1),
            Self::Event(event, "") => write!(f, "event {}", event + 1),
            Self::Event(event, field) => write!(f, "`{field}` of event {}", event + 1),
        }
    }
}

/// The position of an error in the text. Lines and columns are counted from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Location {
    line: usize,
    column: usize,
    /// The line, or the part of a long one around the column.
    excerpt: String,
    /// The column within the excerpt, from 0.
    caret: usize,
}

impl Location {
    fn new(text: &str, offset: usize) -> Self {
        // The most characters of a line to show. At least 20 of them follow the error's column.
        const WIDTH: usize = 100;
        let offset = text.floor_char_boundary(offset);
        let start = text[..offset].rfind('\n').map_or(0, |newline| newline + 1);
        let before = text[start..offset].chars().count();
        let skipped = before.saturating_sub(WIDTH - 20);
        let line = text[start..].lines().next().unwrap_or("").chars().skip(skipped).take(WIDTH);
        Self {
            line: text[..start].matches('\n').count() + 1,
            column: before + 1,
            excerpt: line.map(|c| if c.is_control() { ' ' } else { c }).collect(),
            caret: before - skipped,
        }
    }
}

/// Everything that is wrong with a scene. It prints each error with its file, line and column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SceneError {
    file: Option<String>,
    errors: Vec<(Option<Location>, String)>,
    /// Whether there are more errors than are listed.
    truncated: bool,
}

impl SceneError {
    /// The maximum number of errors that are listed.
    pub(super) const MAX_LISTED: usize = 30;

    /// One error that has no position in a file.
    pub(crate) fn from_message(message: impl Into<String>) -> Self {
        Self::from_messages([message.into()])
    }

    /// Several errors that have no position in a file.
    pub(crate) fn from_messages(messages: impl IntoIterator<Item = String>) -> Self {
        Self::new(messages.into_iter().map(|message| (None, message)))
    }

    /// Errors at byte offsets of `text`. They are listed in order of position.
    pub(super) fn located(text: &str, mut errors: Vec<(usize, String)>) -> Self {
        errors.sort_by_key(|error| error.0);
        Self::new(errors.into_iter().map(|(at, message)| (Some(Location::new(text, at)), message)))
    }

    fn new(mut errors: impl Iterator<Item = (Option<Location>, String)>) -> Self {
        let listed = errors.by_ref().take(Self::MAX_LISTED).collect();
        Self { file: None, errors: listed, truncated: errors.next().is_some() }
    }

    /// Each error's line and column, if it has them, and its cause.
    pub(crate) fn listed(&self) -> impl Iterator<Item = (Option<[usize; 2]>, &str)> {
        let place = |location: &Location| [location.line, location.column];
        self.errors.iter().map(move |(location, cause)| (location.as_ref().map(place), &**cause))
    }

    /// Adds the name of the file that the errors are in.
    pub(crate) fn in_file(self, path: &Path) -> Self {
        Self { file: Some(path.display().to_string()), ..self }
    }
}

impl fmt::Display for SceneError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let file = self.file.as_ref().map_or(String::new(), |file| format!("{file}:"));
        let mut lines = Vec::new();
        for (location, message) in &self.errors {
            let Some(Location { line, column, excerpt, caret }) = location else {
                lines.push(format!("{file} {message}").trim_start().to_owned());
                continue;
            };
            lines.push(format!("{file}{line}:{column}: {message}"));
            lines.push(format!("{line:>5} | {}", excerpt.trim_end()));
            lines.push(format!("      | {}^", " ".repeat(*caret)));
        }
        lines.extend(self.truncated.then(|| "There are more errors; fix these first.".to_owned()));
        f.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for SceneError {}
