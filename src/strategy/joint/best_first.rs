//! Best-first search over the joint positions of a few robots, of which one moves at a time.
//!
//! A state is a roadmap vertex for each robot. A robot may take an edge if its swept disk clears all
//! the others where they stand, so a plan is safe whatever the roadmaps and the radii are.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::estimate::Estimate;
use super::job::WorkMeter;
use super::problem::Problem;
use super::team::{Member, Step};

/// A state's priority is its estimate plus this many tenths of its cost so far. Less than ten makes
/// the search greedy, which finds plans far sooner, and shortening removes most of their excess.
const COST_WEIGHT: i64 = 3;

pub(super) enum Failure {
    /// Every reachable state has been visited.
    Exhausted,
    OverBudget,
}

struct Node {
    /// The state, with a bit field for each robot.
    key: [u64; 2],
    parent: u32,
    /// The robot that moved last, and the number of its edge.
    last: [u16; 2],
    cost: u32,
    /// The estimate, less that of the start.
    estimate: i32,
}

pub(super) async fn search(
    problem: &Problem,
    team: &[Member],
    estimate: &Estimate,
    max_states: usize,
    meter: &WorkMeter,
) -> Result<Vec<Step>, Failure> {
    let largest = team.iter().map(|member| member.roadmap.vertices.len()).max().unwrap_or(1);
    let bits = (largest.ilog2() + 1) as usize;
    if bits * team.len() > 128 {
        return Err(Failure::OverBudget);
    }
    let key_of = |vertex: fn(&Member) -> usize| {
        team.iter().rev().fold(0, |key: u128, member| key << bits | vertex(member) as u128)
    };
    // Halves, because a `u128` would pad every node and every entry of the set.
    let halves = |key: u128| [key as u64, (key >> 64) as u64];
    let whole = |key: [u64; 2]| u128::from(key[0]) | u128::from(key[1]) << 64;
    let field =
        |key: [u64; 2], robot: usize| (whole(key) >> (bits * robot)) as usize & ((1 << bits) - 1);
    let (start, goal) =
        (halves(key_of(|member| member.start)), halves(key_of(|member| member.goal)));

    let mut nodes = vec![Node { key: start, parent: 0, last: [0; 2], cost: 0, estimate: 0 }];
    // Growing the set would copy all of it within one tick.
    let mut seen = FxHashSet::with_capacity_and_hasher(max_states + 1000, Default::default());
    seen.insert(start);
    let mut queue = BinaryHeap::from([Reverse((0_i32, 0_u32))]);
    let (mut state, mut points, mut near) = (Vec::new(), Vec::new(), Vec::new());
    while let Some(Reverse((_, index))) = queue.pop() {
        let Node { key, cost, estimate: before, .. } = nodes[index as usize];
        if key == goal {
            let chain = std::iter::successors(Some(index as usize), |&index| {
                Some(nodes[index].parent as usize)
            });
            let mut steps = Vec::from_iter(chain.take_while(|&index| index != 0).map(|index| {
                let [robot, edge] = nodes[index].last.map(usize::from);
                Step { robot, from: field(nodes[nodes[index].parent as usize].key, robot), edge }
            }));
            steps.reverse();
            return Ok(steps);
        } else if seen.len() > max_states {
            return Err(Failure::OverBudget);
        }
        state.clear();
        state.extend((0..team.len()).map(|robot| field(key, robot)));
        points.clear();
        points.extend(
            team.iter().zip(&state).map(|(member, &vertex)| member.roadmap.vertices[vertex]),
        );
        let mut work = 200;
        for (robot, (member, &from)) in team.iter().zip(&state).enumerate() {
            let Some(share) =
                estimate.share(&state, robot, from).filter(|_| !member.has_left(from))
            else {
                continue;
            };
            let edges = &member.roadmap.edges[from];
            let reach = edges.iter().map(|edge| edge.length).fold(0.0, f64::max);
            near.clear();
            near.extend((0..team.len()).filter(|&other| other != robot).filter_map(|other| {
                let contact = problem.contact(member.radius + team[other].radius);
                let is_near =
                    (points[other] - points[robot]).norm_squared() < (reach + contact).powi(2);
                is_near.then_some((points[other], contact))
            }));
            work += 20 * team.len();
            for (number, edge) in edges.iter().enumerate() {
                work += 70;
                let key = halves(whole(key) ^ ((from ^ edge.to) as u128) << (bits * robot));
                if near.iter().all(|&(at, contact)| edge.avoids(at, contact))
                    && seen.insert(key)
                    && let Some(new_share) = estimate.share(&state, robot, edge.to)
                {
                    work += 100;
                    let (cost, estimate) = (cost + edge.cost, before + (new_share - share) as i32);
                    let priority = 10 * i64::from(estimate) + COST_WEIGHT * i64::from(cost);
                    queue.push(Reverse((priority as i32, nodes.len() as u32)));
                    nodes.push(Node {
                        key,
                        parent: index,
                        last: [robot as u16, number as u16],
                        cost,
                        estimate,
                    });
                }
            }
        }
        meter.spend(work).await;
    }
    Err(Failure::Exhausted)
}
