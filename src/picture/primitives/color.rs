//! Colours, and pens (line styles).

use crate::scene::Rgb;

/// Red, green, blue and alpha, not premultiplied.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Color(pub(crate) [u8; 4]);

impl Color {
    pub(crate) const WHITE: Self = Self([255; 4]);
    pub(crate) const BLACK: Self = Self([0, 0, 0, 255]);

    /// This colour with its alpha multiplied by `opacity`.
    pub(crate) fn faded(self, opacity: f64) -> Self {
        let [r, g, b, a] = self.0;
        Self([r, g, b, (f64::from(a) * opacity.min(1.0)).round() as u8])
    }

    /// Interpolates linearly from this colour (0) to `other` (1).
    pub(crate) fn mixed(self, other: Self, fraction: f64) -> Self {
        let channel =
            |k: usize| f64::from(self.0[k]) * (1.0 - fraction) + f64::from(other.0[k]) * fraction;
        Self(std::array::from_fn(|k| channel(k).round() as u8))
    }

    /// The WCAG contrast ratio: 1 for equal luminance, and 21 for black on white.
    pub(crate) fn contrast(self, other: Self) -> f64 {
        let [a, b] = [self, other].map(|color| {
            let [r, g, b, _] = color.0.map(|value| (f64::from(value) / 255.0).powf(2.2));
            0.05 + 0.2126 * r + 0.7152 * g + 0.0722 * b
        });
        (a / b).max(b / a)
    }

    /// The text colour, black or white, that is more legible on this colour.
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

/// A line style.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pen {
    pub(crate) color: Color,
    pub(crate) width: f64,
    /// The length of each dash and of each gap, or `None` for a solid line.
    pub(crate) dash: Option<f64>,
}

impl Pen {
    pub(crate) fn dashed(self, length: f64) -> Self {
        Self { dash: Some(length), ..self }
    }
}
