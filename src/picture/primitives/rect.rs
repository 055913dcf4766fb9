//! Points and rectangles in logical pixels, with y pointing down.

use crate::geometry::Vector;

pub(crate) type Point = Vector<2>;

pub(crate) const fn point(x: f64, y: f64) -> Point {
    Point::new(x, y)
}

/// The unit vector at an angle.
pub(crate) fn polar(angle: f64) -> Point {
    point(angle.cos(), angle.sin())
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rect {
    pub(crate) left: f64,
    pub(crate) top: f64,
    pub(crate) right: f64,
    pub(crate) bottom: f64,
}

impl Rect {
    /// Whether a canvas of this size is as small as a phone's, and so needs smaller text.
    pub(crate) fn is_small(self) -> bool {
        self.width() < 480.0 || self.height() < 300.0
    }

    pub(crate) fn sized(width: f64, height: f64) -> Self {
        Self { left: 0.0, top: 0.0, right: width, bottom: height }
    }

    pub(crate) fn around(center: Point, width: f64, height: f64) -> Self {
        let (x, y) = (center.x, center.y);
        Self {
            left: x - width / 2.0,
            top: y - height / 2.0,
            right: x + width / 2.0,
            bottom: y + height / 2.0,
        }
    }

    /// The width, clamped to at least 1 so that it is safe to divide by.
    pub(crate) fn width(self) -> f64 {
        (self.right - self.left).max(1.0)
    }

    pub(crate) fn height(self) -> f64 {
        (self.bottom - self.top).max(1.0)
    }

    /// The point at the given fractions of the width and height, from the top left.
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

    /// Whether a circle's bounding box overlaps the rectangle.
    pub(crate) fn touches(self, center: Point, radius: f64) -> bool {
        (self.left - radius..=self.right + radius).contains(&center.x)
            && (self.top - radius..=self.bottom + radius).contains(&center.y)
    }

    /// Cell `index` of a grid over this rectangle, in row-major order.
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
