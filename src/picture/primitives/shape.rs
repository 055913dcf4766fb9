//! Shapes, and [`Picture`]: a display list of shapes with the regions that the pointer can pick.

use super::{Color, Pen, Pickable, Point, Rect, font, point};
use crate::geometry::VectorExt;

/// The horizontal alignment of text at its anchor point. Vertically, text is always centred.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Align {
    Left,
    Center,
    Right,
}

impl Align {
    /// The fraction of the text's width that lies left of its anchor point.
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
    /// An ellipse with the given semi-axes, shaded by [`Shape::shading`] to look like a sphere.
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
    /// A filled polygon, which must be convex.
    Polygon {
        points: Vec<Point>,
        color: Color,
    },
    /// Convex quadrilaterals with the same winding, filled as one region without seams. Its edge
    /// may be drawn without anti-aliasing.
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
    /// Shapes that are clipped to `rect`.
    Clipped {
        rect: Rect,
        shapes: Vec<Shape>,
    },
}

impl Shape {
    /// The position of a sphere's highlight, in radii from its centre.
    pub(crate) const HIGHLIGHT: Point = point(-0.35, -0.4);

    /// Scales the shape about the origin, then translates it by `shift`.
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

    /// The stops of a sphere's radial gradient, from its highlight (0) to its outline (1).
    pub(crate) fn shading(color: Color) -> [(f64, Color); 3] {
        let toward = |other: Color, fraction: f64| {
            color.mixed(Color([other.0[0], other.0[1], other.0[2], color.0[3]]), fraction)
        };
        [(0.0, toward(Color::WHITE, 0.55)), (0.5, color), (1.0, toward(Color::BLACK, 0.42))]
    }
}

/// A region for picking: the points within `reach` pixels of a segment select `target`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hit {
    pub(crate) ends: [Point; 2],
    pub(crate) reach: f64,
    pub(crate) target: Pickable,
}

/// A display list: shapes from back to front, and the regions for picking.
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
        // Fit a whole number of dashes, so that the ring has no seam.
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
        // Draw a line solid if it extends far out of view, where it would have millions of dashes.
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

    /// Fills quadrilaterals as one region. For a triangle, repeat one corner.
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

    /// Draws a row of coloured dots with labels, starting at `at`. Returns where the row ends.
    pub(crate) fn legend(&mut self, mut at: Point, ink: Color, entries: &[(Color, &str)]) -> Point {
        for &(color, label) in entries {
            self.dot(at + point(4.0, 0.0), 4.0, color);
            self.text(at + point(12.0, 0.0), Align::Left, 11.0, ink, label);
            at += point(22.0 + font::width(label, 11.0), 0.0);
        }
        at
    }

    /// Adds another picture, clipped to `rect`.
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

    /// The nearest of the `wanted` objects at a point. Disks and goals take priority over lines.
    ///
    /// A disk takes priority over another disk's goal, except on the ring of a goal that it covers
    /// completely. A disk does not hide its own goal.
    pub(crate) fn pick(&self, at: Point, wanted: impl Fn(Pickable) -> bool) -> Option<Pickable> {
        let distance = |hit: &Hit| (hit.ends[0] - at).closest_approach(hit.ends[1] - at);
        let near = self.hits.iter().filter(|hit| wanted(hit.target) && distance(hit) <= hit.reach);
        let near: Vec<&Hit> = near.collect();
        let hidden = |hit: &Hit| {
            near.iter().any(|body| {
                let covered = (body.ends[0] - hit.ends[0]).norm() + hit.reach < body.reach + 5.0;
                let on_ring = covered && hit.reach - distance(hit) < 7.0;
                matches!((body.target, hit.target), (Pickable::Disk(a), Pickable::Goal(b)) if a != b && !on_ring)
            })
        };
        let cost = |hit: &Hit| match hit.target {
            Pickable::Line(_) => distance(hit) + 1e9,
            Pickable::Disk(_) => distance(hit) + 0.5 * hit.reach,
            Pickable::Goal(_) | Pickable::Node(_) => distance(hit),
            Pickable::Heading(_) | Pickable::GoalHeading(_) => -1.0,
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
    fn a_disk_is_picked_before_another_disks_goal_but_not_before_its_own() {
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
