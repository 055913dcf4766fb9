//! The Direct strategy. Each disk heads for its goal and avoids its neighbours locally. Once all
//! straight paths are clear, the disks follow them. In open space, the paper's hierarchical
//! controller takes over if progress stops. See docs/direct.md.

mod among_walls;
mod deadlock;
mod goal_dilation;
mod open_space;
mod safety_filter;
mod steering;
mod wall_constraints;

use super::{Phase, PhaseKind};
pub(super) use among_walls::DirectAmongWalls;
pub(super) use open_space::DirectInOpenSpace;

pub(super) const GUIDE: &[(&str, &str)] = &[
    (
        "Under Direct,",
        "each disk heads for its goal and avoids its neighbours. Once nothing is in the way, all go straight to their goals. The tree only follows them.",
    ),
    (
        "Among walls,",
        "each follows its own planned path around them. If some block each other, a joint search finds them a plan. Nothing collides.",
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
static SEARCHING: Phase = Phase {
    name: "search for a joint plan",
    sentence: "Deadlock: searching for a joint plan",
    kind: PhaseKind::Recovering,
};
static JOINT_PLAN: Phase = Phase {
    name: "follow a joint plan",
    sentence: "The deadlocked disks follow a joint plan",
    kind: PhaseKind::Planned,
};
static STRAIGHT: Phase = Phase {
    name: "go straight to the goals",
    sentence: "Nothing is in the way: the disks go straight to their goals",
    kind: PhaseKind::Straight,
};
static HIERARCHY: Phase = Phase {
    name: "follow the hierarchy",
    sentence: "The disks follow the hierarchy",
    kind: PhaseKind::Planned,
};
