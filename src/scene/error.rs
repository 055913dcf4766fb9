//! Faults in a scene, and how they print: file, line and column, the cause, and the line itself.

use std::fmt;
use std::path::Path;

/// The part of a scene that a fault is about. An empty field name means the whole disk or event.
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
    /// Another field of the same struct.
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

/// Where in the text a fault is.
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

/// Everything that is wrong with a scene. It prints each fault with its file, line and column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SceneError {
    file: Option<String>,
    faults: Vec<(Option<Location>, String)>,
    /// Whether there are more faults than are listed.
    more: bool,
}

impl SceneError {
    /// The most faults that are listed.
    pub(super) const MAX_LISTED: usize = 30;

    pub(crate) fn plain(message: impl Into<String>) -> Self {
        Self::listing([message.into()])
    }

    pub(crate) fn listing(messages: impl IntoIterator<Item = String>) -> Self {
        Self::new(messages.into_iter().map(|message| (None, message)))
    }

    /// Faults at byte offsets of `text`.
    pub(super) fn located(text: &str, mut faults: Vec<(usize, String)>) -> Self {
        faults.sort_by_key(|fault| fault.0);
        Self::new(faults.into_iter().map(|(at, message)| (Some(Location::new(text, at)), message)))
    }

    fn new(mut faults: impl Iterator<Item = (Option<Location>, String)>) -> Self {
        let listed = faults.by_ref().take(Self::MAX_LISTED).collect();
        Self { file: None, faults: listed, more: faults.next().is_some() }
    }

    pub(crate) fn in_file(self, path: &Path) -> Self {
        Self { file: Some(path.display().to_string()), ..self }
    }
}

impl fmt::Display for SceneError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let file = self.file.as_ref().map_or(String::new(), |file| format!("{file}:"));
        let mut lines = Vec::new();
        for (location, message) in &self.faults {
            let Some(Location { line, column, excerpt, caret }) = location else {
                lines.push(format!("{file} {message}").trim_start().to_owned());
                continue;
            };
            lines.push(format!("{file}{line}:{column}: {message}"));
            lines.push(format!("{line:>5} | {}", excerpt.trim_end()));
            lines.push(format!("      | {}^", " ".repeat(*caret)));
        }
        lines.extend(self.more.then(|| "There are more faults; mend these first.".to_owned()));
        f.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for SceneError {}
