//! Your own control loop: robots that follow their commands imperfectly, and a goal that changes.
//!
//! Run it with `cargo run --release --no-default-features --example control_loop`.

use hiernav::{Configuration, Disks, Simulation};

/// Stands for your robots: they are sent toward `waypoints`, fall a little short, and are measured.
fn drive(robots: &Configuration, waypoints: &Configuration) -> Vec<Vec<f64>> {
    let travel = |(from, to): (&[f64], &[f64])| {
        from.iter().zip(to).map(|(a, b)| a + 0.9 * (b - a)).collect()
    };
    robots.points().zip(waypoints.points()).map(travel).collect()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    const TICKS_A_COMMAND: usize = 30;
    let row = Configuration::new([[0.0, 0.0], [3.0, 0.0], [6.0, 0.0], [9.0, 0.0]])?;
    let shuffled = Configuration::new([[3.0, 6.0], [9.0, 6.0], [0.0, 6.0], [6.0, 6.0]])?;
    let mut robots = row.clone();
    let mut planner = Simulation::new(Disks::new([1.0; 4], 0.2, 1.0)?, row.clone(), row.clone())?;
    planner.set_max_speed(Some(2.0))?;

    for goal in [shuffled, row] {
        planner.set_goal(goal)?;
        while !planner.arrived() {
            (0..TICKS_A_COMMAND).for_each(|_| planner.step());
            robots = Configuration::new(drive(&robots, planner.positions()))?;
            // The guarantees hold for the planned motion. This fails if the real robots overlap.
            planner.set_positions(robots.clone())?;
        }
        println!("Arrived after {:.1} s with the tree {}", planner.time(), planner.tree());
    }
    println!(
        "The smallest gap was {:.2}.",
        planner.summary().min_clearance.unwrap_or(f64::INFINITY)
    );
    Ok(())
}
