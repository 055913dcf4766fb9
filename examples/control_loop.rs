//! Your own control loop: differential-drive robots that follow their commands imperfectly, and goals that
//! change.
//!
//! Run it with `cargo run --release --no-default-features --example control_loop`.

use hiernav::nalgebra::{DMatrix, Matrix3xX};
use hiernav::{Configuration, Controller, Drive, Scene, Status};

const DT: f64 = 0.05;

/// A stand-in for your robots, whose wheels slip by 5%. Each column of `poses` is one robot's x, y and
/// heading, and each column of `commands` its forward speed and turn rate.
fn drive(poses: &mut Matrix3xX<f64>, commands: &DMatrix<f64>) {
    for (mut pose, command) in poses.column_iter_mut().zip(commands.column_iter()) {
        let (travel, turn) = (0.95 * command[0] * DT, 0.95 * command[1] * DT);
        pose.x += travel * pose.z.cos();
        pose.y += travel * pose.z.sin();
        pose.z += turn;
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let row = Configuration::new([[0.0, 0.0], [0.4, 0.0], [0.8, 0.0], [1.2, 0.0]])?;
    let shuffled = Configuration::new([[0.4, 0.8], [1.2, 0.8], [0.0, 0.8], [0.8, 0.8]])?;
    let scene = Scene::builder(&row, &shuffled)
        .radii([0.1; 4])
        .max_speed(0.22)
        .drive(Drive::Differential { max_turn_rate: 2.84, max_acceleration: Some(2.5) })
        .tolerance(0.02)
        .arena([-0.5, -0.5], [1.7, 1.3])
        .build()?;
    let mut controller = Controller::new(&scene, DT)?;
    let mut poses =
        Matrix3xX::from_fn(4, |axis, robot| if axis < 2 { row[robot][axis] } else { 0.0 });

    for goals in [shuffled, row] {
        controller.set_goals(goals)?;
        while controller.status() == Status::Moving {
            let commands = controller.step(&poses)?;
            drive(&mut poses, &commands);
        }
        println!("{:?} after {:.1} s", controller.status(), controller.time());
        println!("The first robot stands at ({:.2}, {:.2}).", poses[(0, 0)], poses[(1, 0)]);
    }
    Ok(())
}
