//! Generates scenes from a kind, a number of disks and a seed. The same inputs always give the
//! same scene.

mod dot_font;

use std::collections::HashMap;
use std::f64::consts::{PI, TAU};

use super::{DiskSpec, Draft, MAX_DISKS, Scene, SceneError};
use crate::random::Random;
use crate::wording::{self, Named};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SceneKind {
    Random,
    Line,
    Ring,
    Grid,
    Text,
}

impl Named for SceneKind {
    const KIND: &'static str = "kind of scene";
    const ALL: &'static [Self] = &[Self::Random, Self::Line, Self::Ring, Self::Grid, Self::Text];
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Generator {
    pub(crate) kind: SceneKind,
    /// The number of disks. The default is 16, or for a text one disk per dot.
    pub(crate) disks: Option<usize>,
    pub(crate) seed: u64,
    /// What [`SceneKind::Text`] spells.
    pub(crate) text: String,
}

type Points = Vec<[f64; 2]>;

/// The distance between neighbouring centres in a formation. The disks have radius 1, so this
/// leaves a clearance of one radius.
const SPACING: f64 = 3.0;

impl Generator {
    pub(crate) fn scene(&self) -> Result<Scene, SceneError> {
        if self.disks.is_some_and(|count| !(1..=MAX_DISKS).contains(&count)) {
            return Err(SceneError::from_message(format!(
                "the number of disks must be from 1 to {MAX_DISKS}"
            )));
        }
        let mut random = Random(self.seed);
        let count = self.disks.unwrap_or(16);
        let (mut goal, description) = match self.kind {
            SceneKind::Random => (random.scattered(count), "go from random places to others"),
            SceneKind::Line => {
                (formation((0..count).map(|k| [k as f64, 0.0])), "change places on a line")
            }
            SceneKind::Ring => (ring(count), "change places on a ring"),
            SceneKind::Grid => (grid(count), "change places on a grid"),
            SceneKind::Text => {
                let dots =
                    dot_font::spell(&self.text, self.disks).map_err(SceneError::from_message)?;
                (formation(dots.into_iter()), "spell a text")
            }
        };
        let scattered = matches!(self.kind, SceneKind::Random | SceneKind::Text);
        let start = if scattered { random.scattered(goal.len()) } else { goal.clone() };
        if !scattered {
            random.shuffle(&mut goal);
        }
        let disks =
            start.iter().zip(&goal).map(|(a, b)| DiskSpec::new(a.to_vec(), Some(b.to_vec())));
        let description = if goal.len() == 1 { "is on its own" } else { description };
        let draft = Draft {
            name: format!("{} {}", self.kind.name(), goal.len()),
            description: format!(
                "{} {description} (seed {}).",
                wording::count(goal.len(), "disk"),
                self.seed
            ),
            disks: disks.collect(),
            ..Draft::default()
        };
        draft.check()
    }
}

/// Rounds to two decimals, to keep the file readable. Adding 0 turns -0 into 0.
fn rounded(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}

/// Scales points by [`SPACING`] and centres their bounding box on the origin.
fn formation(points: impl Iterator<Item = [f64; 2]> + Clone) -> Points {
    let middle = [0, 1].map(|axis| {
        let values = points.clone().map(|point| point[axis]);
        (values.clone().fold(f64::MAX, f64::min) + values.fold(f64::MIN, f64::max)) / 2.0
    });
    points.map(|point| [0, 1].map(|axis| rounded((point[axis] - middle[axis]) * SPACING))).collect()
}

fn ring(count: usize) -> Points {
    let angle = TAU / count.max(2) as f64;
    // Neighbours are a chord of 2 r sin(angle / 2) apart, which must be 1 before scaling.
    let radius = 0.5 / (angle / 2.0).sin();
    formation(
        (0..count).map(|k| (angle * k as f64).sin_cos()).map(|(s, c)| [radius * s, radius * c]),
    )
}

fn grid(count: usize) -> Points {
    let side = (count as f64).sqrt().ceil() as usize;
    formation((0..count).map(|k| [(k % side) as f64, -((k / side) as f64)]))
}

impl Random {
    /// Random centres for disks of radius 1 that do not overlap and cover a fifth of a square.
    /// It uses rejection sampling, with a grid of cells to find nearby points.
    fn scattered(&mut self, count: usize) -> Points {
        // Two radii, plus a small clearance.
        const MIN_DISTANCE: f64 = 2.05;
        let side = (5.0 * PI * count as f64).sqrt();
        let mut cells: HashMap<[i64; 2], Points> = HashMap::new();
        let mut points = Points::new();
        while points.len() < count {
            let point = [(); 2].map(|()| rounded((self.unit() - 0.5) * side));
            let [column, row] = point.map(|value| (value / MIN_DISTANCE).floor() as i64);
            let nearby = (0..9).filter_map(|k| cells.get(&[column + k % 3 - 1, row + k / 3 - 1]));
            if nearby
                .flatten()
                .all(|other| (other[0] - point[0]).hypot(other[1] - point[1]) > MIN_DISTANCE)
            {
                cells.entry([column, row]).or_default().push(point);
                points.push(point);
            }
        }
        points
    }
}
