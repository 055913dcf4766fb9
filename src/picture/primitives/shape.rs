//! Shapes, and the list of them that makes a picture.

use super::{Color, Pen, Pickable, Point, Rect, font, point};
use crate::geometry::VectorExt;

/// Which part of a text stands at its point. The point is always at the text's mid-height.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Align {
    Left,
    Center,
    Right,
}

impl Align {
    /// The share of the text's width that lies left of its point.
    pub(crate) fn share(self) -> f64 {
        f64::from(self as u8) / 2.0
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shape {
    Dot {
        center: Point,
        radius: f64,
        color: Color,
    },
    /// A dot that is shaded as [`Shape::shading`] says, with a radius along each axis.
    Sphere {
        center: Point,
        radii: Point,
        color: Color,
    },
    Ring {
        center: Point,
        radius: f64,
        pen: Pen,
    },
    Line {
        points: Vec<Point>,
        closed: bool,
        pen: Pen,
    },
    /// It must be convex.
    Polygon {
        points: Vec<Point>,
        color: Color,
    },
    /// Convex pieces that all wind one way, filled as one, with no seam. Its edge may be unsmoothed.
    Area {
        pieces: Vec<[Point; 4]>,
        color: Color,
    },
    Box {
        rect: Rect,
        rounding: f64,
        color: Color,
    },
    Text {
        at: Point,
        text: String,
        size: f64,
        color: Color,
        align: Align,
    },
    /// Shapes of which nothing shows outside `rect`.
    Clipped {
        rect: Rect,
        shapes: Vec<Shape>,
    },
}

impl Shape {
    /// Where a sphere is brightest, in radii from its centre.
    pub(crate) const HIGHLIGHT: Point = point(-0.35, -0.4);

    /// Scales it about the origin, and then shifts it.
    pub(crate) fn place(&mut self, scale: f64, shift: Point) {
        let moved = |at: &mut Point| *at = *at * scale + shift;
        let framed = |rect: &mut Rect| {
            *rect = Rect::around(
                rect.center() * scale + shift,
                rect.width() * scale,
                rect.height() * scale,
            )
        };
        match self {
            Self::Dot { center, radius: size, .. }
            | Self::Ring { center, radius: size, .. }
            | Self::Text { at: center, size, .. } => {
                moved(center);
                *size *= scale;
            }
            Self::Sphere { center, radii, .. } => {
                moved(center);
                *radii *= scale;
            }
            Self::Line { points, .. } | Self::Polygon { points, .. } => {
                points.iter_mut().for_each(moved)
            }
            Self::Area { pieces, .. } => pieces.iter_mut().flatten().for_each(moved),
            Self::Box { rect, rounding, .. } => {
                framed(rect);
                *rounding *= scale;
            }
            Self::Clipped { rect, shapes } => {
                framed(rect);
                shapes.iter_mut().for_each(|shape| shape.place(scale, shift));
            }
        }
        if let Self::Ring { pen, .. } | Self::Line { pen, .. } = self {
            (pen.width, pen.dash) = (pen.width * scale, pen.dash.map(|dash| dash * scale));
        }
    }

    /// A sphere's colours, by the share of the way from its highlight to its rim.
    pub(crate) fn shading(color: Color) -> [(f64, Color); 3] {
        let toward = |other: Color, share: f64| {
            color.mixed(Color([other.0[0], other.0[1], other.0[2], color.0[3]]), share)
        };
        [(0.0, toward(Color::WHITE, 0.55)), (0.5, color), (1.0, toward(Color::BLACK, 0.42))]
    }
}

/// The points within `reach` of a segment belong to `target`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hit {
    pub(crate) ends: [Point; 2],
    pub(crate) reach: f64,
    pub(crate) target: Pickable,
}

/// Shapes from back to front.
#[derive(Clone, Debug, Default)]
pub(crate) struct Picture {
    pub(crate) shapes: Vec<Shape>,
    pub(crate) hits: Vec<Hit>,
}

impl Picture {
    pub(crate) fn dot(&mut self, center: Point, radius: f64, color: Color) {
        self.shapes.push(Shape::Dot { center, radius, color });
    }

    pub(crate) fn ring(&mut self, center: Point, radius: f64, mut pen: Pen) {
        // A whole number of dashes, so that the ring has no seam.
        let half = std::f64::consts::PI * radius;
        pen.dash = pen.dash.map(|dash| half / (half / dash).round().clamp(4.0, 60.0));
        self.shapes.push(Shape::Ring { center, radius, pen });
    }

    pub(crate) fn line(&mut self, points: impl IntoIterator<Item = Point>, pen: Pen) {
        self.path(points, false, pen);
    }

    pub(crate) fn outline(&mut self, points: impl IntoIterator<Item = Point>, pen: Pen) {
        self.path(points, true, pen);
    }

    fn path(&mut self, points: impl IntoIterator<Item = Point>, closed: bool, mut pen: Pen) {
        let mut points = Vec::from_iter(points);
        points.dedup_by(|a, b| (*a - *b).norm_squared() < 0.01);
        // A line that runs far out of view would have millions of dashes.
        pen.dash = pen.dash.filter(|_| points.iter().all(|point| point.norm() < 2e4));
        if points.len() > 1 {
            self.shapes.push(Shape::Line { points, closed, pen });
        }
    }

