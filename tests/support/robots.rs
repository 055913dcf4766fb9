//! Robots with drives: an audit of simulated ones, and imperfect ones for a `Controller` to steer.
#![allow(dead_code, reason = "each test target uses some of these")]

use std::f64::consts::{PI, TAU};

use hiernav::nalgebra::DMatrix;
use hiernav::{Configuration, Controller, Drive, Simulation, Status, Strategy, Summary, TICK};

use crate::audit::swept_clearance;
use crate::layouts::{Random, mean_radius, opposite};
use crate::worlds::World;

pub const fn differential(max_turn_rate: f64, max_acceleration: Option<f64>) -> Drive {
    Drive::Differential { max_turn_rate, max_acceleration }
}

pub const fn holonomic(max_acceleration: f64) -> Drive {
    Drive::Holonomic { max_acceleration }
}

/// A TurtleBot 4, scaled to radius 1 and speed 5.
pub const TURTLEBOT: Drive = differential(5.2, Some(40.0));
/// The same for the puzzles, whose radius is about 0.3 and whose speed is 1.5.
pub const SMALL_TURTLEBOT: Drive = differential(5.2, Some(12.0));

pub fn angle_between(a: f64, b: f64) -> f64 {
    (b - a + PI).rem_euclid(TAU) - PI
}

/// Checks that one robot's command may follow its last one. A command is a velocity, or a differential
/// drive's speed and turn rate.
fn check_limits(drive: Option<Drive>, max_speed: f64, dt: f64, [last, command]: [&[f64]; 2]) {
    let slack = 1.0 + 1e-6;
    let speed = |velocity: &[f64]| velocity.iter().map(|v| v * v).sum::<f64>().sqrt();
    if let Some(Drive::Differential { max_turn_rate, max_acceleration }) = drive {
        let wheels = command[0].abs() / max_speed + command[1].abs() / max_turn_rate;
        assert!(wheels <= slack, "the wheels are at {wheels} of their limit");
        let change = (command[0] - last[0]).abs() / dt;
        assert!(
            max_acceleration.is_none_or(|limit| change <= limit * slack),
            "accelerates at {change}"
        );
        return;
    }
    assert!(speed(command) <= max_speed * slack, "too fast: {command:?}");
    if let Some(Drive::Holonomic { max_acceleration }) = drive {
        let change = crate::layouts::distance(command, last) / dt;
        assert!(change <= max_acceleration * slack, "accelerates at {change}");
    }
}

/// The smallest clearance from another disk or a wall on a straight move.
fn clearance(world: &World, from: &Configuration, to: &Configuration) -> f64 {
    let moves = from.points().zip(to.points()).zip(&world.radii);
    let walls = moves.map(|((from, to), radius)| world.distance(from, to) - radius);
    walls.fold(swept_clearance(&world.radii, from, to), f64::min)
}

/// A simulation whose every tick is checked against the drive's limits, from the poses alone.
#[derive(Clone)]
pub struct Audited<'a> {
    pub world: &'a World,
    pub run: Simulation,
    /// The last commands, with a column for each robot.
    commands: DMatrix<f64>,
}

impl<'a> Audited<'a> {
    pub fn new(world: &'a World) -> Self {
        let commands = DMatrix::zeros(world.start[0].len(), world.radii.len());
        Self { world, run: world.scene().simulation(), commands }
    }

    pub fn step(&mut self) {
        let (run, world) = (&mut self.run, self.world);
        let (before, headings) = (run.positions().clone(), run.headings());
        run.step();
        let mut commands = (run.positions().as_matrix() - before.as_matrix()) / TICK;
        let size = mean_radius(&world.radii);
        assert!((&commands - run.velocities().as_matrix()).amax() < 1e-6 * size);
        for (robot, (old, new)) in
            headings.into_iter().flatten().zip(run.headings().into_iter().flatten()).enumerate()
        {
            let ([x, y], (sin, cos)) =
                ([commands[(0, robot)], commands[(1, robot)]], new.sin_cos());
            assert!(
                (y * cos - x * sin).abs() < 1e-6 * size,
                "robot {robot} slides at {}: ({x}, {y}) with heading {new}",
                run.time()
            );
            (commands[(0, robot)], commands[(1, robot)]) =
                (x * cos + y * sin, angle_between(old, new) / TICK);
        }
        for (last, command) in self.commands.column_iter().zip(commands.column_iter()) {
            check_limits(
                world.drive,
                world.speed.unwrap(),
                TICK,
                [last.as_slice(), command.as_slice()],
            );
        }
        self.commands = commands;
        if run.strategy() != Strategy::Orca {
            let least = clearance(world, &before, run.positions());
            assert!(least > -1e-9 * size, "an overlap of {least} at {}", run.time());
        }
        assert!((0..world.fixed).all(|disk| run.positions()[disk] == world.start[disk]));
    }

    /// Moves a robot by hand, which puts it at rest. Returns whether that was allowed.
    pub fn push(&mut self, robot: usize, to: &[f64]) -> bool {
        let mut points = Vec::from_iter(self.run.positions().points());
        points[robot] = to;
        let is_done = self.run.set_positions(Configuration::new(points).unwrap()).is_ok();
        if is_done && self.run.velocities()[robot].iter().all(|&value| value == 0.0) {
            self.commands.column_mut(robot).fill(0.0);
        }
        is_done
    }

    /// Steps until the run ends, which it must within `seconds` more.
    pub fn finish(&mut self, seconds: f64) -> Summary {
        let deadline = self.run.time() + seconds;
        while self.run.status() == Status::Moving {
            assert!(self.run.time() < deadline, "still moving: {:?}", self.run.summary());
            self.step();
        }
        assert!(self.commands.amax() < 1e-9, "the run has ended in motion");
        self.run.summary()
    }
}

