//! Direct: the disks head for their goals and give way locally, go straight home once nothing is
//! in the way, and follow the hierarchy if they stop making progress. See docs/direct.md.

mod among_walls;
mod goal_dilation;
mod open_space;
mod safety_filter;
mod steering;
mod straight;
mod wall_constraints;

use super::{Phase, PhaseKind};
pub(super) use among_walls::DirectAmongWalls;
pub(super) use open_space::DirectInOpenSpace;

pub(super) const GUIDE: &[(&str, &str)] = &[
    (
        "Under Direct,",
        "each disk heads for its goal and gives way to its neighbours. Once nothing is in the way, all go straight home. The tree only follows them.",
    ),
    (
        "Among walls,",
        "each follows its own way round them. Nothing collides, but some may get stuck for good.",
    ),
    (
        "In open space,",
        "if they get stuck, the hierarchy takes over, and that always arrives. It works like this:",
    ),
];

static STEERING: Phase =
    Phase { name: "steer locally", sentence: "The disks steer locally", kind: PhaseKind::Steering };
static MAKING_ROOM: Phase = Phase {
    name: "make room",
    sentence: "The disks steer locally, and spread out to make room",
    kind: PhaseKind::Recovering,
};
static STRAIGHT: Phase = Phase {
    name: "go straight home",
    sentence: "Nothing is in the way: the disks go straight home",
    kind: PhaseKind::Straight,
};
static HIERARCHY: Phase = Phase {
    name: "follow the hierarchy",
    sentence: "The disks follow the hierarchy",
    kind: PhaseKind::Planned,
};