    pub(crate) fn polygon(&mut self, points: impl IntoIterator<Item = Point>, color: Color) {
        let points = Vec::from_iter(points);
        if points.len() > 2 {
            self.shapes.push(Shape::Polygon { points, color });
        }
    }

    /// A triangle has one corner twice.
    pub(crate) fn area(&mut self, mut pieces: Vec<[Point; 4]>, color: Color) {
        let backward = |[a, b, c, d]: &&mut [Point; 4]| (c - a).perp(&(d - b)) < 0.0;
        pieces.iter_mut().filter(backward).for_each(|piece| piece.reverse());
        if !pieces.is_empty() {
            self.shapes.push(Shape::Area { pieces, color });
        }
    }

    pub(crate) fn fill(&mut self, rect: Rect, rounding: f64, color: Color) {
        self.shapes.push(Shape::Box { rect, rounding, color });
    }

    pub(crate) fn arrow(&mut self, from: Point, to: Point, pen: Pen) {
        let Some(along) = (to - from).direction(3.0) else { return };
        let head = along * (3.5 * pen.width + 2.0).min((to - from).norm() * 0.6);
        self.line([from, to - head * 0.8], pen);
        let side = point(-head.y, head.x) * 0.45;
        self.polygon([to, to - head + side, to - head - side], pen.color);
    }

    pub(crate) fn text(&mut self, at: Point, align: Align, size: f64, color: Color, text: &str) {
        let text =
            text.replace(|c: char| c.is_control() || c == '\u{fffe}' || c == '\u{ffff}', " ");
        self.shapes.push(Shape::Text { at, text, size, color, align });
    }

    /// Dots with their meanings, in a row that starts at `at`. Returns where it ends.
    pub(crate) fn legend(&mut self, mut at: Point, ink: Color, entries: &[(Color, &str)]) -> Point {
        for &(color, meaning) in entries {
            self.dot(at + point(4.0, 0.0), 4.0, color);
            self.text(at + point(12.0, 0.0), Align::Left, 11.0, ink, meaning);
            at += point(22.0 + font::width(meaning, 11.0), 0.0);
        }
        at
    }

    /// Adds what lies within `rect` of another picture.
    pub(crate) fn add_clipped(&mut self, rect: Rect, part: Picture) {
        self.shapes.push(Shape::Clipped { rect, shapes: part.shapes });
        self.hits.extend(
            part.hits
                .into_iter()
                .filter(|hit| rect.touches(hit.ends[0].toward(hit.ends[1], 0.5), 0.0)),
        );
    }

    pub(crate) fn hit(&mut self, ends: [Point; 2], reach: f64, target: Pickable) {
        self.hits.push(Hit { ends, reach, target });
    }

    /// What is at a point: the nearest of the `wanted` targets, and a disk or goal before a line.
    ///
    /// A disk comes before another's goal, but for the rim of a goal that it covers whole. A disk
    /// that sits on its own goal does not hide it.
    pub(crate) fn pick(&self, at: Point, wanted: impl Fn(Pickable) -> bool) -> Option<Pickable> {
        let distance = |hit: &Hit| (hit.ends[0] - at).closest_approach(hit.ends[1] - at);
        let near = self.hits.iter().filter(|hit| wanted(hit.target) && distance(hit) <= hit.reach);
        let near: Vec<&Hit> = near.collect();
        let hidden = |hit: &Hit| {
            near.iter().any(|body| {
                let covered = (body.ends[0] - hit.ends[0]).norm() + hit.reach < body.reach + 5.0;
                let on_rim = covered && hit.reach - distance(hit) < 7.0;
                matches!((body.target, hit.target), (Pickable::Disk(a), Pickable::Goal(b)) if a != b && !on_rim)
            })
        };
        let cost = |hit: &Hit| match hit.target {
            Pickable::Line(_) => distance(hit) + 1e9,
            Pickable::Disk(_) => distance(hit) + 0.5 * hit.reach,
            Pickable::Goal(_) | Pickable::Node(_) => distance(hit),
        };
        let shown = near.iter().filter(|hit| !hidden(hit));
        shown.min_by(|a, b| cost(a).total_cmp(&cost(b))).map(|hit| hit.target)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tree::Disk;

    #[test]
    fn a_disk_is_taken_before_the_goal_of_another_but_not_before_its_own() {
        let [own, other] = [0, 1].map(Disk::new);
        let picked = |goal: Disk, reach: f64, x: f64| {
            let mut picture = Picture::default();
            picture.hit([point(2.0, 0.0); 2], reach, Pickable::Goal(goal));
            picture.hit([point(0.0, 0.0); 2], 40.0, Pickable::Disk(own));
            picture.pick(point(x, 0.0), |_| true)
        };
        assert_eq!(picked(own, 45.0, 3.0), Some(Pickable::Goal(own)));
        assert_eq!([3.0, 38.0].map(|x| picked(other, 45.0, x)), [Some(Pickable::Disk(own)); 2]);
        assert_eq!(picked(other, 45.0, 43.0), Some(Pickable::Goal(other)));
        assert_eq!(picked(other, 15.0, 3.0), Some(Pickable::Disk(own)));
        assert_eq!(picked(other, 15.0, 14.0), Some(Pickable::Goal(other)));
    }
}
