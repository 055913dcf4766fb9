//! [`Drive`]: the limits on how a robot can move, as a scene states them.

use std::f64::consts::PI;

use crate::control::InputError;

/// The limits on how each robot moves, besides its speed. Without a drive, velocities are set
/// directly.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Drive {
    /// A robot that moves in any direction, in any dimension.
    Holonomic {
        /// The velocity changes by at most this much per second.
        max_acceleration: f64,
    },
    /// A planar robot on two wheels, which moves only along its heading, forwards or backwards. The
    /// wheels serve both motions, so |speed| / `max_speed` + |turn rate| / `max_turn_rate` ≤ 1.
    Differential {
        /// In radians per second.
        max_turn_rate: f64,
        /// The forward speed changes by at most this much per second. `None` for no limit.
        max_acceleration: Option<f64>,
    },
}

/// A real robot, in metres and seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Preset {
    pub(crate) name: &'static str,
    pub(crate) radius: f64,
    pub(crate) max_speed: f64,
    pub(crate) drive: Drive,
}

/// docs/drives.md gives the sources of these numbers.
pub(crate) const PRESETS: [Preset; 3] = [
    Preset {
        name: "TurtleBot3",
        radius: 0.1,
        max_speed: 0.22,
        drive: Drive::Differential { max_turn_rate: 2.84, max_acceleration: Some(2.5) },
    },
    Preset {
        name: "TurtleBot 4",
        radius: 0.171,
        max_speed: 0.31,
        drive: Drive::Differential { max_turn_rate: 1.9, max_acceleration: Some(0.9) },
    },
    Preset {
        name: "Robotarium",
        radius: 0.095,
        max_speed: 0.2,
        drive: Drive::Differential { max_turn_rate: 3.63, max_acceleration: None },
    },
];

impl Drive {
    /// Robots whose velocity can change at once.
    pub(crate) const UNLIMITED: Self = Self::Holonomic { max_acceleration: f64::INFINITY };

    pub(crate) fn max_acceleration(self) -> Option<f64> {
        match self {
            Self::Holonomic { max_acceleration } => Some(max_acceleration),
            Self::Differential { max_acceleration, .. } => max_acceleration,
        }
    }

    /// `None` unless the robots have headings.
    pub(crate) fn max_turn_rate(self) -> Option<f64> {
        match self {
            Self::Holonomic { .. } => None,
            Self::Differential { max_turn_rate, .. } => Some(max_turn_rate),
        }
    }

    /// The seconds that a robot at `speed` loses by stopping and turning through a right angle. A
    /// robot with weak brakes is never fast near others, so its speed counts only up to what it can
    /// gain within a few radii.
    pub(crate) fn reaction_time(self, speed: f64, mean_radius: f64) -> f64 {
        let braking = |limit: f64| (0.5 * speed / limit).min((4.0 * mean_radius / limit).sqrt());
        self.max_acceleration().map_or(0.0, braking)
            + self.max_turn_rate().map_or(0.0, |rate| 0.5 * PI / rate)
    }

    /// Checks the limits, and that the scene suits this drive.
    pub(crate) fn check(
        self,
        mean_radius: f64,
        dimension: usize,
        max_speed: Option<f64>,
    ) -> Result<(), InputError> {
        let is_below = |least: f64| move |value: &f64| !(least..f64::INFINITY).contains(value);
        let cause = if max_speed.is_none() {
            "a drive needs a speed limit; set `max_speed`".to_owned()
        } else if let Some(value) = self.max_acceleration().filter(is_below(0.01 * mean_radius)) {
            format!(
                "`max_acceleration` must be a finite number, at least 0.01 mean radii a second squared, not {value:?}"
            )
        } else if let Some(value) = self.max_turn_rate().filter(is_below(0.01)) {
            format!(
                "`max_turn_rate` must be a finite number, at least 0.01 radians a second, not {value:?}"
            )
        } else if self.max_turn_rate().is_some() && dimension != 2 {
            format!("a Differential drive needs 2 dimensions, not {dimension}; use Holonomic")
        } else {
            return Ok(());
        };
        Err(InputError::Drive(cause))
    }
}
