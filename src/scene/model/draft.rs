//! The contents of a scene before validation. Reading a file and editing both produce a [`Draft`].

use std::sync::Arc;

use super::appearance::{CameraMode, Layers, PortalStage, Rgb, ThemeName};
use super::disk_id::DiskId;
use super::paths::PathsFile;
use crate::sim::DiskPoints;
use crate::strategy::{Drive, Strategy};
use crate::tree::{Disk, Tree};
use crate::world::{Arena, Environment, Map, Obstacle};

/// The fields of a scene file. `None` means that a field is omitted and takes its default.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Draft {
    pub(crate) name: String,
    pub(crate) description: String,
    pub(crate) strategy: Option<Strategy>,
    /// The paper's safety margins α and β, with α < β, in the scene's units of length.
    pub(crate) alpha: Option<f64>,
    pub(crate) beta: Option<f64>,
    /// The speed limit of every disk, in units of length per second.
    pub(crate) max_speed: Option<f64>,
    pub(crate) drive: Option<Drive>,
    /// How near its goal a disk counts as arrived.
    pub(crate) tolerance: Option<f64>,
    /// Strategies to run side by side with the scene's own. The list may include that one.
    pub(crate) compare: Vec<Strategy>,
    pub(crate) theme: Option<ThemeName>,
    pub(crate) layers: Option<Layers>,
    /// The two axes to show, counted from 0.
    pub(crate) axes: Option<[usize; 2]>,
    pub(crate) arena: Option<Arena>,
    pub(crate) obstacles: Vec<Obstacle>,
    pub(crate) map: Option<Arc<Map>>,
    /// In 3D, the height that no disk's surface may go below.
    pub(crate) floor: Option<f64>,
    /// In 3D, the factor by which vertical separation must exceed horizontal separation.
    pub(crate) downwash: Option<f64>,
    /// Whether the goals are interchangeable, so that any disk may be assigned any goal.
    pub(crate) assign: bool,
    /// The name of a file of recorded paths, as the scene states it, and that file.
    pub(crate) paths: Option<String>,
    pub(crate) paths_file: Option<PathsFile>,
    pub(crate) disks: Vec<DiskSpec>,
    pub(crate) start_tree: Option<Tree>,
    pub(crate) goal_tree: Option<Tree>,
    pub(crate) events: Vec<Event>,
}

/// One disk, as a scene states it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct DiskSpec {
    pub(crate) id: DiskId,
    pub(crate) start: Vec<f64>,
    pub(crate) goal: Option<Vec<f64>>,
    /// A fixed disk never moves, and the others go around it.
    pub(crate) fixed: bool,
    pub(crate) radius: f64,
    /// In radians. Only a differential drive uses these two.
    pub(crate) heading: Option<f64>,
    pub(crate) goal_heading: Option<f64>,
    pub(crate) label: Option<String>,
    pub(crate) color: Option<Rgb>,
}

impl DiskSpec {
    pub(in crate::scene) const DEFAULT_RADIUS: f64 = 1.0;

    /// A movable disk with the default radius, label and colour.
    pub(crate) fn new(start: Vec<f64>, goal: Option<Vec<f64>>) -> Self {
        Self {
            id: DiskId::unique(),
            start,
            goal,
            fixed: false,
            radius: Self::DEFAULT_RADIUS,
            heading: None,
            goal_heading: None,
            label: None,
            color: None,
        }
    }

    /// Where the disk should end. A fixed disk that has no goal ends at its start.
    pub(crate) fn effective_goal(&self) -> Option<&[f64]> {
        self.goal.as_deref().or(self.fixed.then_some(&self.start))
    }
}

/// Goals or positions in an event: a point for every disk, or points for only some disks.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Points {
    All(Vec<Vec<f64>>),
    Subset(DiskPoints),
}

/// Headings for some robots, in radians. `None` stands for any heading.
pub(crate) type Headings = Vec<(Disk, Option<f64>)>;

/// The changes that a scene makes at one time during its run. `None` leaves a setting unchanged.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Event {
    /// In simulated seconds.
    pub(crate) at: f64,
    /// The disks stand still for this many seconds, while time goes on.
    pub(crate) hold: Option<f64>,
    pub(crate) goals: Option<Points>,
    /// Overrides the scene's `assign` for this event's `goals`.
    pub(crate) assign: Option<bool>,
    pub(crate) goal_tree: Option<Tree>,
    /// Moves disks to these positions instantly.
    pub(crate) positions: Option<Points>,
    /// Turns robots to these headings instantly.
    pub(crate) headings: Option<Headings>,
    /// The headings that robots must have at their goals from now on.
    pub(crate) goal_headings: Option<Headings>,
    pub(crate) strategy: Option<Strategy>,
    pub(crate) alpha: Option<f64>,
    pub(crate) beta: Option<f64>,
    /// `Some(None)` removes the speed limit.
    pub(crate) max_speed: Option<Option<f64>>,
    /// Replaces the arena. `Some(None)` removes it.
    pub(crate) arena: Option<Option<Arena>>,
    /// Replaces all obstacles.
    pub(crate) obstacles: Option<Vec<Obstacle>>,
    /// Replaces the map. `Some(None)` removes it.
    pub(crate) map: Option<Option<Arc<Map>>>,
    /// Replaces the set of fixed disks.
    pub(crate) fixed: Option<Vec<Disk>>,
    pub(crate) directive: ViewDirective,
}

impl Event {
    pub(in crate::scene) fn changes_environment(&self) -> bool {
        self.arena.is_some()
            || self.obstacles.is_some()
            || self.map.is_some()
            || self.fixed.is_some()
    }
}

impl Draft {
    /// The walls, fixed disks, floor and downwash at the start of the run.
    pub(crate) fn environment(&self) -> Environment {
        let fixed = Disk::all(self.disks.len()).filter(|&disk| self.disks[disk].fixed).collect();
        Environment {
            arena: self.arena.clone(),
            obstacles: self.obstacles.clone(),
            map: self.map.clone(),
            fixed,
            floor: self.floor,
            downwash: self.downwash,
        }
    }

    pub(crate) fn labels(&self) -> Vec<Option<&str>> {
        self.disks.iter().map(|disk| disk.label.as_deref()).collect()
    }

    /// The name shown for a disk: its label, or its number if it has none.
    pub(crate) fn label(&self, disk: usize) -> String {
        let label = self.disks[disk].label.clone().filter(|label| !label.is_empty());
        label.unwrap_or_else(|| (disk + 1).to_string())
    }
}

/// The part of an event that changes only the display. Each setting stays in effect until a later
/// event gives another.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ViewDirective {
    /// An empty caption clears the previous one.
    pub(crate) caption: Option<String>,
    pub(crate) camera: Option<CameraMode>,
    pub(crate) layers: Option<Layers>,
    /// Opens the portal inspector at a stage. `Some(None)` closes it.
    pub(crate) inspect: Option<Option<PortalStage>>,
    /// Highlights the smallest cluster that contains these disks.
    pub(crate) light: Option<Vec<Disk>>,
    /// Whether to show the graph of all trees.
    pub(crate) tree_space: Option<bool>,
}
