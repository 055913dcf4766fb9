//! Multi-agent path finding on a graph with LaCAM, a depth-first search over joint positions.
//!
//! [`Pibt`] proposes each next state. When the search comes back to a state, it forces more and more
//! robots to given vertices, so that in time it tries every successor. The method is from Okumura,
//! "LaCAM: Search-Based Algorithm for Quick Multi-Agent Pathfinding", AAAI 2023.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::job::WorkMeter;
use super::pibt::{Instance, NONE, Pibt};
use super::roadmap::Roadmap;
use crate::random::Random;

/// The most entries in the distance tables, at two bytes each.
const MAX_DISTANCES: usize = 60_000_000;
/// The budget of all attempts together, in states times robots.
const BUDGET: usize = 3_000_000;
/// The search starts afresh with other random numbers this often, and the quickest plan is kept.
const ATTEMPTS: u64 = 12;

/// A robot goes from a vertex to a neighbouring one.
#[derive(Clone, Copy)]
pub(super) struct Hop {
    pub(super) robot: u32,
    pub(super) from: u32,
    pub(super) to: u32,
}

struct Node {
    state: Arc<[u32]>,
    parent: Option<usize>,
    /// Per robot: the steps since it was last at its goal, which is its priority.
    waiting: Vec<u16>,
    /// How many successors have been tried.
    tried: usize,
}

/// Hops for one robot at a time that take the robots from `starts` to `goals`.
pub(super) async fn solve(
    roadmap: &Roadmap,
    [starts, goals]: [&[usize]; 2],
    meter: &WorkMeter,
) -> Option<Vec<Hop>> {
    (starts.len() * roadmap.vertices.len() <= MAX_DISTANCES).then_some(())?;
    let neighbours = Vec::from_iter(
        roadmap.edges.iter().map(|edges| edges.iter().map(|edge| edge.to as u32).collect()),
    );
    let [starts, goals] =
        [starts, goals].map(|all| Vec::from_iter(all.iter().map(|&vertex| vertex as u32)));
    let mut distances = Vec::new();
    for &goal in &goals {
        distances.push(distances_to(&neighbours, goal));
        meter.spend(15 * neighbours.len()).await;
    }
    let instance = Instance { neighbours, goals, distances };
    let (mut best, mut budget) = (None::<(u32, Vec<Hop>)>, BUDGET / starts.len().max(30));
    for seed in 0..ATTEMPTS {
        // One attempt can get lost, so it may not use more than half of what is left.
        let (found, used) = attempt(&instance, &starts, Random(seed), budget / 2, meter).await;
        budget -= used;
        if let Some(hops) = found {
            let hops = without_loops(&instance, &starts, hops);
            let duration = duration(&instance, &hops);
            meter.spend(30 * hops.len()).await;
            best = best.filter(|best| best.0 <= duration).or(Some((duration, hops)));
        }
    }
    best.map(|best| best.1)
}

fn distances_to(neighbours: &[Vec<u32>], goal: u32) -> Vec<u16> {
    let (mut distances, mut queue) = (vec![u16::MAX; neighbours.len()], VecDeque::from([goal]));
    distances[goal as usize] = 0;
    while let Some(vertex) = queue.pop_front() {
        for &next in &neighbours[vertex as usize] {
            if distances[next as usize] == u16::MAX {
                distances[next as usize] = (distances[vertex as usize] + 1).min(u16::MAX - 1);
                queue.push_back(next);
            }
        }
    }
    distances
}

/// The forced vertices for a state's successor number `tried`: none at first, then every choice for
/// the first robot, then for the first two, and so on. `None` when all have been tried.
fn forced_vertices(
    instance: &Instance,
    state: &[u32],
    order: &[u32],
    mut tried: usize,
) -> Option<Vec<u32>> {
    let mut forced = Vec::new();
    while tried > 0 {
        let at = state[*order.get(forced.len())? as usize];
        let options = &instance.neighbours[at as usize];
        forced.push(options.get((tried - 1) % (options.len() + 1)).copied().unwrap_or(at));
        tried = (tried - 1) / (options.len() + 1);
    }
    Some(forced)
}

