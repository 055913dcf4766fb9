//! Removes needless motion from a plan in which one robot moves at a time, and keeps it safe.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::free_space::FreeSpace;
use super::job::WorkMeter;
use super::problem::{Move, Point, Problem};
use super::roadmap::{Edge, OUTSIDE};
use super::team::{Member, Step};

/// How often every robot is planned again, at most.
const ROUNDS: usize = 4;
/// Two moves are not merged if more moves than this, and two for each robot, come between them.
const MAX_BETWEEN: usize = 100;

fn edge_of<'a>(team: &'a [Member], step: &Step) -> &'a Edge {
    &team[step.robot].roadmap.edges[step.from][step.edge]
}

/// Plans each robot again in turn, as its shortest path through the others' steps in their order.
pub(super) async fn replan_each(
    problem: &Problem,
    team: &[Member],
    mut steps: Vec<Step>,
    meter: &WorkMeter,
) -> Vec<Step> {
    let cost = |steps: &[Step]| steps.iter().map(|step| edge_of(team, step).cost).sum::<u32>();
    for _ in 0..ROUNDS {
        let before = cost(&steps);
        for robot in 0..team.len() {
            let others = Vec::from_iter(steps.iter().copied().filter(|step| step.robot != robot));
            steps = replan(problem, team, robot, others, meter).await.unwrap_or(steps);
        }
        if cost(&steps) == before {
            break;
        }
    }
    steps
}

/// Inserts a robot's cheapest steps among the steps of all others.
async fn replan(
    problem: &Problem,
    team: &[Member],
    robot: usize,
    mut others: Vec<Step>,
    meter: &WorkMeter,
) -> Option<Vec<Step>> {
    let (member, roadmap) = (&team[robot], &team[robot].roadmap);
    let contact = |other: usize| problem.contact(member.radius + team[other].radius);
    let mut points =
        Vec::from_iter(team.iter().map(|member| member.roadmap.vertices[member.start]));
    points[robot] = OUTSIDE;
    // Every step that improved on a vertex: the number of others' steps before it, and its predecessor.
    let mut records = Vec::<(usize, Step, Option<usize>)>::new();
    // Per vertex: the least cost at which the robot can be there now, and the record that leads there.
    let mut best = vec![None::<(u32, Option<usize>)>; roadmap.vertices.len()];
    best[member.start] = Some((0, None));
    let mut queue = BinaryHeap::from([Reverse((0, member.start))]);
    for time in 0..=others.len() {
        let mut work = 20 * roadmap.vertices.len();
        while let Some(Reverse((cost, from))) = queue.pop() {
            let Some((_, record)) =
                best[from].filter(|best| best.0 == cost && !member.has_left(from))
            else {
                continue;
            };
            for (number, edge) in roadmap.edges[from].iter().enumerate() {
                let total = cost + edge.cost;
                if best[edge.to].is_none_or(|best| total < best.0)
                    && (0..team.len()).all(|other| edge.avoids(points[other], contact(other)))
                {
                    best[edge.to] = Some((total, Some(records.len())));
                    records.push((time, Step { robot, from, edge: number }, record));
                    queue.push(Reverse((total, edge.to)));
                }
            }
            work += 200;
        }
        if let Some(step) = others.get(time) {
            // The robot cannot be where the other passes. Edges near there may have opened.
            let (swept, contact) = (edge_of(team, step), contact(step.robot));
            for (vertex, best) in best.iter_mut().enumerate() {
                let at = roadmap.vertices[vertex];
                let near = |edge: &Edge| contact + edge.length;
                if !swept.avoids(at, contact) {
                    *best = None;
                } else if let Some((cost, _)) = *best
                    && !swept.avoids(at, roadmap.edges[vertex].iter().map(near).fold(0.0, f64::max))
                {
                    queue.push(Reverse((cost, vertex)));
                }
            }
            points[step.robot] = team[step.robot].roadmap.vertices[swept.to];
        }
        meter.spend(work).await;
    }
    for record in std::iter::successors(best[member.goal]?.1, |&record| records[record].2) {
        others.insert(records[record].0, records[record].1);
    }
    Some(others)
}

/// Whether the disks that two moves sweep would touch.
fn conflict(problem: &Problem, a: &Move, b: &Move) -> bool {
    a.distance_to(b)
        < problem.contact(problem.robots[a.robot].radius + problem.robots[b.robot].radius)
}

/// Ends the plan of each robot that `leaves` once it is out of all others' way. It steers from there.
pub(super) fn release_early(problem: &Problem, leaves: &[bool], moves: &mut Vec<Move>) {
    for robot in (0..leaves.len()).filter(|&robot| leaves[robot]) {
        let is_needed = |own: &Move| {
            own.robot == robot
                && moves.iter().any(|other| other.robot != robot && conflict(problem, own, other))
        };
        // A robot that is in no conflict is stuck on its own, and needs its whole path.
        let (last, mut index) = (moves.iter().rposition(is_needed).unwrap_or(moves.len()), 0);
        moves.retain(|step| {
            index += 1;
            step.robot != robot || index <= last + 1
        });
    }
}

/// Replaces two consecutive moves of a robot by one straight move, wherever that is safe.
pub(super) async fn cut_corners(
    space: &FreeSpace<'_>,
    leaves: &[bool],
    moves: &mut Vec<Move>,
    meter: &WorkMeter,
) {
    let problem = space.problem;
    // Per move: the same robot's next one.
    let (mut next, mut upcoming) = (vec![None; moves.len()], vec![None; leaves.len()]);
    for (index, step) in moves.iter().enumerate().rev() {
        next[index] = upcoming[step.robot].replace(index);
    }
    let touches = |step: &Move, robot: usize, at: Point| {
        let radii = problem.robots[step.robot].radius + problem.robots[robot].radius;
        robot != step.robot && step.distance_to_point(at) < problem.contact(radii)
    };
    let fits = |step: &Move, points: &[Point]| {
        points.iter().enumerate().all(|(robot, &at)| !touches(step, robot, at))
    };
    // Where the robots are before move `first`. A move that has been merged into another has no length.
    let (mut points, mut first) =
        (Vec::from_iter(problem.robots.iter().map(|robot| robot.start)), 0);
    while let Some(&step) = moves.get(first) {
        let is_near = |second: &usize| {
            step.from != step.to && second - first < MAX_BETWEEN + 2 * leaves.len()
        };
        if let Some(second) = next[first].filter(is_near) {
            meter.spend(500 + 10 * (leaves.len() + second - first)).await;
            let (straight, between) =
                (Move { to: moves[second].to, ..step }, &moves[first + 1..second]);
            let between = || between.iter().filter(|other| other.from != other.to);
            // The robot waits out the moves in between, after the straight move or before it.
            let can_wait_at = |at: Point| between().all(|other| !touches(other, step.robot, at));
            let is_early = can_wait_at(straight.to) && fits(&straight, &points);
            let is_late = || {
                let mut later = points.clone();
                between().for_each(|other| later[other.robot] = other.to);
                can_wait_at(straight.from) && fits(&straight, &later)
            };
            if (is_early || is_late()) && space.allows(&straight) {
                let (kept, merged) = if is_early { (first, second) } else { (second, first) };
                (moves[kept], moves[merged].to) = (straight, moves[merged].from);
                if is_early && straight.from != straight.to {
                    next[first] = next[second];
                    continue;
                }
                first += 1;
                continue;
            }
        }
        if step.from != step.to {
            points[step.robot] =
                if leaves[step.robot] && next[first].is_none() { OUTSIDE } else { step.to };
        }
        first += 1;
    }
    moves.retain(|step| step.from != step.to);
}
