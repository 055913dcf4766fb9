//! The size of an image, in physical and in logical pixels.

use super::Rect;

/// The size of an image in pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Size {
    pub(crate) width: u32,
    pub(crate) height: u32,
}

impl Size {
    /// Physical pixels per logical pixel. The layout is designed for 1280x720. In a smaller image,
    /// text keeps nearly its full size until the panels would not fit.
    pub(crate) fn scale(self) -> f64 {
        let fit = (f64::from(self.width) / 1280.0).min(f64::from(self.height) / 720.0);
        fit.max(0.9).min(1.6 * fit)
    }

    pub(crate) fn logical(self) -> Rect {
        Rect::sized(f64::from(self.width) / self.scale(), f64::from(self.height) / self.scale())
    }
}

impl std::fmt::Display for Size {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}x{}", self.width, self.height)
    }
}