/// One run of the search. Also returns the number of successors that it tried.
async fn attempt(
    instance: &Instance,
    starts: &[u32],
    random: Random,
    budget: usize,
    meter: &WorkMeter,
) -> (Option<Vec<Hop>>, usize) {
    let mut pibt = Pibt::new(instance, random);
    // Among robots that have waited equally long, the one that starts farthest from its goal is first.
    let mut by_distance = Vec::from_iter(0..starts.len() as u32);
    by_distance.sort_by_key(|&robot| {
        Reverse(instance.distances[robot as usize][starts[robot as usize] as usize])
    });
    let mut nodes =
        vec![Node { state: starts.into(), parent: None, waiting: vec![0; starts.len()], tried: 0 }];
    let (mut known, mut stack) = (FxHashMap::from_iter([(nodes[0].state.clone(), 0)]), vec![0]);
    for used in 0..budget {
        let Some(&index) = stack.last() else { return (None, used) };
        let node = &mut nodes[index];
        if *node.state == *instance.goals {
            let mut states = Vec::from_iter(
                std::iter::successors(Some(index), |&index| nodes[index].parent)
                    .map(|index| &*nodes[index].state),
            );
            states.reverse();
            return (Some(one_at_a_time(instance, &states)), used);
        }
        meter.spend(300 + 130 * starts.len()).await;
        let mut order = by_distance.clone();
        order.sort_by_key(|&robot| Reverse(node.waiting[robot as usize]));
        let Some(forced) = forced_vertices(instance, &node.state, &order, node.tried) else {
            stack.pop();
            continue;
        };
        node.tried += 1;
        let Some(next) = pibt.step(&node.state, &order, &forced) else { continue };
        if let Some(&seen) = known.get(next) {
            stack.push(seen);
            continue;
        }
        let waiting = node.waiting.iter().zip(next.iter().zip(&instance.goals));
        let waiting =
            waiting.map(|(steps, (at, goal))| if at == goal { 0 } else { steps.saturating_add(1) });
        let node =
            Node { state: next.into(), parent: Some(index), waiting: waiting.collect(), tried: 0 };
        known.insert(node.state.clone(), nodes.len());
        stack.push(nodes.len());
        nodes.push(node);
    }
    (None, budget)
}

/// Orders the hops of each time step so that every robot's next vertex is free when it moves.
fn one_at_a_time(instance: &Instance, states: &[&[u32]]) -> Vec<Hop> {
    let (mut hops, mut chain) = (Vec::new(), Vec::new());
    // Per vertex: the robot on it that has yet to leave in this step.
    let mut leaving = vec![NONE; instance.neighbours.len()];
    for step in states.windows(2) {
        let hop =
            |robot: u32| Hop { robot, from: step[0][robot as usize], to: step[1][robot as usize] };
        let moving = || (0..step[0].len() as u32).map(hop).filter(|hop| hop.from != hop.to);
        moving().for_each(|hop| leaving[hop.from as usize] = hop.robot);
        for first in moving() {
            let mut at = first.from;
            while leaving[at as usize] != NONE {
                let robot = std::mem::replace(&mut leaving[at as usize], NONE);
                chain.push(hop(robot));
                at = hop(robot).to;
            }
            hops.extend(chain.drain(..).rev());
        }
    }
    hops
}

/// Drops the hops by which a robot returns to a vertex that no other robot has used meanwhile.
fn without_loops(instance: &Instance, starts: &[u32], mut hops: Vec<Hop>) -> Vec<Hop> {
    loop {
        // Per robot: the indices of its hops that are kept. Per vertex: who left it last, by which hop.
        let mut own = vec![Vec::<usize>::new(); starts.len()];
        let mut left_by = vec![(NONE, 0); instance.neighbours.len()];
        let mut is_kept = vec![true; hops.len()];
        for (index, hop) in hops.iter().enumerate() {
            let (own, (robot, since)) = (&mut own[hop.robot as usize], left_by[hop.to as usize]);
            own.push(index);
            left_by[hop.from as usize] = (hop.robot, index);
            if robot == hop.robot && is_kept[since] {
                while let Some(dropped) = own.pop_if(|index| *index >= since) {
                    is_kept[dropped] = false;
                }
            }
        }
        if !is_kept.contains(&false) {
            return hops;
        }
        hops = hops
            .into_iter()
            .zip(is_kept)
            .filter_map(|(hop, is_kept)| is_kept.then_some(hop))
            .collect();
    }
}

/// The number of time steps that the hops take if each starts as soon as its vertex is being left.
fn duration(instance: &Instance, hops: &[Hop]) -> u32 {
    let (mut robots, mut vertices) =
        (vec![0; instance.goals.len()], vec![0; instance.neighbours.len()]);
    for hop in hops {
        let start = u32::max(robots[hop.robot as usize], vertices[hop.to as usize]);
        (robots[hop.robot as usize], vertices[hop.from as usize]) = (start + 1, start);
    }
    robots.into_iter().max().unwrap_or(0)
}
