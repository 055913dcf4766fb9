//! The tools that draw walls, and their settings.

use crate::picture::canvas::scale::round_length;
use crate::sim::Simulation;
use crate::world::{Environment, Vector2, WorldPart};

/// What a drag or click on the canvas draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::app) enum DrawTool {
    Segment,
    Box,
    Circle,
    Polygon,
    Arena,
    /// Blocks cells of the map.
    Paint,
    /// Frees cells of the map.
    Erase,
}

impl DrawTool {
    /// Tells the user how to use the tool.
    pub(in crate::app) fn hint(self) -> &'static str {
        match self {
            Self::Segment => "Click from point to point, or drag.",
            Self::Box => "Drag from one corner of a box to the other.",
            Self::Circle => "Drag from a circle's centre to its edge.",
            Self::Polygon => "Click each corner, then the first one again.",
            Self::Arena => "Drag a box around all disks and goals.",
            Self::Paint => "Drag over cells to block them.",
            Self::Erase => "Drag over cells to free them.",
        }
    }

    pub(in crate::app) fn edits_cells(self) -> bool {
        matches!(self, Self::Paint | Self::Erase)
    }

    /// The part of the world that the tool's next shape becomes.
    pub(in crate::app) fn part(self, environment: &Environment) -> WorldPart {
        match self {
            Self::Arena => WorldPart::Arena,
            Self::Paint | Self::Erase => WorldPart::Map,
            _ => WorldPart::Obstacle(environment.obstacles.len()),
        }
    }
}

/// The active drawing tool, what it has drawn so far, and the tools' settings.
#[derive(bevy::prelude::Resource, Clone, Debug, Default)]
pub(in crate::app) struct WallSketch {
    pub(in crate::app) tool: Option<DrawTool>,
    /// The points clicked so far, of a polygon or a chain of segments.
    pub(in crate::app) corners: Vec<Vector2>,
    /// Whether the key that turns snapping off is down.
    pub(in crate::app) is_snapping_off: bool,
    pub(in crate::app) settings: ToolSettings,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::app) struct ToolSettings {
    /// The thickness of new segments.
    pub(in crate::app) thickness: f64,
    /// The cell size for a new map, if the user has typed one.
    pub(in crate::app) cell: Option<f64>,
    /// The side of the square that paints and erases, in cells.
    pub(in crate::app) brush: u8,
}

impl Default for ToolSettings {
    fn default() -> Self {
        Self { thickness: 0.0, cell: None, brush: 1 }
    }
}

impl ToolSettings {
    /// The cell size for a new map. By default it is that of the current map, or else a round
    /// length that is about a disk's diameter.
    pub(in crate::app) fn cell(&self, run: &Simulation) -> f64 {
        let current = run.world().environment.map.as_ref().map(|map| map.cell);
        self.cell.or(current).unwrap_or_else(|| round_length(2.0 * run.disks().0.mean_radius))
    }
}
