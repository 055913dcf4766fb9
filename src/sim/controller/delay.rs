//! Compensates for the delay between a command and its effect on the measurements, as a Smith predictor
//! does: the commands that are still under way are applied to the measured poses.
//!
//! The delay is the same for all robots. It is estimated as the one with which the past commands best
//! explain the measured motion, by least squares.

use std::collections::VecDeque;

use nalgebra::{DMatrix, DVectorView};

use crate::strategy::wrapped;

/// The longest delay that is considered, in seconds.
const MAX_DELAY: f64 = 0.3;
/// The time constants with which evidence is forgotten, in seconds: about the delay, and about whether a
/// robot obeys at all.
const MEMORY: [f64; 2] = [30.0, 1.0];

/// Every matrix has a column for each robot.
#[derive(Clone, Debug)]
pub(super) struct DelayEstimator {
    dt: f64,
    /// For a differential drive: the length by which a turn is multiplied to compare it with a distance.
    turn_scale: Option<f64>,
    last_poses: Option<DMatrix<f64>>,
    /// The commands, newest first.
    sent: VecDeque<DMatrix<f64>>,
    /// For each delay in steps: by how much its commands reduce the squared measured motion.
    scores: Vec<f64>,
    /// The same per robot, at the best delay.
    obedience: Vec<f64>,
}

impl DelayEstimator {
    pub(super) fn new(dt: f64, count: usize, turn_scale: Option<f64>) -> Self {
        let scores = vec![0.0; 1 + (MAX_DELAY / dt).round() as usize];
        Self {
            dt,
            turn_scale,
            last_poses: None,
            sent: VecDeque::new(),
            scores,
            obedience: vec![0.0; count],
        }
    }

    /// The delay, in steps. It is 0 until the commands have explained some motion.
    pub(super) fn delay(&self) -> usize {
        let better = |best: usize, delay: usize| {
            if self.scores[delay] > self.scores[best].max(0.0) { delay } else { best }
        };
        (0..self.scores.len()).fold(0, better)
    }

    /// The poses that the robots will have when the next command reaches them. A robot that has not been
    /// following its commands is expected to stay where it is.
    pub(super) fn predicted(&self, measured: &DMatrix<f64>) -> DMatrix<f64> {
        let mut poses = measured.clone();
        for commands in self.sent.iter().take(self.delay()).rev() {
            for robot in (0..poses.ncols()).filter(|&robot| self.obedience[robot] > 0.0) {
                let (mut pose, command) = (poses.column_mut(robot), commands.column(robot));
                if self.turn_scale.is_none() {
                    pose.axpy(self.dt, &command, 1.0);
                    continue;
                }
                let (travel, turn) = (command[0] * self.dt, command[1] * self.dt);
                let (sin, cos) = (pose[2] + 0.5 * turn).sin_cos();
                (pose[0], pose[1], pose[2]) =
                    (pose[0] + travel * cos, pose[1] + travel * sin, pose[2] + turn);
            }
        }
        poses
    }

    /// Takes a measurement, and the commands that answer it. A step longer than `max_step` is a push, and
    /// says nothing about the delay.
    pub(super) fn record(&mut self, measured: DMatrix<f64>, commands: DMatrix<f64>, max_step: f64) {
        let ([kept, kept_of_robot], best) =
            (MEMORY.map(|memory| 1.0 - self.dt / memory), self.delay());
        self.scores.iter_mut().for_each(|score| *score *= kept);
        let mut motion = commands.column(0).into_owned();
        for (robot, before) in
            self.last_poses.iter().flat_map(|poses| poses.column_iter().enumerate())
        {
            let now = measured.column(robot);
            if self.turn_scale.is_some() {
                let turn = wrapped(now[2] - before[2]);
                let (sin, cos) = (before[2] + 0.5 * turn).sin_cos();
                (motion[0], motion[1]) =
                    ((now[0] - before[0]) * cos + (now[1] - before[1]) * sin, turn);
            } else {
                now.sub_to(&before, &mut motion);
            }
            if (now - before).rows(0, motion.len()).norm() > max_step {
                continue;
            }
            self.obedience[robot] *= kept_of_robot;
            for (delay, commands) in self.sent.iter().enumerate() {
                let score =
                    explained(motion.as_view(), commands.column(robot), self.dt, self.turn_scale);
                self.scores[delay] += score;
                self.obedience[robot] += if delay == best { score } else { 0.0 };
            }
        }
        self.sent.push_front(commands);
        self.sent.truncate(self.scores.len());
        self.last_poses = Some(measured);
    }
}

/// ‖m‖² - ‖m - c‖², for a measured motion m and the motion c that a command asks for.
fn explained(
    motion: DVectorView<'_, f64>,
    command: DVectorView<'_, f64>,
    dt: f64,
    turn_scale: Option<f64>,
) -> f64 {
    let term = |axis: usize| {
        let weight = turn_scale.filter(|_| axis == 1).map_or(1.0, |scale| scale * scale);
        weight * command[axis] * dt * (2.0 * motion[axis] - command[axis] * dt)
    };
    (0..motion.len()).map(term).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_the_delay_and_predicts_only_the_robots_that_obey() {
        for delay in 0..4 {
            let mut estimator = DelayEstimator::new(0.1, 2, None);
            let command =
                |step: usize| DMatrix::from_fn(2, 2, |axis, _| ((step * (axis + 2)) as f64).sin());
            let mut poses = DMatrix::zeros(2, 2);
            for step in 0..40 {
                estimator.record(poses.clone(), command(step), 1.0);
                if let Some(obeyed) = step.checked_sub(delay) {
                    poses.column_mut(0).axpy(0.11, &command(obeyed).column(0), 1.0);
                }
            }
            let pending: DMatrix<f64> =
                (40 - delay..40).fold(DMatrix::zeros(2, 2), |sum, step| sum + command(step) * 0.1);
            let predicted = estimator.predicted(&poses);
            assert_eq!((estimator.delay(), predicted.column(1)), (delay, poses.column(1)));
            assert!((predicted - poses - pending).column(0).norm() < 1e-12);
        }
    }
}
