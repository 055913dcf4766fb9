//! Direct: the disks head for their goals and give way locally, go straight home once nothing is
//! in the way, and follow the hierarchy if they stop making progress. See docs/direct.md.

mod guard;
mod live_tree;
mod neighbours;
mod patience;
mod room;
mod steering;
mod straight;

use super::hierarchy::Hierarchy;
use super::{Change, Log, Navigator, Outlook, Phase, Start, Task, Tone};
use crate::clock::TICK;
use crate::control::{Portals, Switch};
use crate::geometry::{Boxes, Configuration, Group, Vector, VectorExt};
use crate::tree::{Disk, Tree};
use live_tree::LiveTree;
use neighbours::{NEAR, Neighbours};
use patience::Patience;
use room::Room;
use steering::{Places, Steering};
use straight::{Blocked, Straight};

/// In sizes a second, where the task has no limit.
const USUAL_SPEED: f64 = 5.0;
/// The longest step while steering, in sizes, so that near pairs are all that can touch in a tick.
const LONGEST_STRIDE: f64 = 0.5;

pub(super) const GUIDE: &[(&str, &str)] = &[
    (
        "Under Direct,",
        "each disk heads for its goal and gives way to its neighbours. Once nothing is in the way, all go straight home. The tree only follows them.",
    ),
    (
        "If they get stuck,",
        "the hierarchy takes over, and that always arrives. It works like this:",
    ),
];

static STEERING: Phase =
    Phase { name: "steer locally", sentence: "The disks steer locally", tone: Tone::Steering };
static MAKING_ROOM: Phase = Phase {
    name: "make room",
    sentence: "The disks steer locally, and spread out to make room",
    tone: Tone::Parting,
};
static STRAIGHT: Phase = Phase {
    name: "go straight home",
    sentence: "Nothing is in the way: the disks go straight home",
    tone: Tone::Straight,
};
static HIERARCHY: Phase = Phase {
    name: "follow the hierarchy",
    sentence: "The disks follow the hierarchy",
    tone: Tone::Planned,
};

fn speed(task: &Task) -> f64 {
    task.max_speed.unwrap_or(USUAL_SPEED * task.disks.0.size)
}

/// All that steering remembers from tick to tick.
#[derive(Clone, Default)]
struct Local<const D: usize> {
    neighbours: Neighbours<D>,
    steering: Steering<D>,
    room: Room<D>,
    patience: Patience,
}

/// Between changes from outside, a run only ever goes down this list.
#[derive(Clone)]
enum Stage<const D: usize> {
    Local(Box<Local<D>>),
    Hierarchy(Box<Hierarchy<D>>),
    Straight(Straight<D>),
}

#[derive(Clone)]
pub(super) struct Direct<const D: usize> {
    stage: Stage<D>,
    /// The task with its speed limit filled in.
    task: Task,
    x: Vec<Vector<D>>,
    next: Vec<Vector<D>>,
    /// Empty if the goal is only a tree.
    goal: Vec<Vector<D>>,
    goal_tree: Tree,
    /// While the hierarchy leads, its own tree is the one that counts.
    live: LiveTree<D>,
    blocked: Blocked,
    boxes: Boxes<D>,
}

impl<const D: usize> Direct<D> {
    pub(super) fn new(task: &Task, start: Start<'_>, log: &mut Log) -> Self {
        let mut direct = Self {
            stage: Stage::Local(Box::default()),
            task: task.clone(),
            x: start.x.padded(),
            next: start.x.padded(),
            goal: Vec::new(),
            goal_tree: start.goal_tree.clone(),
            live: LiveTree::new(start.tree),
            blocked: Blocked::default(),
            boxes: Boxes::default(),
        };
        direct.adapt(Change::Goal(start.goal_tree), task, start.x, log);
        direct
    }

    /// How far a disk may go in a tick.
    fn stride(&self) -> f64 {
        self.task.max_speed.unwrap_or_default() * TICK
    }

    fn set_stage(&mut self, stage: Stage<D>) {
        if let Stage::Hierarchy(hierarchy) = std::mem::replace(&mut self.stage, stage) {
            self.live.tree = hierarchy.outlook().tree.clone();
        }
    }

    fn follow_hierarchy(&mut self, x: &Configuration, log: &mut Log) {
        let start = Start { x, tree: self.live.tree.clone(), goal_tree: self.goal_tree.clone() };
        let hierarchy = Hierarchy::new(Portals::Compact, &self.task, start, log);
        self.stage = Stage::Hierarchy(Box::new(hierarchy));
    }

    fn go_straight_if_clear(&mut self) {
        let near = match &self.stage {
            _ if self.goal.is_empty() => return,
            Stage::Straight(_) => return,
            Stage::Local(local) => &local.neighbours.pairs[..],
            Stage::Hierarchy(_) => &[],
        };
        let likely = near.iter().map(|pair| pair.disks);
        if !self.blocked.any(&self.task.disks.0, [&self.x, &self.goal], likely) {
            self.set_stage(Stage::Straight(Straight::new(&self.x, &self.goal)));
        }
    }

    /// Writes `next`. Returns whether steering can go on.
    fn steer(&mut self) -> bool {
        let (group, stride) = (&self.task.disks.0, self.stride());
        let stride = stride.min(LONGEST_STRIDE * group.size);
        let Stage::Local(local) = &mut self.stage else { return false };
        let Local { neighbours, steering, room, patience } = &mut **local;
        if patience.is_spent([&self.x, &self.goal], group.size, stride)
            || !neighbours.update(group, &self.live.tree, &self.x, &mut self.boxes)
        {
            return false;
        }
        let places = Places { x: &self.x, targets: room.targets(&self.goal), goal: &self.goal };
        let made = steering.step(group, places, &mut neighbours.pairs, stride, &mut self.next);
        room.update(group, [&self.next, &self.goal], stride / group.size, made);
        true
    }

