//! The navigation strategies. Each implements [`Navigator`], and only this file lists them.

mod direct;
mod drive;
mod floor_and_downwash;
mod hierarchy;
mod joint;
mod local;
mod navigator;
mod orca;
mod recorded;
mod state;

use direct::{DirectAmongWalls, DirectInOpenSpace};
use floor_and_downwash::FloorAndDownwash;
use hierarchy::Hierarchy;
use orca::Orca;
use recorded::Recorded;

use crate::control::Portals;
use crate::geometry::with_width;
use crate::wording::Named;
use crate::world::Environment;
pub use drive::Drive;
pub(crate) use drive::{Guide, PRESETS, Poses, Preset, Rest, Robots, robots, wrapped};
pub use joint::NoPlan;
pub(crate) use navigator::{Change, Log, Navigator, Start, Task, Waypoint};
pub(crate) use recorded::{PlacedPaths, RecordedPath, RecordedPaths, Units};
pub(crate) use state::{DeadlockStage, DeadlockState, Phase, PhaseKind, Plan, StrategyState};

/// The speed limit of Direct and Orca when the task sets none, in mean radii per second.
pub(crate) const DEFAULT_SPEED: f64 = 5.0;

/// How the disks get to their goals. In open space all but `Orca` and `Recorded` arrive, with no collision.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// The paper's controller: one move at a time, through portals that only push apart.
    Paper,
    /// Many moves at once, through portals that also pull the group together.
    #[default]
    Compact,
    /// Nearly straight paths: the disks avoid each other locally, and fall back on Compact only if
    /// they stop making progress. With no speed limit, they move at 5 mean radii per second.
    ///
    /// It also works among walls and fixed disks. There nothing collides, and a joint search
    /// resolves deadlocks. If that finds no plan, the run says so: see [`NoPlan`].
    Direct,
    /// ORCA (optimal reciprocal collision avoidance), a baseline with no guarantee: disks may
    /// overlap, and a run may stall. Its speed limit is Direct's. It needs goal positions, and
    /// works in 2D, or in 3D without walls.
    Orca,
    /// Plays the scene's recorded paths, whatever they do: see
    /// [`Scene::load_with_paths`](crate::Scene::load_with_paths).
    /// It can only be chosen at time 0.
    Recorded,
}

impl Named for Strategy {
    const KIND: &'static str = "strategy";
    const ALL: &'static [Self] =
        &[Self::Paper, Self::Compact, Self::Direct, Self::Orca, Self::Recorded];
}

impl std::fmt::Display for Strategy {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(&self.name())
    }
}

/// The properties of a run that decide which strategies support it.
#[derive(Clone, Copy)]
pub(crate) struct Requirements<'a> {
    pub(crate) environment: &'a Environment,
    pub(crate) dimension: usize,
    /// Whether there are goal positions, and not only a goal tree.
    pub(crate) has_goal: bool,
    /// Whether there are recorded paths to play.
    pub(crate) has_paths: bool,
}

/// A strategy's fixed properties, and the text that describes it in the window.
pub(crate) struct Profile {
    /// A one-line description, shown beside the choice of strategy.
    pub(crate) about: &'static str,
    /// Entries for the help window, as (term, explanation). They precede the paper's method.
    pub(crate) guide: &'static [(&'static str, &'static str)],
    /// How it obeys a speed limit.
    pub(crate) about_speed: &'static str,
    /// Whether the paper's vector field moves the disks for the whole run.
    pub(crate) follows_field: bool,
    /// Whether it guarantees that no disks overlap.
    pub(crate) is_safe: bool,
    /// The explanation shown when it gives up, unless it has a more exact one.
    pub(crate) about_stalls: &'static str,
    /// The first version of the scene format that can name it.
    pub(crate) since_version: usize,
}

