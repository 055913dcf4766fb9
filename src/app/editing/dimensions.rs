//! The position and size of a wall, as numbers that the user can read and type.

use super::walls::{mapped, tidy};
use crate::world::{Obstacle, Vector2};

/// One number of a shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::app) enum Dimension {
    /// A coordinate of a circle's centre, or of the lower left corner of a shape's bounding box.
    Position(usize),
    /// The width (0) or the height (1) of the bounding box.
    Size(usize),
    Radius,
    /// A coordinate of a segment's first end.
    From(usize),
    To(usize),
    /// A segment's length. Changing it moves the second end.
    Length,
    Thickness,
}

impl Dimension {
    pub(in crate::app) fn name(self) -> &'static str {
        match self {
            Self::Position(axis) => ["x", "y"][axis],
            Self::Size(axis) => ["width", "height"][axis],
            Self::Radius => "radius",
            Self::From(axis) => ["from x", "from y"][axis],
            Self::To(axis) => ["to x", "to y"][axis],
            Self::Length => "length",
            Self::Thickness => "thickness",
        }
    }
}

/// The numbers that describe a shape.
pub(in crate::app) fn of(shape: &Obstacle) -> Vec<(Dimension, f64)> {
    use Dimension::*;
    match *shape {
        Obstacle::Circle { center, radius } => {
            vec![(Position(0), center.x), (Position(1), center.y), (Radius, radius)]
        }
        Obstacle::Segment { from, to, thickness } => vec![
            (From(0), from.x),
            (From(1), from.y),
            (To(0), to.x),
            (To(1), to.y),
            (Length, (to - from).norm()),
            (Thickness, thickness),
        ],
        Obstacle::Box { .. } | Obstacle::Polygon { .. } => {
            let [min, max] = shape.bounds();
            let size = max - min;
            vec![(Position(0), min.x), (Position(1), min.y), (Size(0), size.x), (Size(1), size.y)]
        }
    }
}

/// The shape with one of its numbers changed, or why it cannot have that value.
pub(in crate::app) fn with(
    shape: &Obstacle,
    dimension: Dimension,
    value: f64,
) -> Result<Obstacle, String> {
    if matches!(dimension, Dimension::Size(_) | Dimension::Length | Dimension::Radius)
        && value <= 0.0
    {
        return Err(format!("the {} must be above 0", dimension.name()));
    }
    let (mut changed, [min, max]) = (shape.clone(), shape.bounds());
    let on_axis = |axis: usize, change: &dyn Fn(f64) -> f64| {
        mapped(shape, |mut at: Vector2| {
            at[axis] = change(at[axis] - min[axis]);
            at
        })
    };
    match (&mut changed, dimension) {
        (Obstacle::Circle { center, .. }, Dimension::Position(axis)) => center[axis] = value,
        (Obstacle::Circle { radius, .. }, Dimension::Radius) => *radius = value,
        (Obstacle::Segment { from, .. }, Dimension::From(axis)) => from[axis] = value,
        (Obstacle::Segment { to, .. }, Dimension::To(axis)) => to[axis] = value,
        (Obstacle::Segment { from, to, .. }, Dimension::Length) => {
            *to = (*from + (*to - *from).normalize() * value).map(tidy)
        }
        (Obstacle::Segment { thickness, .. }, Dimension::Thickness) => *thickness = value,
        (_, Dimension::Position(axis)) => changed = on_axis(axis, &|offset| value + offset),
        (_, Dimension::Size(axis)) => {
            changed = on_axis(axis, &|offset| min[axis] + offset / (max - min)[axis] * value)
        }
        _ => return Err(format!("it has no {}", dimension.name())),
    }
    Ok(changed)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_typed_number_reads_back() {
        let [a, b, c] = [[0.1, 0.2], [3.1, 4.2], [-1.0, 2.0]].map(Vector2::from);
        for shape in [
            Obstacle::Box { min: a, max: b },
            Obstacle::Circle { center: a, radius: 1.0 },
            Obstacle::Polygon { points: vec![a, b, c] },
            Obstacle::Segment { from: a, to: b, thickness: 0.0 },
        ] {
            for (index, (dimension, _)) in of(&shape).into_iter().enumerate() {
                let changed = with(&shape, dimension, 7.25).unwrap();
                assert!((of(&changed)[index].1 - 7.25).abs() < 1e-9, "{dimension:?} of {shape:?}");
            }
        }
    }

    #[test]
    fn a_position_keeps_the_size_and_a_size_keeps_the_position() {
        let boxed =
            |min: [f64; 2], max: [f64; 2]| Obstacle::Box { min: min.into(), max: max.into() };
        let shape = boxed([0.1, 0.1], [0.3, 1.0]);
        assert_eq!(with(&shape, Dimension::Position(0), 0.7), Ok(boxed([0.7, 0.1], [0.9, 1.0])));
        assert_eq!(with(&shape, Dimension::Size(1), 0.2), Ok(boxed([0.1, 0.1], [0.3, 0.3])));
        assert_eq!(with(&shape, Dimension::Size(0), -1.0), Err("the width must be above 0".into()));
    }
}
