//! Shapes, and the list of them that makes a picture.

use super::{Color, Pen, Point, Rect, Target, font, point};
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
    /// A dot that is shaded as [`Shape::shading`] says.
    Sphere {
        center: Point,
        radius: f64,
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
}

impl Shape {
    /// Where a sphere is brightest, in radii from its centre.
    pub(crate) const HIGHLIGHT: Point = point(-0.35, -0.4);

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
    pub(crate) target: Target,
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

    pub(crate) fn hit(&mut self, ends: [Point; 2], reach: f64, target: Target) {
        self.hits.push(Hit { ends, reach, target });
    }

    /// What is at a point: the nearest of the `wanted` targets, and a disk or goal before a line.
    pub(crate) fn pick(&self, at: Point, wanted: impl Fn(Target) -> bool) -> Option<Target> {
        let hits = self.hits.iter().filter(|hit| wanted(hit.target)).filter_map(|hit| {
            let distance = (hit.ends[0] - at).closest_approach(hit.ends[1] - at);
            let handicap = match hit.target {
                Target::Line(_) => 1e9,
                // A disk that sits on its goal must not hide it.
                Target::Disk(_) => 0.5 * hit.reach,
                Target::Goal(_) | Target::Node(_) => 0.0,
            };
            (distance <= hit.reach).then_some((distance + handicap, hit.target))
        });
        hits.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, target)| target)
    }
}
