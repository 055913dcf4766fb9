//! Shapes in logical pixels, with y downward, and the list of them that makes a picture.

use super::{Focus, font};
use crate::geometry::Vector;
use crate::scene::Rgb;
use crate::tree::{Cluster, Disk};

pub(crate) type Point = Vector<2>;

pub(crate) const fn point(x: f64, y: f64) -> Point {
    Vector([x, y])
}

impl Point {
    pub(crate) fn x(self) -> f64 {
        self.0[0]
    }

    pub(crate) fn y(self) -> f64 {
        self.0[1]
    }

    /// The unit vector at an angle.
    pub(crate) fn polar(angle: f64) -> Self {
        point(angle.cos(), angle.sin())
    }

    pub(crate) fn quarter_turn(self) -> Self {
        point(-self.y(), self.x())
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rect {
    pub(crate) left: f64,
    pub(crate) top: f64,
    pub(crate) right: f64,
    pub(crate) bottom: f64,
}

impl Rect {
    pub(crate) fn sized(width: f64, height: f64) -> Self {
        Self { left: 0.0, top: 0.0, right: width, bottom: height }
    }

    pub(crate) fn around(center: Point, width: f64, height: f64) -> Self {
        let (x, y) = (center.x(), center.y());
        Self {
            left: x - width / 2.0,
            top: y - height / 2.0,
            right: x + width / 2.0,
            bottom: y + height / 2.0,
        }
    }

    /// At least 1, so that it can be divided by.
    pub(crate) fn width(self) -> f64 {
        (self.right - self.left).max(1.0)
    }

    pub(crate) fn height(self) -> f64 {
        (self.bottom - self.top).max(1.0)
    }

    /// The point so far across and so far down, each from 0 to 1.
    pub(crate) fn at(self, across: f64, down: f64) -> Point {
        point(self.left + across * self.width(), self.top + down * self.height())
    }

    pub(crate) fn center(self) -> Point {
        self.at(0.5, 0.5)
    }

    pub(crate) fn corners(self) -> [Point; 4] {
        [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)].map(|(across, down)| self.at(across, down))
    }

    pub(crate) fn inset(self, [left, top, right, bottom]: [f64; 4]) -> Self {
        Self {
            left: self.left + left,
            top: self.top + top,
            right: self.right - right,
            bottom: self.bottom - bottom,
        }
    }

    /// Whether a circle may reach into the rectangle.
    pub(crate) fn touches(self, center: Point, radius: f64) -> bool {
        (self.left - radius..=self.right + radius).contains(&center.x())
            && (self.top - radius..=self.bottom + radius).contains(&center.y())
    }

    /// Cell `index` of a grid, row by row.
    pub(crate) fn cell(self, index: usize, columns: usize, rows: usize) -> Self {
        let (across, down) = ((index % columns) as f64 + 0.5, (index / columns) as f64 + 0.5);
        let (columns, rows) = (columns as f64, rows as f64);
        Self::around(
            self.at(across / columns, down / rows),
            self.width() / columns,
            self.height() / rows,
        )
    }
}

/// Red, green, blue and opacity, not premultiplied.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Color(pub(crate) [u8; 4]);

impl Color {
    pub(crate) const WHITE: Self = Self([255; 4]);
    pub(crate) const BLACK: Self = Self([0, 0, 0, 255]);

    /// With its opacity multiplied.
    pub(crate) fn faded(self, opacity: f64) -> Self {
        let [r, g, b, a] = self.0;
        Self([r, g, b, (f64::from(a) * opacity.min(1.0)).round() as u8])
    }

    pub(crate) fn mixed(self, other: Self, share: f64) -> Self {
        let channel =
            |k: usize| f64::from(self.0[k]) * (1.0 - share) + f64::from(other.0[k]) * share;
        Self(std::array::from_fn(|k| channel(k).round() as u8))
    }

    /// Black or white, whichever reads better on this colour.
    pub(crate) fn ink(self) -> Self {
        let [r, g, b, _] = self.0.map(f64::from);
        if 0.299 * r + 0.587 * g + 0.114 * b > 122.0 {
            Self([16, 20, 26, 255])
        } else {
            Self::WHITE
        }
    }

    pub(crate) fn pen(self, width: f64) -> Pen {
        Pen { color: self, width, dash: None }
    }

    pub(crate) fn rgb(self) -> Rgb {
        Rgb([self.0[0], self.0[1], self.0[2]])
    }
}

impl From<Rgb> for Color {
    fn from(Rgb([r, g, b]): Rgb) -> Self {
        Self([r, g, b, 255])
    }
}

impl TryFrom<String> for Color {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse::<Rgb>().map(Self::from)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pen {
    pub(crate) color: Color,
    pub(crate) width: f64,
    /// The length of each dash, and of each gap.
    pub(crate) dash: Option<f64>,
}

impl Pen {
    pub(crate) fn dashed(self, length: f64) -> Self {
        Self { dash: Some(length), ..self }
    }
}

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

/// Something that the pointer can be on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Target {
    Disk(Disk),
    Goal(Disk),
    /// The separating line of a cluster of the current tree.
    Line(Cluster),
    Node(Focus),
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
        let side = head.quarter_turn() * 0.45;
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
