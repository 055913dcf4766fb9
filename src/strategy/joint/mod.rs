//! The joint search: a planner for robots that block each other among walls. It is ours, not the
//! paper's. See docs/deadlocks.md.
//!
//! - A few robots: `fine_graph` samples the free space, `roadmap` and `team` thin that out,
//!   `best_first` searches the joint positions guided by `estimate`, and `shorten` tidies the plan.
//! - Any number: `crowd` puts them on a `pebble_graph` (`line_up`) and plans with `lacam` and `pibt`.
//! - `job` spreads a search over ticks, and `execution` runs its plan.

mod best_first;
mod crowd;
mod estimate;
mod execution;
mod fine_graph;
mod free_space;
mod job;
mod lacam;
mod line_up;
mod pebble_graph;
mod pibt;
mod problem;
mod roadmap;
mod shorten;
mod team;

use std::sync::Arc;

use best_first::Failure;
use estimate::{Estimate, tables_fit};
use execution::Plan;
use fine_graph::Sampling;
use free_space::FreeSpace;
use job::{Job, WorkMeter};
use team::{Member, Region, moves_of};

pub(super) use execution::Execution;
pub use problem::NoPlan;
pub(super) use problem::{Extent, Point, Problem, Robot};

/// The most robots for the best-first search.
pub(super) const MAX_TEAM: usize = 12;
/// The spacings of the roadmaps' vertices from coarse to fine, in largest radii.
const SPACINGS: [f64; 3] = [2.05, 1.0, 0.5];
const FINEST: usize = SPACINGS.len() - 1;
/// The budgets of the best-first search, in states: for a first try on each roadmap, and a second.
const BUDGETS: [usize; 2] = [80_000, 600_000];
/// The most entries in the pair tables of one team, at two bytes each: for a local and a whole search.
const MAX_TABLES: [usize; 2] = [1_000_000, 20_000_000];
/// The most nodes in a fine graph for the best-first search.
const MAX_NODES: usize = 30_000;

/// Corners are cut in a plan for a crowd only up to this number of moves times robots.
const MAX_CORNER_TESTS: usize = 5_000_000;

pub(super) type Search = Job<Result<Arc<Plan>, NoPlan>>;

pub(super) fn start(problem: Problem) -> Search {
    Job::new(|meter| async move {
        let mut plan = Err(NoPlan::Budget);
        if problem.margin > 0.0 {
            let grown = FreeSpace::new(&problem).with_margin();
            plan = search(&grown, &meter).await;
        }
        if plan.is_err() {
            plan = search(&problem, &meter).await;
        }
        // Above 3D the search sees only a projection, in which a failure proves nothing.
        plan.map(Arc::new)
            .map_err(|reason| if problem.dimension > 3 { NoPlan::Budget } else { reason })
    })
}

async fn search(problem: &Problem, meter: &WorkMeter) -> Result<Plan, NoPlan> {
    let space = FreeSpace::new(problem);
    match problem.extent {
        Extent::Local(max_nodes) => search_locally(&space, max_nodes, meter).await,
        Extent::Whole => search_everywhere(&space, meter).await,
    }
}

/// The sampling of the fine graph from which a roadmap is drawn.
fn sampling(space: &FreeSpace<'_>, level: usize) -> Sampling {
    Sampling { pitch: (0.5 * SPACINGS[level]).min(0.5) * space.scale, hugs_walls: level == FINEST }
}

/// Searches a region on all roadmaps but the finest.
async fn search_locally(
    space: &FreeSpace<'_>,
    max_nodes: usize,
    meter: &WorkMeter,
) -> Result<Plan, NoPlan> {
    let region =
        Region::grow(space, &space.problem.robots, (sampling(space, 0), max_nodes), meter).await;
    for spacing in &SPACINGS[..FINEST] {
        let team = region.team(space, spacing * space.scale, meter).await;
        if let Ok(plan) = search_team(space, &team, (MAX_TABLES[0], BUDGETS[0] / 2), meter).await {
            return Ok(plan);
        }
    }
    Err(NoPlan::Budget)
}

