//! The ways of getting disks to their goals, each behind [`Navigator`].
//! This file is the only one that lists them.

mod airborne;
mod direct;
mod hierarchy;
mod navigator;
mod outlook;

use crate::control::Portals;
use crate::geometry::with_width;
use crate::words::Named;
use crate::world::Site;
use airborne::Airborne;
use direct::{Open, Walled};
use hierarchy::Hierarchy;
pub(crate) use navigator::{Change, Log, Navigator, Start, Task};
pub(crate) use outlook::{Outlook, Phase, Plan, Tone};

/// In sizes a second, for a strategy that needs a speed where the task has no limit.
pub(crate) const USUAL_SPEED: f64 = 5.0;

/// How the disks get to their goals. In open space each of these arrives, with no collision.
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
    /// It alone works among walls and fixed disks. There nothing collides, but it may not arrive.
    Direct,
}

impl Named for Strategy {
    const KIND: &'static str = "strategy";
    const ALL: &'static [Self] = &[Self::Paper, Self::Compact, Self::Direct];
}

impl std::fmt::Display for Strategy {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(&self.name())
    }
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
    /// Whether it needs a world with no wall and no fixed disk.
    pub(crate) needs_open_space: bool,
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
            needs_open_space: true,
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
                needs_open_space: false,
                since_version: 2,
            },
        }
    }

    /// This one if it can work on a site, or else the one that can.
    pub(crate) fn suited_to(self, site: &Site) -> Self {
        if self.profile().needs_open_space && !site.is_open() { Self::Direct } else { self }
    }

    /// The limit that it keeps to, for a task's limit and disks of some size.
    pub(crate) fn speed_limit(self, given: Option<f64>, size: f64) -> Option<f64> {
        given.or((!self.profile().follows_field).then_some(USUAL_SPEED * size))
    }

    /// It must be suited to the task's world.
    pub(crate) fn start(self, task: &Task, start: Start<'_>, log: &mut Log) -> Box<dyn Navigator> {
        if task.world.site.floor.is_some() || task.disks.0.downwash != 1.0 {
            return Box::new(Airborne::new(self, task, start, log));
        }
        self.start_round(task, start, log)
    }

    /// For round bodies. It need not keep to a floor.
    fn start_round(self, task: &Task, start: Start<'_>, log: &mut Log) -> Box<dyn Navigator> {
        with_width!(start.x.dimension(), D => match self {
            Self::Paper => Box::new(Hierarchy::<D>::new(Portals::Paper, task, start, log)),
            Self::Compact => Box::new(Hierarchy::<D>::new(Portals::Compact, task, start, log)),
            Self::Direct if task.world.site.is_open() => Box::new(Open::<D>::new(task, start, log)),
            Self::Direct => Box::new(Walled::<D>::new(task, start)),
        })
    }
}