/// How far real robots are from the model.
#[derive(Clone, Copy, Default)]
pub struct Faults {
    /// The standard deviation of each measured coordinate. That of a heading is this over the radius.
    pub noise: f64,
    /// Each wheel, or each axis, has a fixed error of up to this fraction, and as much again at each step.
    pub wheel_error: f64,
    /// How many steps late a command is obeyed.
    pub delay: usize,
    /// The first so many robots do not move at all.
    pub broken: usize,
}

/// The faults of the Robotarium's test.
pub const USUAL_FAULTS: Faults = Faults { noise: 0.002, wheel_error: 0.05, delay: 1, broken: 0 };

/// 20 robots of the Robotarium on an ellipse, which go to the opposite points.
pub fn ellipse() -> World {
    let angles = (0..20).map(|k| TAU * f64::from(k) / 20.0);
    let start = Vec::from_iter(angles.map(|angle| vec![1.4 * angle.cos(), 0.85 * angle.sin()]));
    let arena = Some([vec![-1.6, -1.0], vec![1.6, 1.0]]);
    let world = World {
        arena,
        radii: vec![0.095; 20],
        goal: opposite(&start),
        start,
        speed: Some(0.2),
        ..World::default()
    };
    world.with_drive(differential(3.63, None)).with("tolerance: 0.03")
}

/// Imperfect robots in a closed loop with a controller.
pub struct Lab<'a> {
    world: &'a World,
    pub controller: Controller,
    dt: f64,
    faults: Faults,
    random: Random,
    /// These have a column for each robot.
    pub poses: DMatrix<f64>,
    gains: DMatrix<f64>,
    /// The commands that were sent, with the newest last.
    sent: Vec<DMatrix<f64>>,
    /// The smallest true clearance so far.
    pub clearance: f64,
}

impl<'a> Lab<'a> {
    pub fn new(world: &'a World, dt: f64, faults: Faults, seed: u64) -> Self {
        let (scene, mut random) = (world.scene(), Random(seed));
        let (run, count) = (scene.simulation(), world.radii.len());
        let mut poses = DMatrix::from(run.positions().as_matrix());
        let rows = poses.nrows();
        if let Some(headings) = run.headings() {
            poses = poses.insert_row(2, 0.0);
            poses.row_mut(2).copy_from_slice(&headings);
        }
        let gains = DMatrix::from_fn(rows, count, |_, _| {
            1.0 + faults.wheel_error * (2.0 * random.unit() - 1.0)
        });
        let (controller, sent) = (
            Controller::new(&scene, dt).unwrap(),
            vec![DMatrix::zeros(rows, count); faults.delay + 1],
        );
        Self { world, controller, dt, faults, random, poses, gains, sent, clearance: f64::INFINITY }
    }

    pub fn positions(&self) -> Configuration {
        Configuration::from_matrix(&self.poses.rows(0, self.gains.nrows())).unwrap()
    }

    fn normal(&mut self) -> f64 {
        (-2.0 * (1.0 - self.random.unit()).ln()).sqrt() * (TAU * self.random.unit()).cos()
    }

    pub fn step(&mut self) {
        let (world, dt, faults, before) = (self.world, self.dt, self.faults, self.positions());
        let scale = |row: usize| {
            if row == before.dimension() { 1.0 / mean_radius(&world.radii) } else { 1.0 }
        };
        let noise = DMatrix::from_fn(self.poses.nrows(), self.poses.ncols(), |row, _| {
            faults.noise * scale(row) * self.normal()
        });
        let (commands, speed) =
            (self.controller.step(&(&self.poses + noise)).unwrap(), world.speed.unwrap());
        for (last, command) in self.sent.last().unwrap().column_iter().zip(commands.column_iter()) {
            check_limits(world.drive, speed, dt, [last.as_slice(), command.as_slice()]);
        }
        assert!(self.controller.status() == Status::Moving || commands.amax() == 0.0);
        self.sent.remove(0);
        self.sent.push(commands);
        for robot in faults.broken..self.poses.ncols() {
            let gains = self
                .gains
                .column(robot)
                .map(|gain| gain + faults.wheel_error * (2.0 * self.random.unit() - 1.0));
            let (command, mut pose) = (self.sent[0].column(robot), self.poses.column_mut(robot));
            let Some(Drive::Differential { max_turn_rate, .. }) = world.drive else {
                pose += command.component_mul(&gains) * dt;
                continue;
            };
            let half_axle = speed / max_turn_rate;
            let [left, right] = [(0, -1.0), (1, 1.0)]
                .map(|(wheel, side)| gains[wheel] * (command[0] + side * half_axle * command[1]));
            let (travel, turn) = (0.5 * (left + right) * dt, 0.5 * (right - left) / half_axle * dt);
            let (sin, cos) = (pose[2] + 0.5 * turn).sin_cos();
            (pose[0], pose[1], pose[2]) =
                (pose[0] + travel * cos, pose[1] + travel * sin, pose[2] + turn);
        }
        self.clearance = self.clearance.min(clearance(world, &before, &self.positions()));
    }

    /// Steps while the robots are moving, for at most `seconds` more.
    pub fn finish(&mut self, seconds: f64) -> Status {
        let deadline = self.controller.time() + seconds;
        self.step();
        while self.controller.status() == Status::Moving && self.controller.time() < deadline {
            self.step();
        }
        self.controller.status()
    }
}