    /// The smaller of `least` and the smallest gap on the way from `x` to `next`.
    fn least_gap(&mut self, mut least: f64) -> f64 {
        let (Group { radii, size, .. }, x, next) = (&self.task.disks.0, &self.x, &self.next);
        let gap = |[a, b]: [Disk; 2]| {
            (x[a] - x[b]).closest_approach(next[a] - next[b]) - radii[a] - radii[b]
        };
        match &self.stage {
            Stage::Local(local) if least < (NEAR - 2.0 * LONGEST_STRIDE) * size => {
                let reach = least + 2.0 * self.stride().min(LONGEST_STRIDE * size);
                for pair @ [a, b] in local.neighbours.pairs.iter().map(|pair| pair.disks) {
                    if (x[a] - x[b]).norm_squared() < (radii[a] + radii[b] + reach).powi(2) {
                        least = least.min(gap(pair));
                    }
                }
            }
            _ => {
                self.boxes.fit(&self.live.tree, radii, [x, next]);
                self.boxes.near_pairs(&self.live.tree, least.max(0.0), |pair| {
                    least = least.min(gap(pair));
                    Some(least.max(0.0))
                });
            }
        }
        least
    }
}

impl<const D: usize> Navigator for Direct<D> {
    fn step(&mut self, task: &Task, x: &mut Configuration, log: &mut Log) {
        self.task.max_speed = Some(speed(task));
        if matches!(self.stage, Stage::Local(_)) && !self.steer() {
            log.fallbacks += 1;
            self.follow_hierarchy(x, log);
        }
        let (size, stride) = (self.task.disks.0.size, self.stride());
        if let Stage::Hierarchy(hierarchy) = &mut self.stage {
            hierarchy.step(&self.task, x, log);
            self.x.iter_mut().zip(x.points()).for_each(|(x, point)| *x = Vector::padded(point));
        } else {
            if let Stage::Straight(straight) = &mut self.stage {
                straight.step(size, stride, &self.goal, &mut self.next);
            }
            log.least_gap = self.least_gap(log.least_gap);
            std::mem::swap(&mut self.x, &mut self.next);
            self.live.follow(&self.task.disks.0, &self.x, log);
            x.assign(&self.x);
        }
        self.go_straight_if_clear();
    }

    fn outlook(&self) -> Outlook<'_> {
        let (phase, holding) = match &self.stage {
            Stage::Hierarchy(hierarchy) => {
                return Outlook { phase: Some(&HIERARCHY), ..hierarchy.outlook() };
            }
            Stage::Local(local) => (
                if local.room.is_open() { &MAKING_ROOM } else { &STEERING },
                &local.steering.holding[..],
            ),
            Stage::Straight(_) => (&STRAIGHT, &[][..]),
        };
        Outlook {
            tree: &self.live.tree,
            goal_tree: &self.goal_tree,
            plan: None,
            phase: Some(phase),
            holding,
            stalled: false,
        }
    }

    fn adapt(&mut self, change: Change, task: &Task, x: &Configuration, log: &mut Log) {
        self.task = Task { max_speed: Some(speed(task)), ..task.clone() };
        if matches!(change, Change::Settings) {
            if let Stage::Hierarchy(hierarchy) = &mut self.stage {
                hierarchy.adapt(change, &self.task, x, log);
            }
            return;
        }
        match &mut self.stage {
            Stage::Local(local) => (local.room, local.patience) = Default::default(),
            _ => self.set_stage(Stage::Local(Box::default())),
        }
        match change {
            Change::Goal(tree) => self.goal_tree = tree,
            Change::Positions(tree) if tree != self.live.tree => {
                log.switch(Switch::Jump(tree.clone()));
                self.live.tree = tree;
            }
            _ => {}
        }
        self.x = x.padded();
        self.goal = task.goal.as_ref().map_or(Vec::new(), Configuration::padded);
        // A goal that is only a tree has no place to head for.
        if self.goal.is_empty() {
            self.follow_hierarchy(x, log)
        } else {
            self.go_straight_if_clear()
        }
    }

    fn boxed_clone(&self) -> Box<dyn Navigator> {
        Box::new(self.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Scene;

    #[test]
    fn the_hierarchy_can_take_over_at_any_tick_of_steering() {
        let scene = Scene::built_in("crossing").unwrap();
        let (problem, [tree, goal_tree]) = (scene.problem(), scene.problem().trees());
        let task = Task {
            disks: problem.disks.clone(),
            goal: problem.goal.clone(),
            max_speed: Some(20.0),
        };
        let (mut x, mut log) = (problem.start.clone(), Log::new(f64::INFINITY));
        let mut direct = Direct::<2>::new(&task, Start { x: &x, tree, goal_tree }, &mut log);
        for _ in 0..6 {
            (0..20).for_each(|_| direct.step(&task, &mut x, &mut log));
            let (mut direct, mut x, mut log) = (direct.clone(), x.clone(), log.clone());
            let Stage::Local(local) = &mut direct.stage else { panic!("steering has ended") };
            local.patience.is_spent([&direct.x, &direct.goal], 1.0, 1e9);
            let mut phases = vec![&STEERING];
            while x.distances(task.goal.as_ref().unwrap()).any(|distance| distance > 0.01) {
                direct.step(&task, &mut x, &mut log);
                assert_eq!(task.disks.check_support(direct.outlook().tree, &x), Ok(()));
                phases.extend(direct.outlook().phase);
            }
            phases.dedup();
            assert_eq!(phases, [&STEERING, &HIERARCHY, &STRAIGHT]);
            assert!(log.fallbacks == 1 && log.least_gap > 0.0);
        }
    }
}