/// Searches all the space that the robots can reach, by every means, the cheapest first.
async fn search_everywhere(space: &FreeSpace<'_>, meter: &WorkMeter) -> Result<Plan, NoPlan> {
    let robots = &space.problem.robots;
    if robots.len() > MAX_TEAM {
        return match search_crowd(space, meter).await {
            Some(plan) => Ok(plan),
            None => Err(prove_unsolvable(space, meter).await),
        };
    }
    // The teams on which the first budget ran out, and whether the finest one has no plan.
    let (mut undecided, mut verdict) = (Vec::new(), NoPlan::Budget);
    for (level, spacing) in SPACINGS.into_iter().enumerate() {
        let region = Region::grow(space, robots, (sampling(space, level), MAX_NODES), meter).await;
        let is_finest = level == FINEST && region.is_complete();
        let team = region.team(space, spacing * space.scale, meter).await;
        match search_team(space, &team, (MAX_TABLES[1], BUDGETS[0]), meter).await {
            Ok(plan) => return Ok(plan),
            Err(Failure::Exhausted) if is_finest => return Err(NoPlan::FinestRoadmap),
            Err(Failure::Exhausted) => {}
            Err(Failure::OverBudget) => undecided.push((team, is_finest)),
        }
        if level == 0
            && let Some(plan) = search_crowd(space, meter).await
        {
            return Ok(plan);
        }
    }
    for (team, is_finest) in undecided {
        match search_team(space, &team, (MAX_TABLES[1], BUDGETS[1]), meter).await {
            Ok(plan) => return Ok(plan),
            Err(Failure::Exhausted) if is_finest => verdict = NoPlan::FinestRoadmap,
            Err(_) => {}
        }
    }
    Err(verdict)
}

/// A crowd has no plan on the finest roadmap if a few of its robots would have none on their own.
async fn prove_unsolvable(space: &FreeSpace<'_>, meter: &WorkMeter) -> NoPlan {
    const SAMPLE: usize = 5;
    let region = Region::grow(
        space,
        &space.problem.robots[..SAMPLE],
        (sampling(space, FINEST), MAX_NODES),
        meter,
    )
    .await;
    if region.is_complete() {
        let team = region.team(space, SPACINGS[FINEST] * space.scale, meter).await;
        if tables_fit(&team, MAX_TABLES[1])
            && Estimate::new(space.problem, &team, meter).await.is_none()
        {
            return NoPlan::FinestRoadmap;
        }
    }
    NoPlan::Budget
}

async fn search_team(
    space: &FreeSpace<'_>,
    team: &[Member],
    (max_tables, max_states): (usize, usize),
    meter: &WorkMeter,
) -> Result<Plan, Failure> {
    let problem = space.problem;
    tables_fit(team, max_tables).then_some(()).ok_or(Failure::OverBudget)?;
    let estimate = Estimate::new(problem, team, meter).await.ok_or(Failure::Exhausted)?;
    let steps = best_first::search(problem, team, &estimate, max_states, meter).await?;
    let mut moves = moves_of(team, &shorten::replan_each(problem, team, steps, meter).await);
    let leaves = Vec::from_iter(team.iter().map(Member::leaves));
    shorten::release_early(problem, &leaves, &mut moves);
    shorten::cut_corners(space, &leaves, &mut moves, meter).await;
    Ok(Plan::new(problem, &leaves, moves))
}

async fn search_crowd(space: &FreeSpace<'_>, meter: &WorkMeter) -> Option<Plan> {
    let (mut moves, leaves) =
        (crowd::plan(space, meter).await?, vec![false; space.problem.robots.len()]);
    if leaves.len() * moves.len() <= MAX_CORNER_TESTS {
        shorten::cut_corners(space, &leaves, &mut moves, meter).await;
    }
    meter.spend(300 * moves.len()).await;
    Some(Plan::new(space.problem, &leaves, moves))
}
