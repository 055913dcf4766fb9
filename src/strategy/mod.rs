//! The paths of getting disks to their goals, each behind [`Navigator`].
//! This file is the only one that lists them.

mod direct;
mod floor_and_downwash;
mod hierarchy;
mod local;
mod navigator;
mod orca;
mod state;

use direct::{DirectAmongWalls, DirectInOpenSpace};
use floor_and_downwash::FloorAndDownwash;
use hierarchy::Hierarchy;
use orca::Orca;

use crate::control::Portals;
use crate::geometry::with_width;
use crate::wording::Named;
use crate::world::Environment;
pub(crate) use navigator::{Change, Log, Navigator, Start, Task};
pub(crate) use state::{Phase, PhaseKind, Plan, StrategyState};

/// In sizes a second, for a strategy that needs a speed where the task has no limit.
pub(crate) const DEFAULT_SPEED: f64 = 5.0;

/// How the disks get to their goals. In open space all but `Orca` arrive, with no collision.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// The paper's controller: one move at a time, through portals that only push apart.
    Paper,
    /// Many moves at once, through portals that also pull the group together.
    #[default]
    Compact,
    /// Nearly straight paths: the disks give way locally, and follow Compact only if they stop
    /// making progress. With no speed limit, they go at 5 mean radii a second.
    ///
    /// It also works among walls and fixed disks. There nothing collides, but it may not arrive.
    Direct,
    /// ORCA, as a baseline with no guarantee: disks may overlap, and a run may stall. It has
    /// Direct's speed, and needs goal positions and 2 or 3 dimensions, among walls 2.
    Orca,
}

impl Named for Strategy {
    const KIND: &'static str = "strategy";
    const ALL: &'static [Self] = &[Self::Paper, Self::Compact, Self::Direct, Self::Orca];
}

impl std::fmt::Display for Strategy {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(&self.name())
    }
}

/// What decides whether a strategy can take on a run.
#[derive(Clone, Copy)]
pub(crate) struct Requirements<'a> {
    pub(crate) environment: &'a Environment,
    pub(crate) dimension: usize,
    /// Whether the goal is more than a tree.
    pub(crate) has_goal: bool,
}

/// What holds for a strategy in every run.
pub(crate) struct Profile {
    /// One line for those who choose.
    pub(crate) about: &'static str,
    /// Terms and their explanations, which go before the guide to the paper's method.
    pub(crate) guide: &'static [(&'static str, &'static str)],
    /// What a speed limit does to it.
    pub(crate) about_speed: &'static str,
    /// Whether the paper's field moves the disks throughout.
    pub(crate) follows_field: bool,
    /// Whether it keeps the disks apart.
    pub(crate) is_safe: bool,
    /// What to say when it gives up.
    pub(crate) about_stalls: &'static str,
    /// The first version of the scene format that can name it.
    pub(crate) since_version: usize,
}

impl Strategy {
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
                about: "Nearly straight paths, with the same guarantees in open space. Among walls it may not arrive",
                about_speed: "Holds for each disk alone. Without one, they go at 5 mean radii a second",
                guide: direct::GUIDE,
                follows_field: false,
                is_safe: true,
                about_stalls: "Among walls, arrival is not guaranteed",
                since_version: 2,
            },
            Self::Orca => Profile {
                about: "The usual local method, as a baseline. Disks may overlap, and a run may stall",
                guide: orca::GUIDE,
                is_safe: false,
                about_stalls: "ORCA does not guarantee arrival",
                ..Self::Direct.profile()
            },
        }
    }

    /// Why it cannot take something on, if it cannot. The reason follows its name.
    pub(crate) fn unsupported_reason(
        self,
        Requirements { environment, dimension, has_goal }: Requirements<'_>,
    ) -> Option<&'static str> {
        match self {
            Self::Paper | Self::Compact if !environment.is_open() => {
                Some("needs open space, with no arena, obstacle, map or fixed disk")
            }
            Self::Orca if dimension > 3 => Some("needs 2 or 3 dimensions"),
            Self::Orca if dimension == 3 && environment.has_walls() => {
                Some("can keep to walls only in 2 dimensions")
            }
            Self::Orca if !has_goal => Some("needs a goal for each disk, not only a tree"),
            _ => None,
        }
    }

    /// This one if it can take something on, or else the one that always can.
    pub(crate) fn suited_to(self, requirements: Requirements<'_>) -> Self {
        self.unsupported_reason(requirements).map_or(self, |_| Self::Direct)
    }

    /// The limit that it keeps to, for a task's limit and disks of some size.
    pub(crate) fn speed_limit(self, given: Option<f64>, size: f64) -> Option<f64> {
        given.or((!self.profile().follows_field).then_some(DEFAULT_SPEED * size))
    }

    /// A warning if, with no speed limit given, some of these would keep to one and others not.
    pub(crate) fn speed_warning(all: &[Self]) -> Option<&'static str> {
        let differ = all
            .windows(2)
            .any(|pair| pair[0].speed_limit(None, 1.0) != pair[1].speed_limit(None, 1.0));
        differ.then_some("Set a speed limit to compare times: without one, only Direct and Orca have a top speed.")
    }

    /// It must be suited to the task's world.
    pub(crate) fn start(self, task: &Task, start: Start<'_>, log: &mut Log) -> Box<dyn Navigator> {
        if task.world.environment.floor.is_some() || task.disks.0.downwash != 1.0 {
            return Box::new(FloorAndDownwash::new(self, task, start, log));
        }
        self.start_round(task, start, log)
    }

    /// For round bodies. It need not keep to a floor.
    fn start_round(self, task: &Task, start: Start<'_>, log: &mut Log) -> Box<dyn Navigator> {
        with_width!(start.x.dimension(), D => match self {
            Self::Paper => Box::new(Hierarchy::<D>::new(Portals::Paper, task, start, log)),
            Self::Compact => Box::new(Hierarchy::<D>::new(Portals::Compact, task, start, log)),
            Self::Direct if task.world.environment.is_open() => Box::new(DirectInOpenSpace::<D>::new(task, start, log)),
            Self::Direct => Box::new(DirectAmongWalls::<D>::new(task, start)),
            Self::Orca if D == 2 => Box::new(Orca::<2>::new(task, start)),
            Self::Orca => Box::new(Orca::<3>::new(task, start)),
        })
    }
}
