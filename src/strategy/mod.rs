//! The ways of getting disks to their goals, each behind [`Navigator`].
//! This file is the only one that lists them.

mod hierarchy;
mod navigator;
mod outlook;

use crate::control::Portals;
use crate::geometry::with_width;
use crate::words::Named;
use hierarchy::Hierarchy;
pub(crate) use navigator::{Change, Log, Navigator, Start, Task};
pub(crate) use outlook::{Outlook, Plan};

/// How the disks get to their goals. Each of these arrives with no collision.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// The paper's controller: one move at a time, through portals that only push apart.
    Paper,
    /// Many moves at once, through portals that also pull the group together.
    #[default]
    Compact,
}

impl Named for Strategy {
    const KIND: &'static str = "strategy";
    const ALL: &'static [Self] = &[Self::Paper, Self::Compact];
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
    /// What a speed limit does to it.
    pub(crate) about_speed: &'static str,
    /// Whether the paper's field moves the disks throughout.
    pub(crate) follows_field: bool,
}

impl Strategy {
    pub(crate) fn profile(self) -> Profile {
        let hierarchy = |about: &'static str| Profile {
            about,
            about_speed: "Slows the whole group's clock, so the paths stay the same",
            follows_field: true,
        };
        match self {
            Self::Paper => hierarchy("The paper's portals, one move at a time"),
            Self::Compact => {
                hierarchy("Tight portals and several moves at once, with the same guarantees")
            }
        }
    }

    pub(crate) fn start(self, task: &Task, start: Start<'_>, log: &mut Log) -> Box<dyn Navigator> {
        with_width!(start.x.dimension(), D => match self {
            Self::Paper => Box::new(Hierarchy::<D>::new(Portals::Paper, task, start, log)),
            Self::Compact => Box::new(Hierarchy::<D>::new(Portals::Compact, task, start, log)),
        })
    }
}
