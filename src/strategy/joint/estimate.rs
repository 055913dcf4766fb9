//! The heuristic of the best-first search: what it will cost for all robots to reach their goals.
//!
//! It is the sum of each robot's own distance, plus what each pair needs beyond its two distances if
//! the pair were alone. So it already knows where two robots can pass each other.

use super::job::WorkMeter;
use super::problem::Problem;
use super::roadmap::Edge;
use super::team::Member;

const UNSOLVABLE: u16 = u16::MAX;
/// The most vertices in the roadmap of a robot that has a pair table.
const MAX_VERTICES: usize = 4000;

pub(super) struct Estimate {
    /// Per robot and vertex: its cost to its goal.
    own: Vec<Vec<u32>>,
    /// `pairs[a][b]` for `b < a` is the cost for both, with a row for each vertex of `a`.
    pairs: Vec<Vec<Vec<u16>>>,
}

/// Whether the pair tables would have at most `max_entries` in all, and 16 bits hold their indices and
/// costs.
pub(super) fn tables_fit(team: &[Member], max_entries: usize) -> bool {
    let sizes = || team.iter().map(|member| member.roadmap.vertices.len());
    (sizes().sum::<usize>().pow(2) - sizes().map(|size| size * size).sum::<usize>()) / 2
        <= max_entries
        && (team.len() == 1 || sizes().all(|size| size <= MAX_VERTICES))
}

/// A roadmap's edges, laid out for the inner loop of [`pair_table`].
struct Predecessors {
    /// Per vertex: the vertices from which the robot can get to it, each with the cost.
    edges: Vec<Vec<(u16, u16)>>,
    /// Per vertex: the length of its longest edge.
    reach: Vec<f64>,
}

impl Predecessors {
    fn of(member: &Member) -> Self {
        // The cost saturates, so that a robot that has left cannot come back.
        let entry = |edge: &Edge| {
            let cost =
                if member.has_left(edge.to) { UNSOLVABLE } else { edge.cost.min(30_000) as u16 };
            (edge.to as u16, cost)
        };
        let all = || member.roadmap.edges.iter().map(|edges| edges.iter());
        Self {
            edges: all().map(|edges| edges.map(entry).collect()).collect(),
            reach: all().map(|edges| edges.map(|edge| edge.length).fold(0.0, f64::max)).collect(),
        }
    }
}

/// Runs Dijkstra's algorithm backward over two robots' joint states, with a bucket for each cost.
async fn pair_table(problem: &Problem, pair: [&Member; 2], meter: &WorkMeter) -> Vec<u16> {
    let contact = problem.contact(pair[0].radius + pair[1].radius);
    let (vertices, predecessors) =
        (pair.map(|member| &member.roadmap.vertices), pair.map(Predecessors::of));
    let index = |state: [u16; 2]| usize::from(state[0]) * vertices[1].len() + usize::from(state[1]);
    let mut table = vec![UNSOLVABLE; vertices[0].len() * vertices[1].len()];
    let goal = pair.map(|member| member.goal as u16);
    table[index(goal)] = 0;
    let mut buckets = vec![vec![goal]];
    for cost in 0..UNSOLVABLE {
        let Some(bucket) = buckets.get_mut(usize::from(cost)).map(std::mem::take) else { break };
        for &state in &bucket {
            if table[index(state)] != cost {
                continue;
            }
            let at = [0, 1].map(|robot| vertices[robot][usize::from(state[robot])]);
            let squared = (at[0] - at[1]).norm_squared();
            for mover in 0..2 {
                let (vertex, own) = (usize::from(state[mover]), &predecessors[mover]);
                let is_far = squared > (own.reach[vertex] + contact).powi(2);
                for (number, &(from, step)) in own.edges[vertex].iter().enumerate() {
                    let (mut before, total) = (state, cost.saturating_add(step));
                    before[mover] = from;
                    if total < table[index(before)]
                        && (is_far
                            || pair[mover].roadmap.edges[vertex][number]
                                .avoids(at[1 - mover], contact))
                    {
                        table[index(before)] = total;
                        if buckets.len() <= usize::from(total) {
                            buckets.resize_with(usize::from(total) + 1, Vec::new);
                        }
                        buckets[usize::from(total)].push(before);
                    }
                }
            }
        }
        meter.spend(20 + 50 * bucket.len()).await;
    }
    table
}

impl Estimate {
    /// `None` if one robot or one pair has no plan on these roadmaps, so that the team has none.
    pub(super) async fn new(problem: &Problem, team: &[Member], meter: &WorkMeter) -> Option<Self> {
        let (mut own, mut pairs) = (Vec::new(), Vec::new());
        for (a, first) in team.iter().enumerate() {
            own.push(first.roadmap.costs_to(first.goal));
            (own[a][first.start] != u32::MAX).then_some(())?;
            let mut row = Vec::new();
            for second in &team[..a] {
                let table = pair_table(problem, [first, second], meter).await;
                (table[first.start * second.roadmap.vertices.len() + second.start] != UNSOLVABLE)
                    .then_some(())?;
                row.push(table);
            }
            pairs.push(row);
        }
        Some(Self { own, pairs })
    }

    /// The terms of the estimate that involve one robot, if it is at `vertex` and the others are as in
    /// `state`. `None` if some pair can then no longer arrive.
    #[inline]
    pub(super) fn share(&self, state: &[usize], robot: usize, vertex: usize) -> Option<i64> {
        let own = i64::from(self.own[robot][vertex]);
        let mut share = own;
        for (other, &at) in state.iter().enumerate().filter(|entry| entry.0 != robot) {
            let both = match other < robot {
                true => self.pairs[robot][other][vertex * self.own[other].len() + at],
                false => self.pairs[other][robot][at * self.own[robot].len() + vertex],
            };
            (both != UNSOLVABLE).then_some(())?;
            share += i64::from(both) - own - i64::from(self.own[other][at]);
        }
        Some(share)
    }
}
