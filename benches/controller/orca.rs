//! ORCA from the dodgy_2d crate, for unit disks: speed 5, horizon 1 s, no noise and no padding.

use std::borrow::Cow;

use dodgy_2d::{Agent, AvoidanceOptions, Vec2};

use crate::layouts::Points;

const SPEED: f32 = 5.0;
const OPTIONS: AvoidanceOptions =
    AvoidanceOptions { obstacle_margin: 0.0, time_horizon: 1.0, obstacle_time_horizon: 1.0 };
/// Each agent heeds its 10 nearest within this range, as RVO2's examples do. The range is what one
/// agent covers within the horizon, plus two radii.
const RANGE: f32 = SPEED * OPTIONS.time_horizon + 2.0;
const NEIGHBOURS: usize = 10;

pub struct Orca {
    agents: Vec<Agent>,
    goals: Vec<Vec2>,
    /// A square grid of cells one range wide, which wraps around. Its buffers are kept.
    cells: Vec<Vec<usize>>,
    side: i32,
    velocities: Vec<Vec2>,
    pub travel: f64,
}

impl Orca {
    pub fn new(start: &Points, goal: &Points) -> Self {
        let vector = |point: &Vec<f64>| Vec2::new(point[0] as f32, point[1] as f32);
        let agent = |position: Vec2| Agent {
            position,
            velocity: Vec2::ZERO,
            radius: 1.0,
            avoidance_responsibility: 1.0,
        };
        let side = ((start.len() as f64).sqrt() as i32).max(3);
        Self {
            agents: start.iter().map(vector).map(agent).collect(),
            goals: goal.iter().map(vector).collect(),
            cells: vec![Vec::new(); (side * side) as usize],
            side,
            velocities: Vec::new(),
            travel: 0.0,
        }
    }

    fn cell(&self, position: Vec2, [dx, dy]: [i32; 2]) -> usize {
        let cell = (position / RANGE).floor().as_ivec2();
        ((cell.y + dy).rem_euclid(self.side) * self.side + (cell.x + dx).rem_euclid(self.side))
            as usize
    }

    pub fn step(&mut self) {
        let tick = hiernav::TICK as f32;
        self.cells.iter_mut().for_each(Vec::clear);
        for index in 0..self.agents.len() {
            let cell = self.cell(self.agents[index].position, [0, 0]);
            self.cells[cell].push(index);
        }
        self.velocities.clear();
        let mut near: Vec<(f32, usize)> = Vec::with_capacity(64);
        let mut neighbours: Vec<Cow<'_, Agent>> = Vec::with_capacity(NEIGHBOURS);
        for (index, agent) in self.agents.iter().enumerate() {
            near.clear();
            for around in 0..9 {
                for &other in
                    &self.cells[self.cell(agent.position, [around % 3 - 1, around / 3 - 1])]
                {
                    let squared = agent.position.distance_squared(self.agents[other].position);
                    if other != index && squared < RANGE * RANGE {
                        near.push((squared, other));
                    }
                }
            }
            if near.len() > NEIGHBOURS {
                near.select_nth_unstable_by(NEIGHBOURS, |a, b| a.0.total_cmp(&b.0));
                near.truncate(NEIGHBOURS);
            }
            neighbours.clear();
            neighbours.extend(near.iter().map(|&(_, other)| Cow::Borrowed(&self.agents[other])));
            let wanted = ((self.goals[index] - agent.position) / tick).clamp_length_max(SPEED);
            self.velocities.push(agent.compute_avoiding_velocity(
                &neighbours,
                &[],
                wanted,
                SPEED,
                tick,
                &OPTIONS,
            ));
        }
        for (agent, &velocity) in self.agents.iter_mut().zip(&self.velocities) {
            agent.velocity = velocity;
            agent.position += velocity * tick;
            self.travel += f64::from(velocity.length() * tick);
        }
    }

    pub fn arrived(&self) -> bool {
        self.agents
            .iter()
            .zip(&self.goals)
            .all(|(agent, &goal)| agent.position.distance(goal) <= 0.01)
    }

    /// The deepest overlap of two disks now, or 0.
    pub fn overlap(&self) -> f64 {
        let pairs = self
            .agents
            .iter()
            .enumerate()
            .flat_map(|(k, a)| self.agents[..k].iter().map(move |b| (a, b)));
        let nearest =
            pairs.map(|(a, b)| a.position.distance_squared(b.position)).fold(4.0, f32::min);
        f64::from(2.0 - nearest.sqrt())
    }
}
