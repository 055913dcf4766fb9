//! The errors for inputs that the controller refuses, with their messages.

use crate::wording;

/// Why the controller cannot take an input. Disks are counted from 0, and printed from 1.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum InputError {
    /// There are no disks.
    #[error("there are no disks; add at least one")]
    NoDisks,
    /// This disk's radius is negative or not finite.
    #[error("the radius of disk {} must be a finite number, 0 or more", .0 + 1)]
    Radius(usize),
    /// The mean radius is too small or too large to compute with.
    #[error("the mean radius must be 0 or between 1e-30 and 1e30, not {0:e}; use other units")]
    Size(f64),
    /// α is not within 0.0001 to 10,000 times the mean radius.
    #[error("alpha must be between 0.0001 and 10000 times the mean radius, not {0:?}")]
    Alpha(f64),
    /// β is not above α, or is over 100,000 times the mean radius.
    #[error(
        "beta ({beta:?}) must be above alpha ({alpha:?}) and at most 100000 times the mean radius"
    )]
    Beta {
        /// α.
        alpha: f64,
        /// β.
        beta: f64,
    },
    /// A configuration or a tree has the wrong number of disks.
    #[error("expected {expected} disks, found {found}")]
    Count {
        /// The number of radii.
        expected: usize,
        /// The number given.
        found: usize,
    },
    /// Two configurations differ in dimension.
    #[error("expected points with {expected} coordinates, found {found}")]
    Dimension {
        /// The dimension in use.
        expected: usize,
        /// The dimension given.
        found: usize,
    },
    /// This disk is more than 10⁹ mean radii from the origin.
    #[error("disk {} is over 1e9 mean radii from the origin; move it nearer", .0 + 1)]
    TooFar(usize),
    /// Two disks overlap.
    #[error("disks {} and {} {}", disks[0] + 1, disks[1] + 1, describe_overlap(*depth))]
    Overlap {
        /// Which two.
        disks: [usize; 2],
        /// By how much; 0 for two points at one place.
        depth: f64,
    },
    /// The positions are outside the tree's stratum.
    #[error(
        "the positions do not support the split {} | {}: {}",
        wording::set(halves[0].iter().copied()),
        wording::set(halves[1].iter().copied()),
        disk.map_or("both halves have one centroid".to_owned(), |disk| {
            format!("disk {} is nearer the other half's centroid", disk + 1)
        })
    )]
    Unsupported {
        /// The two clusters of the split.
        halves: [Vec<usize>; 2],
        /// A disk on the wrong side of their bisector, or `None` if they have none.
        disk: Option<usize>,
    },
    /// A speed limit is not finite, or is under 0.001 mean radii a second.
    #[error("max_speed must be a finite number, at least 0.001 mean radii a second, not {0:?}")]
    MaxSpeed(f64),
    /// The two trees of a portal are not one NNI move apart.
    #[error("the trees are not one NNI move apart")]
    NotAdjacent,
    /// A disk reaches into an obstacle, or out of the arena.
    #[error("disk {} reaches into {wall}", disk + 1)]
    #[non_exhaustive]
    InWall {
        /// Which disk.
        disk: usize,
        /// What it reaches into, in words.
        wall: String,
    },
    /// Paper, Compact or a goal that is only a tree was asked for among walls or fixed disks.
    #[error(
        "the hierarchy needs open space; with an arena, an obstacle, a map or a fixed disk, use Direct and give each disk a goal"
    )]
    NeedsOpenSpace,
    /// The chosen strategy does not support this scene. The text says why.
    #[error("{0}")]
    Unsuited(String),
    /// A drive's limits are invalid, or it does not suit the scene. The text says why.
    #[error("{0}")]
    Drive(String),
    /// A disk or a wall was put where a robot with a drive could not stop before it.
    #[error("disk {} is too fast to stop before {what}", disk + 1)]
    #[non_exhaustive]
    CannotStop {
        /// Which robot.
        disk: usize,
        /// What is in its stopping path, in words.
        what: String,
    },
    /// A [`Controller`](crate::Controller)'s time step is out of range.
    #[error("dt must be from 0.005 to 0.1 seconds (200 to 10 Hz), not {0:?}")]
    TimeStep(f64),
    /// A [`Controller`](crate::Controller) cannot use a measurement. The text says why.
    #[error("{0}")]
    Measurement(String),
}

fn describe_overlap(depth: f64) -> String {
    if depth > 0.0 {
        format!("overlap by {}; move them apart or make them smaller", wording::number(depth))
    } else {
        "are at the same point; move them apart".to_owned()
    }
}