impl Strategy {
    /// The strategies to offer: `Recorded` only if there are paths.
    pub(crate) fn offered(has_paths: bool) -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(move |&strategy| has_paths || strategy != Self::Recorded)
    }

    pub(crate) fn profile(self) -> Profile {
        let hierarchy = |about: &'static str| Profile {
            about,
            about_speed: "Slows the whole group's clock, so the paths stay the same",
            guide: &[],
            follows_field: true,
            is_safe: true,
            about_stalls: "This should not happen",
            since_version: 1,
        };
        match self {
            Self::Paper => hierarchy("The paper's portals, one move at a time"),
            Self::Compact => {
                hierarchy("Tight portals and several moves at once, with the same guarantees")
            }
            Self::Direct => Profile {
                about: "Nearly straight paths, with the same guarantees in open space. Among walls, a joint search resolves deadlocks",
                about_speed: "Applies to each disk separately. The default is 5 mean radii per second",
                guide: direct::GUIDE,
                follows_field: false,
                is_safe: true,
                about_stalls: "The disks are heaped too densely to steer",
                since_version: 2,
            },
            Self::Orca => Profile {
                about: "The standard local method, as a baseline. Disks may overlap, and a run may stall",
                guide: orca::GUIDE,
                is_safe: false,
                about_stalls: "ORCA does not guarantee arrival",
                ..Self::Direct.profile()
            },
            Self::Recorded => Profile {
                about: "The paths from a file, checked for collisions",
                about_speed: "A step of a plan on a grid takes one cell at this speed",
                guide: recorded::GUIDE,
                about_stalls: "Their recorded paths end elsewhere",
                since_version: 3,
                ..Self::Orca.profile()
            },
        }
    }

    /// Why the strategy does not support a run, as a phrase to follow its name. `None` if it does.
    pub(crate) fn unsupported_reason(
        self,
        Requirements { environment, dimension, has_goal, has_paths }: Requirements<'_>,
    ) -> Option<&'static str> {
        match self {
            Self::Paper | Self::Compact if !environment.is_open() => {
                Some("needs open space, with no arena, obstacle, map or fixed disk")
            }
            Self::Orca if dimension > 3 => Some("needs 2 or 3 dimensions"),
            Self::Orca if dimension == 3 && environment.has_walls() => {
                Some("supports walls only in 2 dimensions")
            }
            Self::Orca if !has_goal => Some("needs a goal for each disk, not only a tree"),
            Self::Recorded if !has_paths => {
                Some("needs a file of `paths`, and must start at time 0")
            }
            _ => None,
        }
    }

    /// This strategy if it supports the run, or else Direct, which supports every run.
    pub(crate) fn suited_to(self, requirements: Requirements<'_>) -> Self {
        self.unsupported_reason(requirements).map_or(self, |_| Self::Direct)
    }

    /// The speed limit in effect, given the task's limit and the disks' mean radius.
    pub(crate) fn speed_limit(self, given: Option<f64>, mean_radius: f64) -> Option<f64> {
        given.or((!self.profile().follows_field).then_some(DEFAULT_SPEED * mean_radius))
    }

    /// A warning if these strategies' times are not comparable without a speed limit, because only
    /// some of them have a default one.
    pub(crate) fn speed_warning(all: &[Self]) -> Option<&'static str> {
        let differ = all
            .windows(2)
            .any(|pair| pair[0].speed_limit(None, 1.0) != pair[1].speed_limit(None, 1.0));
        differ.then_some("Set a speed limit to compare times: without one, only Direct and Orca have a top speed.")
    }

    /// Starts the strategy, which must support the task.
    pub(crate) fn start(self, task: &Task, start: Start<'_>, log: &mut Log) -> Box<dyn Navigator> {
        let is_spherical = task.world.environment.floor.is_none() && task.disks.0.downwash == 1.0;
        if !is_spherical && self != Self::Recorded {
            return Box::new(FloorAndDownwash::new(self, task, start, log));
        }
        self.start_spherical(task, start, log)
    }

    /// Starts the strategy for spherical bodies, ignoring any floor.
    fn start_spherical(self, task: &Task, start: Start<'_>, log: &mut Log) -> Box<dyn Navigator> {
        with_width!(start.x.dimension(), D => match self {
            Self::Recorded if let Some(paths) = &task.paths => Box::new(Recorded::<D>::new(paths.clone(), start)),
            Self::Paper => Box::new(Hierarchy::<D>::new(Portals::Paper, task, start, log)),
            Self::Compact => Box::new(Hierarchy::<D>::new(Portals::Compact, task, start, log)),
            Self::Direct | Self::Recorded if task.world.environment.is_open() => Box::new(DirectInOpenSpace::<D>::new(task, start, log)),
            Self::Direct | Self::Recorded => Box::new(DirectAmongWalls::<D>::new(task, start)),
            Self::Orca if D == 2 => Box::new(Orca::<2>::new(task, start)),
            Self::Orca => Box::new(Orca::<3>::new(task, start)),
        })
    }
}
