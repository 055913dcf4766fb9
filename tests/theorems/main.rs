//! The paper's theorems and our own guarantees, tested through the library's public interface.

#[path = "../support/audit.rs"]
mod audit;
#[path = "../support/layouts.rs"]
mod layouts;
#[path = "../support/puzzles.rs"]
mod puzzles;
#[path = "../support/robots.rs"]
mod robots;
#[path = "../support/worlds.rs"]
mod worlds;

mod assignment;
mod closed_loop;
mod deadlocks;
mod direct;
mod drives;
mod drones;
mod events;
mod hard_cases;
mod orca;
mod portals;
mod recorded;
mod runs;
mod soak;
mod strata;
mod trees;
mod vectors;
mod walls;

use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run.
fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2016), failure_persistence: None, ..Config::default() }
}
