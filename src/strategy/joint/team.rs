//! The robots of a search, each with its own roadmap and its start and goal on it.

use super::fine_graph::{FineGraph, Limit, Sampling};
use super::free_space::FreeSpace;
use super::job::WorkMeter;
use super::problem::{Move, Robot};
use super::roadmap::{OUTSIDE, Roadmap, pick_vertices};

pub(super) struct Member {
    pub(super) roadmap: Roadmap,
    pub(super) radius: f64,
    pub(super) start: usize,
    /// A vertex at [`OUTSIDE`] if the robot has only to leave the region.
    pub(super) goal: usize,
}

impl Member {
    pub(super) fn leaves(&self) -> bool {
        self.roadmap.vertices[self.goal] == OUTSIDE
    }

    /// Whether the robot has left the region, to which it cannot return.
    pub(super) fn has_left(&self, vertex: usize) -> bool {
        vertex == self.goal && self.leaves()
    }
}

/// A robot takes edge number `edge` of the vertex `from`.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) robot: usize,
    pub(super) from: usize,
    pub(super) edge: usize,
}

pub(super) fn moves_of(team: &[Member], steps: &[Step]) -> Vec<Move> {
    let points = |step: &Step| &team[step.robot].roadmap.edges[step.from][step.edge].points;
    steps.iter().flat_map(|step| Move::along(step.robot, points(step))).collect()
}

/// The fine graphs of a search's region, one for each radius.
pub(super) struct Region {
    /// By ascending radius.
    graphs: Vec<FineGraph>,
    /// Per robot: its graph, its start and goal nodes in it, and whether the goal node is only an exit.
    ends: Vec<(usize, [u32; 2], bool)>,
}

impl Region {
    pub(super) async fn grow(
        space: &FreeSpace<'_>,
        robots: &[Robot],
        (sampling, max_nodes): (Sampling, usize),
        meter: &WorkMeter,
    ) -> Self {
        let mut radii = Vec::from_iter(robots.iter().map(|robot| robot.radius));
        radii.sort_by(f64::total_cmp);
        radii.dedup();
        let mut graphs = Vec::<FineGraph>::new();
        for &radius in &radii {
            // The smallest disk fits wherever a robot starts, so its graph defines the region.
            let seeds = robots.iter().filter(|robot| graphs.is_empty() || robot.radius == radius);
            let seeds = Vec::from_iter(seeds.map(|robot| robot.start.xy()));
            let limit = graphs.first().map_or(Limit::Nodes(max_nodes), Limit::Within);
            let graph = FineGraph::grow(space, (radius, sampling), &seeds, limit, meter).await;
            graphs.push(graph);
        }
        let ends = Vec::from_iter(robots.iter().map(|robot| {
            let index = radii.partition_point(|&radius| radius < robot.radius);
            let graph = &mut graphs[index];
            let start = graph.attach(space, robot.start.xy());
            if robot.start.xy() == robot.goal.xy() {
                return (index, [start; 2], false);
            }
            let goal = graph.attach(space, robot.goal.xy());
            let is_outside = !graph.is_complete && graph.nodes[goal as usize].neighbours.is_empty();
            let exit = is_outside.then(|| graph.exit_of(&robot.path)).flatten();
            (index, [start, exit.unwrap_or(goal)], exit.is_some())
        }));
        Self { graphs, ends }
    }

    /// Whether the region is all that the robots can reach.
    pub(super) fn is_complete(&self) -> bool {
        self.graphs.iter().all(|graph| graph.is_complete)
    }

    /// Gives each robot a roadmap with the given spacing, which includes its own start and goal.
    pub(super) async fn team(
        &self,
        space: &FreeSpace<'_>,
        spacing: f64,
        meter: &WorkMeter,
    ) -> Vec<Member> {
        let mut picks = Vec::new();
        for graph in &self.graphs {
            picks.push(pick_vertices(graph, spacing, meter).await);
        }
        let mut team = Vec::new();
        for (robot, &(index, ends, is_exit)) in space.problem.robots.iter().zip(&self.ends) {
            let mut nodes = picks[index].clone();
            let [start, goal] = ends.map(|end| {
                nodes.iter().position(|&node| node == end).unwrap_or_else(|| {
                    nodes.push(end);
                    nodes.len() - 1
                })
            });
            let roadmap = Roadmap::on(space, &self.graphs[index], &nodes, meter).await;
            let mut member = Member { roadmap, radius: robot.radius, start, goal };
            if !space.problem.is_planar() {
                let heights = heights(space, robot, spacing);
                let layer =
                    |height: f64| heights.partition_point(|&own| own < height) * nodes.len();
                member.roadmap = member.roadmap.stacked(space, robot.radius, &heights);
                (member.start, member.goal) =
                    (start + layer(robot.start.z), goal + layer(robot.goal.z));
                meter
                    .spend(
                        member.roadmap.vertices.len() * (500 + 30 * space.problem.standing.len()),
                    )
                    .await;
            }
            if is_exit {
                let (exit, roadmap) = (member.goal, &mut member.roadmap);
                member.goal = roadmap.add_vertex(OUTSIDE);
                roadmap.join(space, [exit, member.goal], vec![roadmap.vertices[exit]; 2]);
            }
            team.push(member);
        }
        team
    }
}

/// The heights at which a robot may travel in 3D, in ascending order: those of its start and its goal.
/// On the finer roadmaps it may also pass over or under another robot, as far as there is room.
fn heights(space: &FreeSpace<'_>, robot: &Robot, spacing: f64) -> Vec<f64> {
    let (scale, [lowest, highest]) = (space.scale, space.height_range(robot.radius));
    let mut heights = vec![robot.start.z, robot.goal.z];
    if spacing < 2.0 * scale && highest - lowest > 0.2 * scale {
        heights.extend(
            [-2.1, 2.1].map(|shift| (robot.start.z + shift * scale).clamp(lowest, highest)),
        );
    }
    heights.sort_by(f64::total_cmp);
    heights.dedup();
    heights
}
