//! What a scene file says, before it is checked. Edits are made here.

use std::sync::Arc;

use super::appearance::{CameraMode, Layers, PortalStage, Rgb, ThemeName};
use super::disk_id::DiskId;
use crate::sim::DiskPoints;
use crate::strategy::Strategy;
use crate::tree::{Disk, Tree};
use crate::world::{Arena, Environment, Map, Obstacle};

/// `None` stands for a field that is left out, and so takes its default.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Draft {
    pub(crate) name: String,
    pub(crate) description: String,
    pub(crate) strategy: Option<Strategy>,
    pub(crate) alpha: Option<f64>,
    pub(crate) beta: Option<f64>,
    pub(crate) max_speed: Option<f64>,
    /// Strategies to show beside the scene's own, which may be among them.
    pub(crate) compare: Vec<Strategy>,
    pub(crate) theme: Option<ThemeName>,
    pub(crate) layers: Option<Layers>,
    /// The two axes to show, counted from 0.
    pub(crate) axes: Option<[usize; 2]>,
    pub(crate) arena: Option<Arena>,
    pub(crate) obstacles: Vec<Obstacle>,
    pub(crate) map: Option<Arc<Map>>,
    pub(crate) floor: Option<f64>,
    pub(crate) downwash: Option<f64>,
    /// Whether any disk may take any goal.
    pub(crate) assign: bool,
    pub(crate) disks: Vec<DiskSpec>,
    pub(crate) start_tree: Option<Tree>,
    pub(crate) goal_tree: Option<Tree>,
    pub(crate) events: Vec<Event>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct DiskSpec {
    pub(crate) id: DiskId,
    pub(crate) start: Vec<f64>,
    pub(crate) goal: Option<Vec<f64>>,
    pub(crate) fixed: bool,
    pub(crate) radius: f64,
    pub(crate) label: Option<String>,
    pub(crate) color: Option<Rgb>,
}

impl DiskSpec {
    pub(in crate::scene) const DEFAULT_RADIUS: f64 = 1.0;

    /// A unit disk with its number and colour by default.
    pub(crate) fn new(start: Vec<f64>, goal: Option<Vec<f64>>) -> Self {
        Self {
            id: DiskId::fresh(),
            start,
            goal,
            fixed: false,
            radius: Self::DEFAULT_RADIUS,
            label: None,
            color: None,
        }
    }

    /// Where it is to end: at its goal, or if it is fixed at its start.
    pub(crate) fn effective_goal(&self) -> Option<&[f64]> {
        self.goal.as_deref().or(self.fixed.then_some(&self.start))
    }
}

/// A point for every disk, or for some.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Points {
    All(Vec<Vec<f64>>),
    Subset(DiskPoints),
}

/// What changes at one moment of a scripted scene.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Event {
    /// In simulated seconds.
    pub(crate) at: f64,
    pub(crate) goals: Option<Points>,
    /// In place of the scene's, for this event's list of goals.
    pub(crate) assign: Option<bool>,
    pub(crate) goal_tree: Option<Tree>,
    pub(crate) positions: Option<Points>,
    pub(crate) strategy: Option<Strategy>,
    pub(crate) alpha: Option<f64>,
    pub(crate) beta: Option<f64>,
    /// `Some(None)` lifts the limit.
    pub(crate) max_speed: Option<Option<f64>>,
    /// Each takes the place of what was there. `Some(None)` takes the arena away.
    pub(crate) arena: Option<Option<Arena>>,
    pub(crate) obstacles: Option<Vec<Obstacle>>,
    pub(crate) fixed: Option<Vec<Disk>>,
    pub(crate) directive: ViewDirective,
}

impl Event {
    pub(in crate::scene) fn changes_environment(&self) -> bool {
        self.arena.is_some() || self.obstacles.is_some() || self.fixed.is_some()
    }
}

impl Draft {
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

    /// What a disk is called everywhere: its label, or else its number.
    pub(crate) fn label(&self, disk: usize) -> String {
        let label = self.disks[disk].label.clone().filter(|label| !label.is_empty());
        label.unwrap_or_else(|| (disk + 1).to_string())
    }
}

/// One event's part. Each value holds until a later event gives another.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ViewDirective {
    /// An empty one clears the one before.
    pub(crate) caption: Option<String>,
    pub(crate) camera: Option<CameraMode>,
    pub(crate) layers: Option<Layers>,
    /// `Some(None)` closes the inspector.
    pub(crate) inspect: Option<Option<PortalStage>>,
    pub(crate) light: Option<Vec<Disk>>,
    pub(crate) tree_space: Option<bool>,
}
