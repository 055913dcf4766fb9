//! A plan for any number of robots: onto a pebble graph, across it by LaCAM, and off it to the goals.

use super::fine_graph::{FineGraph, Limit, Sampling};
use super::free_space::FreeSpace;
use super::job::WorkMeter;
use super::lacam;
use super::line_up::line_up;
use super::pebble_graph::PebbleGraph;
use super::problem::{Move, Point, Robot};

/// The spacings to try, in largest radii. From 2.31 on, no vertex is in the way of an edge that is
/// needed to connect open space. The tighter one holds more robots, and the wider one suits corners.
const SPACINGS: [f64; 4] = [2.35, 2.1, 2.6, 3.0];
/// The most nodes in the fine graph, at about 200 bytes each.
const MAX_NODES: usize = 300_000;

/// Only the plane is searched. In 3D each robot keeps its height, and climbs to its goal's at the end.
pub(super) async fn plan(space: &FreeSpace<'_>, meter: &WorkMeter) -> Option<Vec<Move>> {
    if let Some(graph) = PebbleGraph::of_cells(space, meter).await
        && let Some(moves) = plan_on(space, &graph, meter).await
    {
        return Some(moves);
    }
    let robots = space.problem.robots.iter().filter(|robot| robot.radius >= 0.99 * space.scale);
    let mut seeds = Vec::from_iter(robots.map(|robot| robot.start.xy()));
    seeds.extend(
        space.problem.robots.first().map(|robot| robot.start.xy()).filter(|_| seeds.is_empty()),
    );
    let fine = FineGraph::grow(
        space,
        (space.scale, Sampling { pitch: 0.5 * space.scale, hugs_walls: false }),
        &seeds,
        Limit::Nodes(MAX_NODES),
        meter,
    )
    .await;
    for spacing in SPACINGS {
        let graph = PebbleGraph::of_fine_graph(space, &fine, spacing * space.scale, meter).await;
        if let Some(moves) = plan_on(space, &graph, meter).await {
            return Some(moves);
        }
    }
    None
}

async fn plan_on(
    space: &FreeSpace<'_>,
    graph: &PebbleGraph,
    meter: &WorkMeter,
) -> Option<Vec<Move>> {
    let robots = &space.problem.robots;
    let planar = |end: fn(&Robot) -> Point| {
        Vec::from_iter(robots.iter().map(|robot| end(robot).xy().push(0.0)))
    };
    let (mut moves, starts) = line_up(space, graph, &planar(|robot| robot.start), meter).await?;
    let (from_goals, goals) = line_up(space, graph, &planar(|robot| robot.goal), meter).await?;
    for hop in lacam::solve(&graph.roadmap, [&starts, &goals], meter).await? {
        let edge = graph.roadmap.edges[hop.from as usize]
            .iter()
            .find(|edge| edge.to == hop.to as usize)?;
        moves.extend(Move::along(hop.robot as usize, &edge.points));
    }
    moves.extend(from_goals.iter().rev().map(|step| Move {
        from: step.to,
        to: step.from,
        ..*step
    }));
    for step in &mut moves {
        (step.from.z, step.to.z) = (robots[step.robot].start.z, robots[step.robot].start.z);
    }
    for (index, robot) in robots.iter().enumerate() {
        moves.extend(Move::along(index, &[robot.goal.xy().push(robot.start.z), robot.goal]));
    }
    let misses_balls =
        |step: &Move| space.misses_balls(step.from, step.to, robots[step.robot].radius);
    moves.iter().all(misses_balls).then_some(moves)
}
