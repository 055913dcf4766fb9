//! A scene as a tree of values. The writer prints it, and saving compares it with the existing
//! file. The tree also determines the lowest format version that can hold the scene.

use super::node::Node;
use crate::scene::{Layer, Layers, PortalStage, ThemeName};
use crate::strategy::Strategy;
use crate::tree::{Disk, Tree};
use crate::wording::Named;
use crate::world::Obstacle;

/// One value. Lists have several variants because each is laid out, and matched with the entries
/// of an existing file, in its own way.
pub(super) enum Serialized<'a> {
    Number(f64),
    /// A value that is kept or replaced as a whole, such as a string or a name.
    Literal {
        text: String,
        /// The format version that introduced this value.
        since: usize,
        /// Whether some text in a file means the same, even if it is spelled differently.
        matches: Box<dyn Fn(Node<'_>) -> bool + 'a>,
    },
    Tree(&'a Tree),
    Point(&'a [f64]),
    /// `(name: value, ...)`.
    Struct(Vec<SerializedField<'a>>),
    /// `Name(name: value, ...)`, such as one kind of obstacle.
    Variant {
        name: &'static str,
        /// The format version that introduced this variant.
        since: usize,
        fields: Vec<SerializedField<'a>>,
    },
    /// A list whose entries are identified only by their position.
    List {
        items: Vec<Serialized<'a>>,
        one_per_line: bool,
    },
    /// A list with one entry for each disk, in order.
    PerDisk(Vec<Serialized<'a>>),
    /// `{disk: point, ...}`, for some of the disks.
    DiskPoints(&'a [(Disk, Vec<f64>)]),
    /// `{disk: heading, ...}`, for some of the disks.
    DiskHeadings(&'a [(Disk, Option<f64>)]),
    /// A list of disk numbers.
    DiskSet(&'a [Disk]),
    /// Events, each with its time.
    Events(Vec<(f64, Serialized<'a>)>),
    Obstacles(Vec<(&'a Obstacle, Serialized<'a>)>),
    Layers(Layers),
}

pub(super) struct SerializedField<'a> {
    pub(super) name: &'static str,
    /// The format version that introduced this field.
    pub(super) since: usize,
    pub(super) value: Presence<'a>,
}

/// Whether a field must appear in the file.
pub(super) enum Presence<'a> {
    /// It must be written.
    Given(Serialized<'a>),
    /// It has this default value. A new file omits it, but an existing file may spell it out.
    Default(Serialized<'a>),
    /// It has no value. A new file omits it, but an existing file may say `None`.
    Unset,
    /// It must be omitted, because `None` has a meaning of its own for this field.
    Absent,
}

impl<'a> Presence<'a> {
    pub(super) fn unless_default(value: Serialized<'a>, is_default: bool) -> Self {
        if is_default { Self::Default(value) } else { Self::Given(value) }
    }
}

impl<'a> Serialized<'a> {
    /// A [`Serialized::Literal`] that every format version can hold.
    pub(super) fn literal(text: String, matches: impl Fn(Node<'_>) -> bool + 'a) -> Self {
        Self::Literal { text, since: 1, matches: Box::new(matches) }
    }

    /// The lowest format version that can hold this value and everything in it.
    fn min_version(&self) -> usize {
        match self {
            Self::Literal { since, .. } => *since,
            Self::Struct(fields) => min_version(fields),
            Self::Variant { since, fields, .. } => min_version(fields).max(*since),
            Self::List { items, .. } | Self::PerDisk(items) => {
                newest(items.iter().map(Self::min_version))
            }
            Self::Events(events) => newest(events.iter().map(|(_, event)| event.min_version())),
            Self::Obstacles(all) => newest(all.iter().map(|(_, obstacle)| obstacle.min_version())),
            Self::Layers(layers) => newest(layers.iter().map(Versioned::since_version)),
            Self::Number(_)
            | Self::Tree(_)
            | Self::Point(_)
            | Self::DiskPoints(_)
            | Self::DiskHeadings(_)
            | Self::DiskSet(_) => 1,
        }
    }
}

/// The lowest format version that can hold these fields. Only those that must be written count.
pub(super) fn min_version(fields: &[SerializedField<'_>]) -> usize {
    newest(fields.iter().filter_map(|field| match &field.value {
        Presence::Given(value) => Some(value.min_version().max(field.since)),
        _ => None,
    }))
}

fn newest(versions: impl Iterator<Item = usize>) -> usize {
    versions.max().unwrap_or(1)
}

/// An enum whose values a scene writes by name.
pub(super) trait Versioned: Named + PartialEq {
    /// The format version that introduced this value.
    fn since_version(self) -> usize;
}

impl Versioned for Strategy {
    fn since_version(self) -> usize {
        self.profile().since_version
    }
}

// These matches have no catch-all arm, so a new value does not compile until it has a version.
impl Versioned for Layer {
    fn since_version(self) -> usize {
        use Layer::*;
        match self {
            Goals | Lines | Portal | Labels | Trails | Paths | ByController | Transitions
            | Velocities | Centroids | Margins | Hulls => 1,
            Neighbours | Ways => 2,
            StoppingPaths => 3,
        }
    }
}

impl Versioned for ThemeName {
    fn since_version(self) -> usize {
        match self {
            Self::Dark | Self::Light => 1,
        }
    }
}

impl Versioned for PortalStage {
    fn since_version(self) -> usize {
        use PortalStage::*;
        match self {
            Centroids | Napoleon | Balls | Scaling | Merging | Target => 2,
        }
    }
}

/// The shortest text that reads back as the same number.
pub(super) fn number_text(value: f64) -> String {
    let text = format!("{value:?}");
    text.strip_suffix(".0").unwrap_or(&text).to_owned()
}

/// A point as `(x, y, ...)`.
pub(super) fn point_text(coordinates: &[f64]) -> String {
    format!("({})", Vec::from_iter(coordinates.iter().copied().map(number_text)).join(", "))
}
