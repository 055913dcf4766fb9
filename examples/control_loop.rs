//! Your own control loop: robots that follow their commands imperfectly, and a goal that changes.
//!
//! Run it with `cargo run --release --no-default-features --example control_loop`.

use hiernav::nalgebra::{DMatrix, Point2};
use hiernav::{Configuration, Disks, Simulation};

/// A stand-in for your robots: they are sent toward `waypoints`, fall a little short, and are
/// measured. The matrix has one column per robot.
fn drive(robots: &Configuration, waypoints: &Configuration) -> DMatrix<f64> {
    robots.as_matrix() + 0.9 * (waypoints.as_matrix() - robots.as_matrix())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    const TICKS_A_COMMAND: usize = 30;
    let row = Configuration::from_points(&[0.0, 3.0, 6.0, 9.0].map(|x| Point2::new(x, 0.0)))?;
    let shuffled = Configuration::new([[3.0, 6.0], [9.0, 6.0], [0.0, 6.0], [6.0, 6.0]])?;
    let mut robots = row.clone();
    let mut planner = Simulation::new(Disks::new([1.0; 4], 0.2, 1.0)?, row.clone(), row.clone())?;
    planner.set_max_speed(Some(2.0))?;

    for goal in [shuffled, row] {
        planner.set_goal(goal)?;
        while !planner.arrived() {
            (0..TICKS_A_COMMAND).for_each(|_| planner.step());
            robots = Configuration::from_matrix(&drive(&robots, planner.positions()))?;
            // The guarantees hold for the planned motion. This fails if the real robots overlap.
            planner.set_positions(robots.clone())?;
        }
        println!("Arrived after {:.1} s with the tree {}", planner.time(), planner.tree());
        let places: Vec<Point2<f64>> = robots.to_points()?;
        println!("The first robot stands at ({:.1}, {:.1}).", places[0].x, places[0].y);
    }
    println!(
        "The smallest clearance was {:.2}.",
        planner.summary().min_clearance.unwrap_or(f64::INFINITY)
    );
    Ok(())
}
