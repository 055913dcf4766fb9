//! [`Controller`]: the strategies and drives in someone else's control loop.

mod delay;

use delay::DelayEstimator;
use nalgebra::{DMatrix, Dim, Matrix, Storage};

use super::{Action, Problem, Simulation, Status};
use crate::control::InputError;
use crate::geometry::Configuration;
use crate::strategy::{Drive, Task};
use crate::tree::{Disk, Tree};

/// The time steps that are supported, in seconds: from 200 Hz to 10 Hz.
const TIME_STEPS: std::ops::RangeInclusive<f64> = 0.005 * (1.0 - 1e-9)..=0.1 * (1.0 + 1e-9);

/// Steers real robots: measured poses in, commands out.
///
/// Each matrix has a column for each robot.
///
/// | The scene's drive | A measurement | A command |
/// | --- | --- | --- |
/// | None, or [`Drive::Holonomic`] | position | velocity |
/// | [`Drive::Differential`] | x, y, heading | forward speed, turn rate |
///
/// The commands obey the drive's limits and the speed limit, which is 5 mean radii a second unless the
/// scene sets it. Set the scene's `tolerance` to several times your measurement noise, or the robots never
/// count as arrived. The scene's events act at their times, except those that move or turn robots.
///
/// ```
/// use hiernav::nalgebra::DMatrix;
/// use hiernav::{Controller, Scene, Status};
///
/// let scene = Scene::built_in("ring")?;
/// let mut controller = Controller::new(&scene, 0.05)?;
/// let mut measured: DMatrix<f64> = scene.simulation().positions().as_matrix().into();
/// while controller.status() == Status::Moving {
///     let velocities = controller.step(&measured)?;
///     measured += velocities * 0.05; // Your robots go here.
/// }
/// assert_eq!(controller.status(), Status::Arrived);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Controller {
    /// A model of the robots, which each measurement overwrites.
    model: Simulation,
    delay: DelayEstimator,
    dt: f64,
    steps: u64,
}

impl Controller {
    pub(crate) fn for_problem(problem: &Problem, dt: f64) -> Result<Self, InputError> {
        TIME_STEPS.contains(&dt).then_some(()).ok_or(InputError::TimeStep(dt))?;
        let script = problem
            .script
            .iter()
            .filter(|event| !matches!(*event.action, Action::MoveDisks(_) | Action::Turn(_)));
        let problem = Problem { script: script.cloned().collect(), ..problem.clone() };
        let drive = problem.drive.or(Some(Drive::UNLIMITED));
        let task = Task { drive, tick: dt, is_measured: true, ..problem.task() };
        let turn_scale = drive.and_then(Drive::max_turn_rate).map(|rate| task.speed_limit() / rate);
        let delay = DelayEstimator::new(dt, problem.start.disk_count(), turn_scale);
        Ok(Self { model: Simulation::with_task(&problem, task), delay, dt, steps: 0 })
    }

    /// Takes the robots' poses, and returns their commands for the next `dt` seconds. The controller
    /// estimates how late its commands take effect, up to 0.3 s, and allows for that.
    ///
    /// Timeouts, joint plans and portals keep running from call to call. A robot that is more than half
    /// a mean radius, plus three steps' travel, from where it should be has been pushed, and is planned
    /// for again. Robots that overlap each other or a wall are sent apart.
    ///
    /// An error changes nothing. Stop your robots, or call again with a good measurement.
    pub fn step<R: Dim, C: Dim, S: Storage<f64, R, C>>(
        &mut self,
        measured: &Matrix<f64, R, C, S>,
    ) -> Result<DMatrix<f64>, InputError> {
        let (mut x, has_headings) = (self.model.positions().clone(), self.model.has_headings());
        let (count, dimension) = (x.disk_count(), x.dimension());
        let wanted = (dimension + usize::from(has_headings), count);
        if measured.shape() != wanted {
            let meaning = if has_headings { "x, y and heading" } else { "its position" };
            return Err(InputError::Measurement(format!(
                "expected {count} robots with {} numbers each ({meaning}), found {} with {}",
                wanted.0,
                measured.ncols(),
                measured.nrows(),
            )));
        }
        if let Some(robot) =
            measured.column_iter().position(|pose| pose.iter().any(|value| !value.is_finite()))
        {
            return Err(InputError::Measurement(format!(
                "the measurement of robot {} is not finite",
                robot + 1
            )));
        }
        let measured = DMatrix::from_iterator(wanted.0, count, measured.iter().copied());
        let poses = self.delay.predicted(&measured);
        x.coordinates_mut()
            .iter_mut()
            .zip(&poses.rows(0, dimension))
            .for_each(|(value, pose)| *value = *pose);
        let headings =
            if has_headings { poses.row(2).iter().copied().collect() } else { Vec::new() };
        self.model.measure(x, &headings, self.steps == 0)?;
        self.model.follow_script();
        self.steps += 1;
        self.model.step_measured(self.time());
        let commands = match self.model.robots().filter(|_| has_headings) {
            Some(robots) => DMatrix::from_fn(2, count, |row, robot| {
                let motion = robots.motion(Disk::new(robot));
                [motion.speed, motion.turn_rate][row]
            }),
            None => self.model.velocities().as_matrix().into(),
        };
        self.delay.record(measured, commands.clone(), self.model.longest_correction());
        Ok(commands)
    }

    /// How the run stands after the last [`step`](Self::step). Unless it is [`Status::Moving`], the last
    /// commands were all zero. A loop that steps while it is `Moving` ends, even if robots do not obey.
    pub fn status(&self) -> Status {
        self.model.status()
    }

    /// Sends the robots to new goals. A fixed robot's goal stays where it stands.
    pub fn set_goals(&mut self, goals: Configuration) -> Result<(), InputError> {
        self.model.set_goal(goals)
    }

    /// The number of steps so far, times `dt`.
    pub fn time(&self) -> f64 {
        self.steps as f64 * self.dt
    }

    /// The current cluster tree.
    pub fn tree(&self) -> &Tree {
        self.model.tree()
    }
}
