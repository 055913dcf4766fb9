//! The caption along the bottom of the canvas.

use crate::picture::{Align, Moment, Picture, Rect, font, point};

/// A caption's sizes, in pixels.
struct Style {
    font_size: f64,
    line_height: f64,
    max_lines: usize,
    /// From the text to the canvas's sides, and to its bottom.
    side_margin: f64,
    bottom_margin: f64,
    /// The height that the camera leaves free. It does not depend on the text, so that the picture
    /// stays still when the caption changes.
    reserved: f64,
}

impl Style {
    fn of(canvas: Rect) -> Self {
        if !canvas.is_small() {
            return Self {
                font_size: 20.0,
                line_height: 27.0,
                max_lines: 3,
                side_margin: 36.0,
                bottom_margin: 22.0,
                reserved: 52.0,
            };
        }
        let usual_lines = if canvas.width() < 440.0 { 3.0 } else { 2.0 };
        Self {
            font_size: 14.0,
            line_height: 18.0,
            max_lines: 5,
            side_margin: 18.0,
            bottom_margin: 10.0,
            reserved: 12.0 + 18.0 * usual_lines,
        }
    }

    fn lines(&self, canvas: Rect, text: &str) -> Vec<String> {
        font::wrapped(text, self.font_size, canvas.width() - 2.0 * self.side_margin, self.max_lines)
    }
}

/// The height that the camera leaves free for captions.
pub(crate) fn reserved_height(canvas: Rect) -> f64 {
    Style::of(canvas).reserved
}

/// The height that this caption takes. An empty caption takes one line.
pub(crate) fn height(canvas: Rect, text: Option<&str>) -> f64 {
    let style = Style::of(canvas);
    text.map_or(0.0, |text| {
        let lines = style.lines(canvas, text).len().max(1);
        style.bottom_margin + 5.0 + style.line_height * lines as f64
    })
}

pub(crate) fn draw(picture: &mut Picture, moment: &Moment<'_>, canvas: Rect, text: Option<&str>) {
    let style = Style::of(canvas);
    let lines = style.lines(canvas, text.unwrap_or(""));
    let widths = lines.iter().map(|line| font::width(line, style.font_size));
    let Some(width) = widths.reduce(f64::max) else { return };
    let height = style.line_height * lines.len() as f64;
    let center = canvas.at(0.5, 1.0) - point(0.0, style.bottom_margin + height / 2.0);
    let card = Rect::around(center, width + 1.6 * style.font_size, height + 0.7 * style.font_size);
    picture.fill(card, 9.0, moment.theme.panel.faded(0.92));
    for (row, line) in lines.iter().enumerate() {
        let at = center + point(0.0, style.line_height * (row as f64 + 0.5) - height / 2.0);
        picture.text(at, Align::Center, style.font_size, moment.theme.text, line);
    }
}
